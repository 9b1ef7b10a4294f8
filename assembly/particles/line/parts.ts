// One part of a pass works on a copy of the store's record, which ends at the part's last particle
// and has a view and sums of its own. They lie behind the copy.
import { LineStore, VIEW_STRIDE } from "./store";

const RECORD_BYTES: usize = (offsetof<LineStore>() + 63) & ~63;

export function linePartBytes(address: usize): usize {
  const line = changetype<LineStore>(address);
  return RECORD_BYTES + 3 * VIEW_STRIDE + line.plane * (line.fractionBits > 0 ? 5 : 3);
}

/** Brings the copy at `part` up to date. */
export function lineOpenPart(address: usize, part: usize, end: i32): void {
  const line = changetype<LineStore>(part);
  memory.copy(part, address, offsetof<LineStore>());
  line.count = end;
  line.view = part + RECORD_BYTES;
  line.sums = line.view + 3 * VIEW_STRIDE;
  line.narrowKicks = line.sums + 3 * line.plane;
  line.narrowSums = line.narrowKicks + line.plane / 2;
}

/** Moves a part's power sums into the store's: those of the density, or of all `moments`. */
export function lineClosePart(address: usize, part: usize, moments: bool): void {
  const total = changetype<LineStore>(address).sums;
  const line = changetype<LineStore>(part);
  const sums = line.sums;
  const bytes = line.plane * (moments ? 3 : 1);
  let at: usize = 0;
  do v128.store(total + at, f64x2.add(v128.load(total + at), v128.load(sums + at)));
  while ((at += 16) < bytes);
  memory.fill(sums, 0, bytes);
}

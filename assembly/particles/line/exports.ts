// What the host calls on a 1D store, which it knows by address.
import { firstOutside } from "../../math/arrays";
import { bytesOf, get, put } from "../../memory";
import { collect } from "./power-sums";
import { advanceBlocks, pairDeposit } from "./step";
import { BLOCK, CHUNK, LineStore, VIEW_STRIDE } from "./store";
import { storeBlock, viewBlock } from "./view";

export function lineStoreBytes(): usize {
  return offsetof<LineStore>();
}

/** The bytes that `initLineStore` needs for its tables and its view. */
export function lineScratchBytes(cells: i32): usize {
  return 3 * VIEW_STRIDE + 192 * <usize>(cells + 2);
}

/** Sets up a store without chunks. `scratch` is zeroed. */
export function initLineStore(
  address: usize,
  cells: i32,
  order: i32,
  single: bool,
  scratch: usize,
): void {
  const line = changetype<LineStore>(address);
  const tables = scratch + 3 * VIEW_STRIDE;
  line.view = scratch;
  line.cells = cells;
  line.order = order;
  // The period stays within 2³⁰, so that a saturated move always lands outside it.
  line.fractionBits = single ? clz(cells - 1) - 2 : 0;
  line.kicks = tables;
  line.sums = tables + line.plane;
  line.narrowKicks = tables + 4 * line.plane;
  line.narrowSums = line.narrowKicks + line.plane / 2;
}

export function lineChunk(): i32 {
  return CHUNK;
}

export function lineChunkBytes(address: usize): usize {
  return 3 * changetype<LineStore>(address).stride;
}

export function setLineChunks(address: usize, chunks: usize): void {
  changetype<LineStore>(address).chunks = chunks;
}

/** Ends a list of particles with one of no weight, for the second lane of an odd count. */
function padList(position: usize, velocity: usize, weight: usize, count: i32): void {
  put(position, count, 0.0);
  put(velocity, count, 0.0);
  put(weight, count, 0.0);
}

/** The loops run on to a whole vector, so the lanes from `first` on must weigh nothing. */
function clearLanes(line: LineStore, first: i32): void {
  const at = line.at(first);
  for (let array: usize = 0; array < 3; array++)
    v128.store(at + array * line.stride, i32x4.splat(0));
}

/** Adds the particles whose weight is not 0, and returns the new count. Chunks must have room for 2 more. */
export function lineAppend(
  address: usize,
  position: usize,
  velocity: usize,
  weight: usize,
  count: i32,
): i32 {
  const line = changetype<LineStore>(address);
  let kept = count;
  if (firstOutside(weight, f64.MIN_VALUE, Infinity, count) >= 0) {
    kept = 0;
    for (let i = 0; i < count; i++) {
      put(position, kept, get(position, i));
      put(velocity, kept, get(velocity, i));
      put(weight, kept, get(weight, i));
      if (get(weight, i) != 0.0) kept++;
    }
  }
  if (kept == 0) return line.count;
  padList(position, velocity, weight, kept);
  const lanes = kept + (kept & 1);
  for (let done = 0; done < lanes;) {
    const first = line.count + done;
    const piece = min(lanes - done, CHUNK - (first & (CHUNK - 1)));
    const at = bytesOf(done);
    storeBlock(line, first, position + at, velocity + at, weight + at, piece, -line.origin, 0.0);
    done += piece;
  }
  clearLanes(line, line.count + lanes);
  line.count += kept;
  return line.count;
}

/** Takes `frame` off every velocity, then drifts for `lead` steps. */
export function lineStart(address: usize, frame: f64, lead: f64): void {
  const line = changetype<LineStore>(address);
  for (let first = 0; first < line.count; first += BLOCK) {
    const count = viewBlock(line, first, -lead, -lead * frame);
    padList(line.view, line.viewVelocity, line.viewWeight, count);
    storeBlock(line, first, line.view, line.viewVelocity, line.viewWeight, count, 0.0, -frame);
  }
}

/** One step by the tabulated kick. It deposits J and S too, unless their address is 0. */
export function lineAdvance(address: usize, density: usize, current: usize, stress: usize): void {
  const line = changetype<LineStore>(address);
  advanceBlocks(line, current != 0);
  collect(line, density, current, stress);
}

/** Deposits without moving anything, as `viewBlock` sees the particles. */
export function lineDeposit(
  address: usize,
  lag: f64,
  shift: f64,
  density: usize,
  current: usize,
  stress: usize,
): void {
  const line = changetype<LineStore>(address);
  for (let first = 0; first < line.count; first += BLOCK) {
    const bytes = bytesOf(viewBlock(line, first, lag, shift));
    pairDeposit(line, current != 0)(line, line.view, line.viewVelocity, line.viewWeight, bytes);
  }
  collect(line, density, current, stress);
}

/** The particles in a block of the view. */
export function lineBlock(): i32 {
  return BLOCK;
}

/** Copies out the block that starts at particle `first`, with true positions; returns its size. */
export function lineRead(
  address: usize,
  first: i32,
  lag: f64,
  shift: f64,
  position: usize,
  velocity: usize,
  weight: usize,
): i32 {
  const line = changetype<LineStore>(address);
  const count = viewBlock(line, first, lag, shift + line.origin);
  for (let i = 0; i < count; i++) {
    put(position, i, get(line.view, i) < line.cells ? get(line.view, i) : 0.0);
  }
  memory.copy(velocity, line.viewVelocity, bytesOf(count));
  memory.copy(weight, line.viewWeight, bytesOf(count));
  return count;
}

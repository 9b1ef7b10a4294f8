// What the host calls on a 1D store, which it knows by address.
import { firstOutside } from "../../math/arrays";
import { bytesOf, get, put } from "../../memory";
import { splat } from "../../math/simd";
import { collect } from "./power-sums";
import { advanceBlocks, pairDeposit } from "./step";
import { BLOCK, CHUNK, confine, LineStore, TRANSVERSE, VIEW_STRIDE } from "./store";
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
  components: i32,
  scratch: usize,
): void {
  const line = changetype<LineStore>(address);
  const tables = scratch + 3 * VIEW_STRIDE;
  line.view = scratch;
  line.cells = cells;
  line.order = order;
  line.quantities = 2 + components;
  line.freshFrom = i32.MAX_VALUE;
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
  const line = changetype<LineStore>(address);
  return line.stride * line.quantities;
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

/**
 * Adds the particles whose weight is not 0, and returns the new count. Chunks must have room for 2
 * more. `velocityY` and `velocityZ` are read only if the store has them.
 */
export function lineAppend(
  address: usize,
  position: usize,
  velocity: usize,
  velocityY: usize,
  velocityZ: usize,
  weight: usize,
  count: i32,
): i32 {
  const line = changetype<LineStore>(address);
  for (let i = 0, index = line.count; line.quantities > TRANSVERSE && i < count; i++) {
    if (get(weight, i) == 0.0) continue;
    const at = line.at(index++);
    line.write(at, TRANSVERSE, get(velocityY, i));
    line.write(at, TRANSVERSE + 1, get(velocityZ, i));
  }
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
  line.count += kept;
  line.clearLanes(line.count);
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
  advanceBlocks(line, current != 0, 0);
  collect(line, density, current, stress);
}

/** A part of a step, which leaves the density in the power sums. Returns where to go on. */
export function lineAdvanceFrom(address: usize, start: i32): i32 {
  return advanceBlocks(changetype<LineStore>(address), false, start);
}

/** Adds at most a block of particles that are not in the store to the power sums. */
export function lineDepositBatch(address: usize, position: usize, weight: usize, count: i32): void {
  const line = changetype<LineStore>(address);
  put(position, count, 0.0);
  put(weight, count, 0.0);
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    const stored = f64x2.sub(v128.load(position + at), splat(line.origin));
    v128.store(line.view + at, confine(line, stored));
  }
  pairDeposit(line, false)(line, line.view, 0, weight, bytesOf(count));
}

export function lineCollect(address: usize, density: usize): void {
  collect(changetype<LineStore>(address), density, 0, 0);
}

export function lineClear(address: usize): void {
  changetype<LineStore>(address).count = 0;
}

/** The view shows `share` of the weights from particle `first` on. */
export function setLineFresh(address: usize, first: i32, share: f64): void {
  const line = changetype<LineStore>(address);
  line.freshFrom = first;
  line.freshShare = share;
}

/** `matrix` holds nine doubles, and has room for them as floats behind. */
export function setLineGyration(address: usize, matrix: usize): void {
  changetype<LineStore>(address).gyration = matrix;
  for (let i = 0; i < 9; i++) store<f32>(matrix + 72 + 4 * i, <f32>get(matrix, i));
}

/** Adds the particles to the power sums, as `viewBlock` sees them. */
export function lineGather(
  address: usize,
  lag: f64,
  shift: f64,
  component: i32,
  moments: bool,
): void {
  const line = changetype<LineStore>(address);
  for (let first = 0; first < line.count; first += BLOCK) {
    const bytes = bytesOf(viewBlock(line, first, lag, shift, component));
    pairDeposit(line, moments)(line, line.view, line.viewVelocity, line.viewWeight, bytes);
  }
}

/** Deposits without moving anything, as `viewBlock` sees the particles. */
export function lineDeposit(
  address: usize,
  lag: f64,
  shift: f64,
  component: i32,
  density: usize,
  current: usize,
  stress: usize,
): void {
  const line = changetype<LineStore>(address);
  lineGather(address, lag, shift, component, current != 0);
  collect(line, density, current, stress, component == 0 ? -1.0 : 1.0);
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
  component: i32,
  position: usize,
  velocity: usize,
  weight: usize,
): i32 {
  const line = changetype<LineStore>(address);
  const count = viewBlock(line, first, lag, line.bounded ? 0.0 : shift + line.origin, component);
  for (let i = 0; i < count; i++) {
    const seen = get(line.view, i);
    put(position, i, line.bounded ? seen + line.origin : seen < line.cells ? seen : 0.0);
  }
  memory.copy(velocity, line.viewVelocity, bytesOf(count));
  memory.copy(weight, line.viewWeight, bytesOf(count));
  return count;
}

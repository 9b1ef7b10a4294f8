// What the host calls on a 1D store, which it knows by address.
import { firstOutside } from "../../math/arrays";
import { bytesOf, get, put } from "../../memory";
import { splat } from "../../math/simd";
import { collect } from "./power-sums";
import { advanceBlocks, pairDeposit } from "./step";
import {
  BLOCK,
  CHUNK,
  confine,
  LineStore,
  TRANSVERSE,
  VELOCITY,
  VIEW_STRIDE,
  WEIGHT,
} from "./store";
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

/** Stores one particle and, unlike `storeBlock`, nothing behind it. */
function storeOne(line: LineStore, index: i32, position: f64, velocity: f64, weight: f64): void {
  const at = line.at(index);
  line.writePosition(at, f64x2.extract_lane(confine(line, splat(position - line.origin)), 0));
  line.write(at, VELOCITY, velocity + 0.0);
  line.write(at, WEIGHT, weight);
}

/**
 * Stores the particles whose weight is not 0 from place `start` on, and returns how many they are.
 * `velocityY` and `velocityZ` are read only if the store has them.
 */
export function linePlace(
  address: usize,
  start: i32,
  position: usize,
  velocity: usize,
  velocityY: usize,
  velocityZ: usize,
  weight: usize,
  count: i32,
): i32 {
  const line = changetype<LineStore>(address);
  for (let i = 0, index = start; line.quantities > TRANSVERSE && i < count; i++) {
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
  for (let done = 0; done < kept;) {
    const first = start + done;
    const piece = min(kept - done, CHUNK - (first & (CHUNK - 1))) & ~1;
    const at = bytesOf(done);
    if (piece == 0)
      storeOne(line, first, get(position, done), get(velocity, done), get(weight, done));
    else
      storeBlock(line, first, position + at, velocity + at, weight + at, piece, -line.origin, 0.0);
    done += max(piece, 1);
  }
  return kept;
}

/** Counts the particles that have been placed. Chunks must have room for 2 more. */
export function lineSetCount(address: usize, count: i32): void {
  const line = changetype<LineStore>(address);
  line.count = count;
  line.clearLanes(count);
}

/** Takes `frame` off every velocity from particle `start` on, then drifts for `lead` steps. */
export function lineStart(address: usize, start: i32, frame: f64, lead: f64): void {
  const line = changetype<LineStore>(address);
  for (let first = start; first < line.count; first += BLOCK) {
    const count = viewBlock(line, first, -lead, -lead * frame);
    padList(line.view, line.viewVelocity, line.viewWeight, count);
    storeBlock(line, first, line.view, line.viewVelocity, line.viewWeight, count, 0.0, -frame);
  }
}

/**
 * A step by the tabulated kick from particle `start` on, which leaves the density, or with `moments`
 * n, J and S, in the power sums. Returns where to go on, once the list of exits has more room.
 */
export function lineAdvance(address: usize, start: i32, moments: bool): i32 {
  return advanceBlocks(changetype<LineStore>(address), moments, start);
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

/** Empties the power sums. `current` and `stress` may be 0, and are along `component`. */
export function lineCollect(
  address: usize,
  density: usize,
  current: usize,
  stress: usize,
  component: i32,
): void {
  collect(changetype<LineStore>(address), density, current, stress, component == 0 ? -1.0 : 1.0);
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

/** Adds the particles from `start` on to the power sums, as `viewBlock` sees them. */
export function lineGather(
  address: usize,
  start: i32,
  lag: f64,
  shift: f64,
  component: i32,
  moments: bool,
): void {
  const line = changetype<LineStore>(address);
  for (let first = start; first < line.count; first += BLOCK) {
    const bytes = bytesOf(viewBlock(line, first, lag, shift, component));
    pairDeposit(line, moments)(line, line.view, line.viewVelocity, line.viewWeight, bytes);
  }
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

// One part of a pass over the particles: the blocks between two addresses, with a scratch and a
// grid of its own. Each loop is compiled once per variant, and called through a table: behind plain
// branches the optimiser merges the copies back into one loop that tests the variant.
import { Box } from "./box";
import { DEPOSIT_SCRATCH, deposit } from "./deposit";
import { BLOCK, blockBytes } from "./layout";
import { drift, kick } from "./push";
import { narrowInto, observe, start, widened } from "./view";

type Push = (box: Box, block: usize, scratch: usize) => void;
type Deposit = (box: Box, block: usize, scratch: usize, sums: usize) => void;

/** Behind the rest of the scratch lie an observed block, and the view of one in single precision. */
const OBSERVED: usize = DEPOSIT_SCRATCH;
const VIEW: usize = OBSERVED + 4 * 7 * BLOCK;

export function volumeBlock(): i32 {
  return BLOCK;
}

export function volumeScratchBytes(): usize {
  return VIEW + blockBytes<f64>(3);
}


@inline function push<T>(dimension: i32, box: Box, block: usize, scratch: usize): void {
  kick<T>(dimension, box, block, scratch);
  drift<T>(dimension, box, block);
}

function pushOf<T>(box: Box): Push {
  if (box.dimension == 2) return (b, at, s) => push<T>(2, b, at, s);
  return (b, at, s) => push<T>(3, b, at, s);
}

function depositOf<T>(box: Box): Deposit {
  if (box.dimension == 2) {
    if (box.span == 1) return (b, at, s, sums) => deposit<T>(2, 1, b, at, s, sums);
    if (box.span == 2) return (b, at, s, sums) => deposit<T>(2, 2, b, at, s, sums);
    return (b, at, s, sums) => deposit<T>(2, 3, b, at, s, sums);
  }
  if (box.span == 1) return (b, at, s, sums) => deposit<T>(3, 1, b, at, s, sums);
  if (box.span == 2) return (b, at, s, sums) => deposit<T>(3, 2, b, at, s, sums);
  return (b, at, s, sums) => deposit<T>(3, 3, b, at, s, sums);
}


@inline function strideOf(box: Box): usize {
  return box.single ? blockBytes<f32>(box.dimension) : blockBytes<f64>(box.dimension);
}

/** Kicks, drifts and deposits, in the store's own precision. */
export function volumeAdvance(
  address: usize,
  from: usize,
  to: usize,
  scratch: usize,
  sums: usize,
): void {
  const box = changetype<Box>(address);
  const pushBlock = box.single ? pushOf<f32>(box) : pushOf<f64>(box);
  const depositBlock = box.single ? depositOf<f32>(box) : depositOf<f64>(box);
  for (let block = from; block < to; block += strideOf(box)) {
    pushBlock(box, block, scratch);
    depositBlock(box, block, scratch, sums);
  }
}

/** Observes a block, and returns where it is then: as doubles, unless it is to stay `narrow`. */
function observed(
  box: Box,
  block: usize,
  scratch: usize,
  lag: f64,
  axis: i32,
  power: i32,
  narrow: bool,
): usize {
  const out = scratch + OBSERVED;
  if (box.single) observe<f32>(box, out, block, lag, axis, power);
  else observe<f64>(box, out, block, lag, axis, power);
  return narrow ? out : widened(box, out, scratch + VIEW);
}

/** Deposits what `observe` sees: in double precision, or if `narrow` in the store's single. */
export function volumeDeposit(
  address: usize,
  from: usize,
  to: usize,
  scratch: usize,
  sums: usize,
  lag: f64,
  axis: i32,
  power: i32,
  narrow: bool,
): void {
  const box = changetype<Box>(address);
  const depositBlock = narrow ? depositOf<f32>(box) : depositOf<f64>(box);
  for (let block = from; block < to; block += strideOf(box)) {
    depositBlock(box, observed(box, block, scratch, lag, axis, power, narrow), scratch, sums);
  }
}

/** Takes each axis's shift off the velocities, then drifts for `lead` steps. */
export function volumeStart(
  address: usize,
  from: usize,
  to: usize,
  scratch: usize,
  lead: f64,
): void {
  const box = changetype<Box>(address);
  for (let block = from; block < to; block += strideOf(box)) {
    start(box, widened(box, block, scratch + VIEW), lead);
    if (box.single) narrowInto(box, block, scratch + VIEW);
  }
}

/** Copies a block as doubles, with the positions that `observe` sees. Returns the copy's address. */
export function volumeRead(address: usize, block: usize, scratch: usize, lag: f64): usize {
  return observed(changetype<Box>(address), block, scratch, lag, 0, 0, false);
}

// One pass over the particles. The branches pick a loop that is compiled for the shape at hand.
import { depositPairs, pushPairs } from "./double";
import { depositQuads, flushSums, narrowKickTable, pushQuads } from "./single";
import { BLOCK, Swarm } from "./swarm";

/** A row of floats takes about this many particles between flushes. */
const FLUSH_EVERY: i32 = 64;

/** Deposits particles that are given as doubles. */
export function depositDoubles(
  swarm: Swarm,
  moments: bool,
  x: usize,
  v: usize,
  w: usize,
  bytes: usize,
): void {
  if (!moments) {
    if (swarm.order == 2) depositPairs(2, false, swarm, x, v, w, bytes);
    else depositPairs(1, false, swarm, x, v, w, bytes);
  } else if (swarm.order == 0) depositPairs(0, true, swarm, x, v, w, bytes);
  else if (swarm.order == 1) depositPairs(1, true, swarm, x, v, w, bytes);
  else depositPairs(2, true, swarm, x, v, w, bytes);
}

function advanceDoubleBlock(swarm: Swarm, moments: bool, from: usize, to: usize): void {
  if (swarm.kickDegree == 2) pushPairs(2, swarm, from, to);
  else pushPairs(1, swarm, from, to);
  depositDoubles(
    swarm,
    moments,
    swarm.position + from,
    swarm.velocity + from,
    swarm.weight + from,
    to - from,
  );
}

function advanceSingleBlock(swarm: Swarm, moments: bool, from: usize, to: usize): void {
  if (swarm.kickDegree == 2) pushQuads(2, swarm, from, to);
  else pushQuads(1, swarm, from, to);
  if (!moments) depositQuads(false, false, swarm, from, to);
  else if (swarm.order == 0) depositQuads(true, true, swarm, from, to);
  else depositQuads(false, true, swarm, from, to);
}

/** Kicks, drifts, and deposits into the power sums: the density, or with `moments` n, J and S. */
export function advanceBlocks(swarm: Swarm, moments: bool): void {
  const single = swarm.fractionBits > 0;
  const width: usize = single ? 4 : 8;
  const planes = moments && swarm.order > 0 ? 3 : 1;
  if (single) narrowKickTable(swarm);
  let unflushed = 0;
  for (let first = 0; first < swarm.count; first += BLOCK) {
    const end = min(first + BLOCK, swarm.count);
    if (!single) {
      advanceDoubleBlock(swarm, moments, width * first, width * end);
      continue;
    }
    advanceSingleBlock(swarm, moments, width * first, width * end);
    unflushed += BLOCK;
    if (unflushed < FLUSH_EVERY * swarm.cells && end < swarm.count) continue;
    flushSums(swarm, planes);
    unflushed = 0;
  }
}

// One pass over the particles. Each loop is compiled once per shape, and called through a table:
// behind plain branches the optimiser merges the copies back into one loop that tests the shape.
import { depositPairs, pushPairs } from "./double";
import {
  depositQuads,
  driftAndWrap,
  driftQuads,
  flushSums,
  kickQuads,
  narrowKickTable,
} from "./single";
import { BLOCK, Swarm } from "./swarm";

/** A row of floats takes about this many particles between flushes. */
const FLUSH_EVERY: i32 = 64;

type BlockLoop = (swarm: Swarm, from: usize, to: usize) => void;
type PairDeposit = (swarm: Swarm, x: usize, v: usize, w: usize, bytes: usize) => void;

function pairPush(swarm: Swarm): BlockLoop {
  if (swarm.kickDegree == 2) return (s, from, to) => pushPairs(2, s, from, to);
  return (s, from, to) => pushPairs(1, s, from, to);
}

/** The loop that deposits particles given as doubles. */
export function pairDeposit(swarm: Swarm, moments: bool): PairDeposit {
  if (!moments && swarm.order == 2) return (s, x, v, w, n) => depositPairs(2, false, s, x, v, w, n);
  if (!moments) return (s, x, v, w, n) => depositPairs(1, false, s, x, v, w, n);
  if (swarm.order == 0) return (s, x, v, w, n) => depositPairs(0, true, s, x, v, w, n);
  if (swarm.order == 1) return (s, x, v, w, n) => depositPairs(1, true, s, x, v, w, n);
  return (s, x, v, w, n) => depositPairs(2, true, s, x, v, w, n);
}

function quadKick(swarm: Swarm): BlockLoop {
  if (swarm.kickDegree == 2) return (s, from, to) => kickQuads(2, s, from, to);
  return (s, from, to) => kickQuads(1, s, from, to);
}

function quadDeposit(swarm: Swarm, moments: bool): BlockLoop {
  if (!moments) return (s, from, to) => depositQuads(false, false, s, from, to);
  if (swarm.order == 0) return (s, from, to) => depositQuads(true, true, s, from, to);
  return (s, from, to) => depositQuads(false, true, s, from, to);
}

function advanceDoubles(swarm: Swarm, moments: bool): void {
  const push = pairPush(swarm);
  const deposit = pairDeposit(swarm, moments);
  for (let first = 0; first < swarm.count; first += BLOCK) {
    const from = <usize>first * 8;
    const bytes = <usize>min(BLOCK, swarm.count - first) * 8;
    push(swarm, from, from + bytes);
    deposit(swarm, swarm.position + from, swarm.velocity + from, swarm.weight + from, bytes);
  }
}

function advanceSingles(swarm: Swarm, moments: bool): void {
  const kick = quadKick(swarm);
  const deposit = quadDeposit(swarm, moments);
  narrowKickTable(swarm);
  let unflushed = 0;
  for (let first = 0; first < swarm.count; first += BLOCK) {
    const end = min(first + BLOCK, swarm.count);
    const to = <usize>end * 4;
    kick(swarm, <usize>first * 4, to);
    for (let at = <usize>first * 4; at < to; at += 16) {
      at = driftQuads(swarm, at, to);
      if (at < to) driftAndWrap(swarm, at);
    }
    deposit(swarm, <usize>first * 4, to);
    unflushed += BLOCK;
    if (unflushed < FLUSH_EVERY * swarm.cells && end < swarm.count) continue;
    flushSums(swarm, moments && swarm.order > 0 ? 3 : 1);
    unflushed = 0;
  }
}

/** Kicks, drifts, and deposits into the power sums: the density, or with `moments` n, J and S. */
export function advanceBlocks(swarm: Swarm, moments: bool): void {
  if (swarm.fractionBits > 0) advanceSingles(swarm, moments);
  else advanceDoubles(swarm, moments);
}

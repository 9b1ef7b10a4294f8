// One pass over the particles. Each loop is compiled once per shape, and called through a table:
// behind plain branches the optimiser merges the copies back into one loop that tests the shape.
import { depositPairs, pushPairs } from "./double";
import { settleFlagged } from "./ends";
import {
  depositQuads,
  driftAndWrap,
  driftQuads,
  driftQuadsWithin,
  flushSums,
  kickQuads,
  narrowKickTable,
} from "./single";
import { BLOCK, LineStore } from "./store";

/** A row of floats takes about this many particles between flushes. */
const FLUSH_EVERY: i32 = 64;

type BlockLoop = (line: LineStore, from: usize, to: usize) => void;
type PairDeposit = (line: LineStore, x: usize, v: usize, w: usize, bytes: usize) => void;

function pairPush(line: LineStore): BlockLoop {
  if (line.kickDegree == 2) return (s, from, to) => pushPairs(2, false, false, s, from, to);
  if (line.gyration && line.bounded) return (s, from, to) => pushPairs(1, true, true, s, from, to);
  if (line.gyration) return (s, from, to) => pushPairs(1, false, true, s, from, to);
  if (line.bounded) return (s, from, to) => pushPairs(1, true, false, s, from, to);
  return (s, from, to) => pushPairs(1, false, false, s, from, to);
}

/** The loop that deposits particles given as doubles. */
export function pairDeposit(line: LineStore, moments: bool): PairDeposit {
  if (!moments && line.order == 2) return (s, x, v, w, n) => depositPairs(2, false, s, x, v, w, n);
  if (!moments) return (s, x, v, w, n) => depositPairs(1, false, s, x, v, w, n);
  if (line.order == 0) return (s, x, v, w, n) => depositPairs(0, true, s, x, v, w, n);
  if (line.order == 1) return (s, x, v, w, n) => depositPairs(1, true, s, x, v, w, n);
  return (s, x, v, w, n) => depositPairs(2, true, s, x, v, w, n);
}

function quadKick(line: LineStore): BlockLoop {
  if (line.kickDegree == 2) return (s, from, to) => kickQuads(2, false, s, from, to);
  if (line.gyration) return (s, from, to) => kickQuads(1, true, s, from, to);
  return (s, from, to) => kickQuads(1, false, s, from, to);
}

function quadDeposit(line: LineStore, moments: bool): BlockLoop {
  if (!moments) return (s, from, to) => depositQuads(false, false, s, from, to);
  if (line.order == 0) return (s, from, to) => depositQuads(true, true, s, from, to);
  return (s, from, to) => depositQuads(false, true, s, from, to);
}

/** Whether the list of exits might not hold another block. */
@inline function lacksRoom(line: LineStore): bool {
  return line.bounded && line.exitCount + BLOCK > line.exitRoom;
}

function advanceDoubles(line: LineStore, moments: bool, start: i32): i32 {
  const push = pairPush(line);
  const deposit = pairDeposit(line, moments);
  let first = start;
  for (; first < line.count && !lacksRoom(line); first += BLOCK) {
    const from = line.at(first);
    const bytes = <usize>min(BLOCK, line.count - first) * 8;
    push(line, from, from + bytes);
    if (line.bounded) settleFlagged(line, first);
    deposit(line, from, from + line.stride, from + 2 * line.stride, bytes);
  }
  return first;
}

function driftSingles(line: LineStore, first: i32, from: usize, to: usize): void {
  if (line.bounded) {
    driftQuadsWithin(line, from, to);
    settleFlagged(line, first);
    return;
  }
  for (let at = from; at < to; at += 16) {
    at = driftQuads(line, at, to);
    if (at < to) driftAndWrap(line, at);
  }
}

function advanceSingles(line: LineStore, moments: bool, start: i32): i32 {
  const kick = quadKick(line);
  const deposit = quadDeposit(line, moments);
  narrowKickTable(line);
  let unflushed = 0;
  let first = start;
  for (; first < line.count && !lacksRoom(line); first += BLOCK) {
    const end = min(first + BLOCK, line.count);
    const from = line.at(first);
    const to = from + <usize>(end - first) * 4;
    kick(line, from, to);
    driftSingles(line, first, from, to);
    deposit(line, from, to);
    unflushed += BLOCK;
    if (unflushed < FLUSH_EVERY * line.cells && end < line.count) continue;
    flushSums(line, moments && line.order > 0 ? 3 : 1);
    unflushed = 0;
  }
  return first;
}

/**
 * Kicks, drifts, and deposits into the power sums: the density, or with `moments` n, J and S. It
 * goes from particle `start` until the list of exits is nearly full, and returns where it stopped.
 */
export function advanceBlocks(line: LineStore, moments: bool, start: i32): i32 {
  if (line.fractionBits > 0) return advanceSingles(line, moments, start);
  return advanceDoubles(line, moments, start);
}

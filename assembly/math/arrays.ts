// Element-wise work on arrays of doubles.
import { bytesOf, get } from "../memory";
import { laneSum, mulAdd, splat } from "./simd";

/** out[i] = start + i·step */
export function fillRamp(out: usize, start: f64, step: f64, count: i32): void {
  let index = f64x2(0.0, 1.0);
  let at: usize = 0;
  do {
    v128.store(out + at, mulAdd(index, splat(step), splat(start)));
    index = f64x2.add(index, splat(2.0));
  } while ((at += 16) < bytesOf(count));
}

export function copyArray(out: usize, source: usize, count: i32): void {
  memory.copy(out, source, bytesOf(count));
}

/** out = factor·source */
export function scaleArray(out: usize, source: usize, factor: f64, count: i32): void {
  let at: usize = 0;
  do {
    v128.store(out + at, f64x2.mul(v128.load(source + at), splat(factor)));
  } while ((at += 16) < bytesOf(count));
}

/** out += factor·source */
export function addScaled(out: usize, source: usize, factor: f64, count: i32): void {
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    v128.store(out + at, mulAdd(v128.load(source + at), splat(factor), v128.load(out + at)));
  }
}

/** out += factor·a·b */
export function addProduct(out: usize, factor: f64, a: usize, b: usize, count: i32): void {
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    const product = f64x2.mul(v128.load(a + at), v128.load(b + at));
    v128.store(out + at, mulAdd(product, splat(factor), v128.load(out + at)));
  }
}

/** Σ a·b */
export function dotProduct(a: usize, b: usize, count: i32): f64 {
  let sum = splat(0.0);
  for (let at: usize = 0; at < bytesOf(count & ~1); at += 16) {
    sum = mulAdd(v128.load(a + at), v128.load(b + at), sum);
  }
  return laneSum(sum) + (count & 1 ? get(a, count - 1) * get(b, count - 1) : 0.0);
}

export function largestOf(values: usize, count: i32): f64 {
  let largest = get(values, 0);
  for (let i = 1; i < count; i++) if (get(values, i) > largest) largest = get(values, i);
  return largest;
}

/** Raises values to `floor`, and tells whether any lay below it. */
export function raiseToFloor(values: usize, floor: f64, count: i32): bool {
  if (firstOutside(values, floor, Infinity, count) < 0) return false;
  let raised = false;
  for (let at: usize = 0; at < bytesOf(count); at += 8) {
    if (!(load<f64>(values + at) < floor)) continue;
    store<f64>(values + at, floor);
    raised = true;
  }
  return raised;
}

/** The index of the first value outside [low, high], NaN included, or −1. */
export function firstOutside(values: usize, low: f64, high: f64, count: i32): i32 {
  let inside = i32x4.splat(-1);
  let at: usize = 0;
  do {
    const pair = v128.load(values + at);
    inside = v128.and(inside, v128.and(f64x2.ge(pair, splat(low)), f64x2.le(pair, splat(high))));
  } while ((at += 16) < bytesOf(count));
  if (i64x2.all_true(inside)) return -1;
  for (let i = 0; i < count; i++) if (!(get(values, i) >= low && get(values, i) <= high)) return i;
  return -1;
}

/** Sets the double at `flag` to 1 if `firstOutside` finds a value. */
export function flagOutside(flag: usize, values: usize, low: f64, high: f64, count: i32): void {
  if (firstOutside(values, low, high, count) >= 0) store<f64>(flag, 1.0);
}

export function countNonZero(values: usize, count: i32): i32 {
  if (firstOutside(values, f64.MIN_VALUE, Infinity, count) < 0) return count;
  let found = 0;
  for (let i = 0; i < count; i++) found += <i32>(get(values, i) != 0.0);
  return found;
}

// The operations of formulas, each applied to a block of points. They live here rather than in
// JavaScript, whose sin and exp differ between engines.
import { firstOutside } from "./arrays";
import { bytesOf, get, put } from "./memory";
import { expPair, SINE_RANGE, sinePair } from "./simd-math";

export enum Operation {
  add,
  subtract,
  multiply,
  divide,
  negate,
  sqrt,
  sin,
  cos,
  exp,
  power,
  tan,
  asin,
  acos,
  atan,
  atan2,
  sinh,
  cosh,
  tanh,
  sech,
  log,
  log10,
  abs,
  floor,
  ceil,
  sign,
  step,
  mod,
  min,
  max,
}

function onOne(operation: Operation, a: f64, b: f64): f64 {
  // prettier-ignore
  switch (operation) {
    case Operation.sin: return Math.sin(a);
    case Operation.cos: return Math.cos(a);
    case Operation.exp: return Math.exp(a);
    case Operation.power: return Math.pow(a, b);
    case Operation.tan: return Math.tan(a);
    case Operation.asin: return Math.asin(a);
    case Operation.acos: return Math.acos(a);
    case Operation.atan: return Math.atan(a);
    case Operation.atan2: return Math.atan2(a, b);
    case Operation.sinh: return Math.sinh(a);
    case Operation.cosh: return Math.cosh(a);
    case Operation.tanh: return Math.tanh(a);
    case Operation.sech: return 1.0 / Math.cosh(a);
    case Operation.log: return Math.log(a);
    case Operation.log10: return Math.log10(a);
    case Operation.abs: return abs(a);
    case Operation.floor: return floor(a);
    case Operation.ceil: return ceil(a);
    case Operation.sign: return Math.sign(a);
    case Operation.step: return a >= 0.0 ? 1.0 : a < 0.0 ? 0.0 : NaN;
    case Operation.mod: return a - b * floor(a / b);
    case Operation.min: return min(a, b);
    case Operation.max: return max(a, b);
    default: return unreachable();
  }
}

/** The operations up to `exp`, which have a SIMD form. */
@inline function onPair(operation: Operation, a: v128, b: v128): v128 {
  if (operation == Operation.add) return f64x2.add(a, b);
  if (operation == Operation.subtract) return f64x2.sub(a, b);
  if (operation == Operation.multiply) return f64x2.mul(a, b);
  if (operation == Operation.divide) return f64x2.div(a, b);
  if (operation == Operation.negate) return f64x2.neg(a);
  if (operation == Operation.sqrt) return f64x2.sqrt(a);
  if (operation == Operation.exp) return expPair(a);
  return sinePair(a, operation == Operation.sin ? 0.0 : 0.5);
}

function mapSingly(operation: Operation, out: usize, a: usize, b: usize, count: i32): void {
  for (let i = 0; i < count; i++) put(out, i, onOne(operation, get(a, i), get(b, i)));
}

/** `operation` is a constant at each call, so every operation gets a loop of its own. */
@inline function mapPairs(operation: Operation, out: usize, a: usize, b: usize, count: i32): void {
  const range = operation == Operation.exp ? 700.0 : SINE_RANGE;
  if (operation >= Operation.sin && firstOutside(a, -range, range, count) >= 0) {
    mapSingly(operation, out, a, b, count);
    return;
  }
  let at: usize = 0;
  do {
    v128.store(out + at, onPair(operation, v128.load(a + at), v128.load(b + at)));
  } while ((at += 16) < bytesOf(count));
}

/** out = operation(a, b), for an even `count`. An operation of one argument ignores `b`. */
export function applyOperation(
  operation: Operation,
  out: usize,
  a: usize,
  b: usize,
  count: i32,
): void {
  // prettier-ignore
  switch (operation) {
    case Operation.add: mapPairs(Operation.add, out, a, b, count); break;
    case Operation.subtract: mapPairs(Operation.subtract, out, a, b, count); break;
    case Operation.multiply: mapPairs(Operation.multiply, out, a, b, count); break;
    case Operation.divide: mapPairs(Operation.divide, out, a, b, count); break;
    case Operation.negate: mapPairs(Operation.negate, out, a, b, count); break;
    case Operation.sqrt: mapPairs(Operation.sqrt, out, a, b, count); break;
    case Operation.sin: mapPairs(Operation.sin, out, a, b, count); break;
    case Operation.cos: mapPairs(Operation.cos, out, a, b, count); break;
    case Operation.exp: mapPairs(Operation.exp, out, a, b, count); break;
    default: mapSingly(operation, out, a, b, count);
  }
}

/** The last of `rows` ascending knots that is at most x. */
function knotBefore(knots: usize, rows: i32, x: f64): i32 {
  let low = 0;
  let high = rows;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (get(knots, middle) <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** A table's value at each position: linear between its rows, and from its last row to its first. */
export function interpolateProfile(
  out: usize,
  positions: usize,
  knots: usize,
  values: usize,
  rows: i32,
  period: f64,
  count: i32,
): void {
  for (let i = 0; i < count; i++) {
    let x = get(positions, i);
    x -= period * floor(x / period);
    if (x < get(knots, 0)) x += period;
    const row = knotBefore(knots, rows, x);
    const onSeam = row == rows - 1;
    const width = (onSeam ? get(knots, 0) + period : get(knots, row + 1)) - get(knots, row);
    const share = width > 0.0 ? (x - get(knots, row)) / width : 0.0;
    put(out, i, (1.0 - share) * get(values, row) + share * get(values, onSeam ? 0 : row + 1));
  }
}

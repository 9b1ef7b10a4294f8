// The operations of formulas, each applied to a block of points. They live here rather than in
// JavaScript, whose sin and exp differ between engines.
import { firstOutside } from "../math/arrays";
import { bytesOf, get, put } from "../memory";
import { expPair, SINE_RANGE, sinePair } from "../math/simd";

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
  less,
  lessOrEqual,
  equal,
  notEqual,
  erf,
  erfc,
  hypot,
  round,
}

/** 1 or 0; NaN if either side is, so that a comparison hides no fault. */
@inline function truth(holds: bool, a: f64, b: f64): f64 {
  return isNaN(a) || isNaN(b) ? NaN : holds ? 1.0 : 0.0;
}

/** Halves go away from 0, as in C and Fortran. */
function roundHalfAway(a: f64): f64 {
  const whole = trunc(a);
  return abs(a - whole) >= 0.5 ? whole + copysign(1.0, a) : whole;
}

/** Below this size erf is summed directly, and from it upward erfc. */
const ERF_SWITCH = 0.5;

/** The Maclaurin series. */
function erfNearZero(x: f64): f64 {
  let sum = 0.0;
  for (let n = 13.0; n >= 1.0; n -= 1.0) sum = (-(x * x) / n) * (1.0 / (2.0 * n + 1.0) + sum);
  return (2.0 / sqrt(Math.PI)) * x * (1.0 + sum);
}

/**
 * erfc x = (x/π) exp(−x²) ∫ exp(−t²)/(t² + x²) dt over the real line, by the trapezoidal rule with
 * the step ½ and the residue of its poles. The rule's error is about exp(−4π²) = 7e-18.
 */
function erfcOfTail(x: f64): f64 {
  if (x > 28.0) return 0.0;
  let sum = 0.5 / (x * x);
  let weight = 1.0;
  let ratio = 0.7788007830714049; // exp(−¼)
  for (let t = 0.5; t <= 6.5; t += 0.5) {
    weight *= ratio;
    ratio *= 0.6065306597126334; // exp(−½)
    sum += weight / (t * t + x * x);
  }
  // The square of `head` is exact, so exp does not magnify the rounding of x².
  const head = <f64>(<f32>x);
  const gaussian = Math.exp(-head * head) * Math.exp((head - x) * (head + x));
  const poles = x < 2.0 * Math.PI ? 2.0 / Math.expm1(4.0 * Math.PI * x) : 0.0;
  return (x / Math.PI) * sum * gaussian - poles;
}

function erf(x: f64): f64 {
  return abs(x) < ERF_SWITCH ? erfNearZero(x) : copysign(1.0 - erfcOfTail(abs(x)), x);
}

function erfc(x: f64): f64 {
  return x >= ERF_SWITCH ? erfcOfTail(x) : 1.0 - erf(x);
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
    case Operation.less: return truth(a < b, a, b);
    case Operation.lessOrEqual: return truth(a <= b, a, b);
    case Operation.equal: return truth(a == b, a, b);
    case Operation.notEqual: return truth(a != b, a, b);
    case Operation.erf: return erf(a);
    case Operation.erfc: return erfc(a);
    case Operation.hypot: return Math.hypot(a, b);
    case Operation.round: return roundHalfAway(a);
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

/** out = a where the condition is not 0, b where it is 0, and NaN where it is NaN. */
export function chooseBranch(out: usize, conditions: usize, a: usize, b: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    const condition = get(conditions, i);
    put(out, i, isNaN(condition) ? NaN : get(condition != 0.0 ? a : b, i));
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

/**
 * A table's value at each position: linear between its rows, and from its last row to its first.
 * With a `period` of 0 it keeps its first and last values beyond them instead.
 */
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
    if (period > 0.0) {
      x -= period * floor(x / period);
      if (x < get(knots, 0)) x += period;
    } else if (isNaN(x)) {
      put(out, i, NaN);
      continue;
    } else {
      x = max(x, get(knots, 0));
    }
    const row = knotBefore(knots, rows, x);
    const onSeam = row == rows - 1;
    const width = (onSeam ? get(knots, 0) + period : get(knots, row + 1)) - get(knots, row);
    const share = width > 0.0 ? (x - get(knots, row)) / width : 0.0;
    put(out, i, (1.0 - share) * get(values, row) + share * get(values, onSeam ? 0 : row + 1));
  }
}

// Elementary functions on two doubles at once, within a few units in the last place.

/** Adding this leaves a number's nearest integer in the low bits, with no saturating conversion. */
export const ROUNDER: f64 = 6755399441055744.0;


@inline export function splat(value: f64): v128 {
  return f64x2.splat(value);
}

/** a·b + c, rounded twice: a fused operation would differ between machines. */
@inline export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}


@inline export function lowLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}


@inline export function highLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** The high lane of `a` and the low lane of `b`: the pair that straddles the two. */
@inline export function straddle(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 2);
}


@inline export function laneSum(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}


@inline function linear(x: v128, c0: f64, c1: f64): v128 {
  return mulAdd(x, splat(c1), splat(c0));
}


@inline function cubic(x: v128, square: v128, c0: f64, c1: f64, c2: f64, c3: f64): v128 {
  return mulAdd(linear(x, c2, c3), square, linear(x, c0, c1));
}

/** e^x. Beyond |x| = 708, and for NaN, it returns the value at one of those two ends. */
@inline export function expPair(argument: v128): v128 {
  const x = f64x2.pmin(splat(708.0), f64x2.pmax(splat(-708.0), argument));
  const shifted = mulAdd(x, splat(Math.LOG2E), splat(ROUNDER));
  const doublings = f64x2.sub(shifted, splat(ROUNDER));
  // ln 2 in two parts, of which the first multiplies exactly.
  const r = mulAdd(
    doublings,
    splat(-1.9082149292705877e-10),
    mulAdd(doublings, splat(-0.6931471803691238), x),
  );
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const low = cubic(r, r2, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0);
  const middle = cubic(r, r2, 1.0 / 720.0, 1.0 / 5040.0, 1.0 / 40320.0, 1.0 / 362880.0);
  const high = cubic(
    r,
    r2,
    1.0 / 3628800.0,
    1.0 / 39916800.0,
    1.0 / 479001600.0,
    1.0 / 6227020800.0,
  );
  const series = mulAdd(mulAdd(mulAdd(high, r4, middle), r4, low), r2, r);
  return i64x2.add(f64x2.add(series, splat(1.0)), i64x2.shl(shifted, 52));
}

/** Up to this argument `sinePair` reduces its range exactly. */
export const SINE_RANGE: f64 = 1e6;

/** sin x for a `phase` of 0, and cos x for a `phase` of 0.5. */
@inline export function sinePair(x: v128, phase: f64): v128 {
  const shifted = f64x2.add(mulAdd(x, splat(1.0 / Math.PI), splat(phase)), splat(ROUNDER));
  const halfTurns = f64x2.sub(f64x2.sub(shifted, splat(ROUNDER)), splat(phase));
  // π in two parts, of which the first multiplies exactly.
  const r = mulAdd(
    halfTurns,
    splat(-1.2154201013012384e-10),
    mulAdd(halfTurns, splat(-3.1415926534682512), x),
  );
  const s = f64x2.mul(r, r);
  const s2 = f64x2.mul(s, s);
  const s4 = f64x2.mul(s2, s2);
  const low = cubic(s, s2, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362880.0);
  const middle = cubic(
    s,
    s2,
    -1.0 / 39916800.0,
    1.0 / 6227020800.0,
    -1.0 / 1307674368000.0,
    1.0 / 355687428096000.0,
  );
  const high = linear(s, -1.0 / 121645100408832000.0, 1.0 / 51090942171709440000.0);
  const series = mulAdd(mulAdd(mulAdd(high, s4, middle), s4, low), f64x2.mul(s, r), r);
  // Rounding may pass ±1 at the crests, where 1 + cos x would then be a negative density.
  const bounded = f64x2.pmin(f64x2.pmax(series, splat(-1.0)), splat(1.0));
  return v128.xor(bounded, i64x2.shl(shifted, 63));
}

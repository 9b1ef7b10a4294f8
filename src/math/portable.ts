// Math.exp and Math.log differ in their last bit between JavaScript engines. These use only
// operations that IEEE 754 rounds exactly, so a study gives the same bits everywhere.

// ln 2 in two parts. The first ends in enough zero bits that its product with an exponent is exact.
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const SQRT_TWO_PI = 2.5066282746310007;
const SMALLEST_NORMAL = 2.2250738585072014e-308;

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

export function exp(x: number): number {
  if (x > 710) return Infinity;
  if (x < -746) return 0;
  const exponent = Math.round(x / Math.LN2);
  const rest = x - exponent * LN2_HIGH - exponent * LN2_LOW;
  let series = 1;
  for (let n = 14; n >= 1; n--) series = 1 + (series * rest) / n;
  // In two factors, since 2^exponent alone may lie outside the range of a double.
  const half = exponent >> 1;
  return series * powerOfTwo(half) * powerOfTwo(exponent - half);
}

export function log(x: number): number {
  if (x === 0) return -Infinity;
  if (x === Infinity) return x;
  if (!(x > 0)) return NaN;
  if (x < SMALLEST_NORMAL) return log(x * powerOfTwo(64)) - 64 * Math.LN2;
  bits.setFloat64(0, x);
  let exponent = (bits.getUint32(0) >>> 20) - 1023;
  bits.setUint32(0, (bits.getUint32(0) & 0xfffff) | 0x3ff00000);
  let mantissa = bits.getFloat64(0);
  if (mantissa > Math.SQRT2) {
    mantissa /= 2;
    exponent++;
  }
  // log m = 2 atanh s
  const s = (mantissa - 1) / (mantissa + 1);
  let series = 0;
  for (let n = 23; n >= 1; n -= 2) series = 1 / n + series * s * s;
  return exponent * LN2_HIGH + (2 * s * series + exponent * LN2_LOW);
}

/** log(1 + x), which keeps its digits for a small x. */
export function logOnePlus(x: number): number {
  const sum = 1 + x;
  // The quotient cancels the rounding of the sum.
  return sum === 1 || sum === Infinity ? x : log(sum) * (x / (sum - 1));
}

/** The probability that a standard normal is below `x`, with small relative error for x < 0. */
export function normalCdf(x: number): number {
  if (x > 0) return 1 - normalCdf(-x);
  if (x < -39) return 0;
  const density = exp((-x * x) / 2) / SQRT_TWO_PI;
  if (x > -2) {
    let series = 1;
    for (let n = 61; n >= 3; n -= 2) series = 1 + (series * x * x) / n;
    return 0.5 + density * x * series;
  }
  // Laplace's continued fraction for the tail.
  let fraction = -x;
  for (let n = 120; n >= 1; n--) fraction = n / fraction - x;
  return density / fraction;
}

// The rational functions of Wichura's algorithm AS 241, highest power first.
const CENTRE = {
  top: [
    2509.0809287301227, 33430.57558358813, 67265.7709270087, 45921.95393154987, 13731.69376550946,
    1971.5909503065513, 133.14166789178438, 3.3871328727963665,
  ],
  bottom: [
    5226.495278852854, 28729.085735721943, 39307.89580009271, 21213.794301586597, 5394.196021424751,
    687.1870074920579, 42.31333070160091, 1.0,
  ],
};
const TAIL = {
  top: [
    0.0007745450142783414, 0.022723844989269184, 0.2417807251774506, 1.2704582524523684,
    3.6478483247632045, 5.769497221460691, 4.630337846156546, 1.4234371107496835,
  ],
  bottom: [
    1.0507500716444169e-9, 0.0005475938084995345, 0.015198666563616457, 0.14810397642748008,
    0.6897673349851, 1.6763848301838038, 2.053191626637759, 1.0,
  ],
};
const FAR_TAIL = {
  top: [
    2.0103343992922881e-7, 2.7115555687434876e-5, 0.0012426609473880784, 0.026532189526576124,
    0.29656057182850487, 1.7848265399172913, 5.463784911164114, 6.657904643501103,
  ],
  bottom: [
    2.0442631033899397e-15, 1.421511758316446e-7, 1.8463183175100548e-5, 0.0007868691311456133,
    0.014875361290850615, 0.1369298809227358, 0.599832206555888, 1.0,
  ],
};

function rational(coefficients: { top: number[]; bottom: number[] }, x: number): number {
  let top = 0;
  let bottom = 0;
  for (let k = 0; k < coefficients.top.length; k++) {
    top = top * x + coefficients.top[k];
    bottom = bottom * x + coefficients.bottom[k];
  }
  return top / bottom;
}

/** The inverse of `normalCdf`, for a probability strictly between 0 and 1. */
export function normalQuantile(probability: number): number {
  const offset = probability - 0.5;
  if (Math.abs(offset) <= 0.425) return offset * rational(CENTRE, 0.180625 - offset * offset);
  const depth = Math.sqrt(-log(Math.min(probability, 1 - probability)));
  const size = depth <= 5 ? rational(TAIL, depth - 1.6) : rational(FAR_TAIL, depth - 5);
  return offset < 0 ? -size : size;
}

// A scrambled Sobol' sequence. The first 101 coordinates have the direction numbers of Joe and Kuo,
// which were chosen for even two-dimensional projections. Each later one follows an irreducible
// polynomial over GF(2) of its own, which bounds the sequence's t-value whatever the initial
// direction numbers are; those are drawn at random. A hash in the manner of Laine and Karras then
// stands in for Owen's nested scrambling, so that each point is uniform in the cube.
import { hash, toUnit } from "../../math/hash.js";
import { JOE_KUO } from "./joe-kuo.js";

/** A sequence has 2^INDEX_BITS points. */
const INDEX_BITS = 24;

/** The coordinates of the point with a given index. */
export type Sequence = (index: number) => Float64Array;

function degree(polynomial: number): number {
  return 31 - Math.clz32(polynomial);
}

function divides(divisor: number, polynomial: number): boolean {
  let rest = polynomial;
  while (degree(rest) >= degree(divisor)) rest ^= divisor << (degree(rest) - degree(divisor));
  return rest === 0;
}

/** The first irreducible polynomials, x, x + 1, x² + x + 1, ..., with a bit per coefficient. */
export function irreduciblePolynomials(count: number): number[] {
  const found: number[] = [];
  for (let polynomial = 2; found.length < count; polynomial++) {
    // The first that is too large to be a least factor, or else the least factor.
    const stop = found.find(
      (factor) => 2 * degree(factor) > degree(polynomial) || divides(factor, polynomial),
    );
    if (stop === undefined || 2 * degree(stop) > degree(polynomial)) found.push(polynomial);
  }
  return found;
}

/** A polynomial for each of `count` coordinates. */
export function sobolPolynomials(count: number): number[] {
  const others = irreduciblePolynomials(count).filter((polynomial) => !JOE_KUO.has(polynomial));
  return [...JOE_KUO.keys(), ...others].slice(0, count);
}

/** Direction numbers with their bits reversed: bit k holds the digit worth 2^−(k+1). */
function directionNumbers(polynomial: number, key: number): Int32Array {
  const order = degree(polynomial);
  const initial = JOE_KUO.get(polynomial);
  const numbers = new Int32Array(INDEX_BITS);
  for (let k = 0; k < INDEX_BITS; k++) {
    if (k < order) {
      numbers[k] = initial
        ? reverseBits(initial[k]) >>> (31 - k)
        : (1 << k) | (hash(key, k) & ((1 << k) - 1));
      continue;
    }
    numbers[k] = numbers[k - order] << order;
    for (let lag = 1; lag <= order; lag++) {
      if ((polynomial >> (order - lag)) & 1) numbers[k] ^= numbers[k - lag];
    }
  }
  return numbers;
}

/** A bijection in which each bit is flipped or not according to the bits below it. */
function scramble(digits: number, shift: number, multiplier: number): number {
  let x = digits ^ Math.imul(digits, 0x3d20adea);
  x = Math.imul(x + shift, multiplier | 1);
  x ^= Math.imul(x, 0x05526c56);
  return x ^ Math.imul(x, 0x53a22864);
}

function reverseBits(value: number): number {
  let x = ((value >>> 1) & 0x55555555) | ((value & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return (x >>> 16) | (x << 16);
}

/** Different keys give independent sequences, with one coordinate per polynomial. */
export function sobolSequence(polynomials: number[], key: number): Sequence {
  const coordinates = polynomials.map((polynomial, axis) => {
    const axisKey = hash(key, axis);
    const numbers = directionNumbers(polynomial, axisKey);
    return { numbers, shift: hash(axisKey, -1), multiplier: hash(axisKey, -2) };
  });
  return (index) => {
    const point = new Float64Array(coordinates.length);
    coordinates.forEach(({ numbers, shift, multiplier }, axis) => {
      let digits = 0;
      for (let bit = 0; index >> bit > 0; bit++) {
        if ((index >> bit) & 1) digits ^= numbers[bit];
      }
      point[axis] = toUnit(reverseBits(scramble(digits, shift, multiplier)));
    });
    return point;
  };
}

export function randomSequence(dimension: number, key: number): Sequence {
  return (index) => {
    const pointKey = hash(key, index);
    return new Float64Array(dimension).map((_, axis) => toUnit(hash(pointKey, axis)));
  };
}

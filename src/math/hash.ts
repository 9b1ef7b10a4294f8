function avalanche(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return (x ^ (x >>> 16)) >>> 0;
}

/** 32 random-looking bits that depend only on two 32-bit integers. Nest it for more. */
export function hash(key: number, counter: number): number {
  return avalanche(avalanche(key + 0x9e3779b9) + Math.imul(counter, 0x85ebca6b));
}

/** The middle of one of 2³² equal parts of (0, 1), so never 0 or 1. */
export function toUnit(bits: number): number {
  return ((bits >>> 0) + 0.5) / 0x100000000;
}

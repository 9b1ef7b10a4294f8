import { onCircle, type Signal } from "./complex.js";

const circles = new Map<number, Signal>();

/** e^(2πi·j/count) for each j below `count`. */
export function circleOf(count: number): Signal {
  const circle = { re: new Float64Array(count), im: new Float64Array(count) };
  for (let j = 0; j < count; j++) ({ re: circle.re[j], im: circle.im[j] } = onCircle(j / count));
  return circle;
}

export function powerOfTwoFrom(least: number): number {
  let size = 1;
  while (size < least) size *= 2;
  return size;
}

/**
 * |Σ signal[n]·e^(−2πi·jn/size)|² for each j below `size`, a power of two that is at least the
 * signal's length. The FFT libraries of npm take their factors from Math.cos, which is not portable.
 */
export function periodogram(signal: Signal, size: number): Float64Array {
  const circle = circles.get(size) ?? circleOf(size);
  circles.set(size, circle);
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  for (let n = 0, reversed = 0; n < signal.re.length; n++) {
    re[reversed] = signal.re[n];
    im[reversed] = signal.im[n];
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }
  for (let half = 1; half < size; half *= 2) {
    for (let j = 0; j < half; j++) {
      const cos = circle.re[(j * size) / (2 * half)];
      const sin = circle.im[(j * size) / (2 * half)];
      for (let a = j; a < size; a += 2 * half) {
        const b = a + half;
        const turnedRe = re[b] * cos + im[b] * sin;
        const turnedIm = im[b] * cos - re[b] * sin;
        re[b] = re[a] - turnedRe;
        im[b] = im[a] - turnedIm;
        re[a] += turnedRe;
        im[a] += turnedIm;
      }
    }
  }
  return re.map((real, j) => real * real + im[j] * im[j]);
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** target += factor · source */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** target += Σ factorsₖ · sourcesₖ. Four sources at a time save three quarters of the writes. */
export function addCombination(
  target: Float64Array,
  factors: ArrayLike<number>,
  sources: Float64Array[],
): void {
  let k = 0;
  for (; k + 4 <= sources.length; k += 4) {
    const [a, b, c, d] = [sources[k], sources[k + 1], sources[k + 2], sources[k + 3]];
    const [p, q, r, s] = [factors[k], factors[k + 1], factors[k + 2], factors[k + 3]];
    for (let i = 0; i < target.length; i++) target[i] += p * a[i] + q * b[i] + r * c[i] + s * d[i];
  }
  for (; k < sources.length; k++) addScaled(target, factors[k], sources[k]);
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  const result = a.slice();
  addScaled(result, -1, b);
  return result;
}

export function largestMagnitude(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

/** What to divide numbers of some size by, so that their fourth powers neither vanish nor overflow. */
export function safeUnit(size: number): number {
  return size > 0 && (size < 1e-50 || size > 1e50) ? size : 1;
}

export function rootMeanSquare(values: Float64Array): number {
  const plain = Math.sqrt(dot(values, values) / values.length);
  if (plain > 1e-50 && plain < 1e50) return plain;
  const unit = largestMagnitude(values) || 1;
  const scaled = values.map((value) => value / unit);
  return unit * Math.sqrt(dot(scaled, scaled) / values.length);
}

/** Summed about the first value, so that equal values have exactly that mean. */
export function average(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 1; i < values.length; i++) sum += values[i] - values[0];
  return values[0] + sum / values.length;
}

/** The unbiased sample variance. */
export function variance(values: Float64Array): number {
  const mean = average(values);
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] - mean) * (values[i] - mean);
  return sum / (values.length - 1);
}

export function largest(values: Float64Array): number {
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] > most) most = values[i];
  return most;
}

export function smallest(values: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] < least) least = values[i];
  return least;
}

/** A view of one of `parts` equal parts of a vector. */
export function part(vector: Float64Array, index: number, parts: number): Float64Array {
  const length = vector.length / parts;
  return vector.subarray(index * length, (index + 1) * length);
}

/** The mean of some vectors, entry by entry. */
export function meanVector(vectors: Float64Array[]): Float64Array {
  const [first] = vectors;
  const sum = new Float64Array(first.length);
  for (const vector of vectors) {
    for (let i = 0; i < sum.length; i++) sum[i] += vector[i] - first[i];
  }
  return sum.map((total, i) => first[i] + total / vectors.length);
}

/** The sample standard deviation of some vectors, entry by entry. */
export function stdVector(vectors: Float64Array[]): Float64Array {
  const mean = meanVector(vectors);
  const sum = new Float64Array(mean.length);
  for (const vector of vectors) {
    for (let i = 0; i < sum.length; i++) sum[i] += (vector[i] - mean[i]) * (vector[i] - mean[i]);
  }
  const count = vectors.length;
  return sum.map((total, i) => {
    const underflows = total < 1e-200 && vectors.some((vector) => vector[i] !== mean[i]);
    if (!underflows) return Math.sqrt(total / (count - 1));
    const deviations = Float64Array.from(vectors, (vector) => vector[i] - mean[i]);
    return rootMeanSquare(deviations) * Math.sqrt(count / (count - 1));
  });
}

const RELATIVE_ROUND_OFF = 1e-12;

/** The largest spread that rounding alone could give to values like these. */
export function roundOff(values: Float64Array, resolution: number): number {
  return Math.max(resolution, RELATIVE_ROUND_OFF * rootMeanSquare(values));
}

/** The first of ascending knots that lies beyond `x`. */
export function knotAfter(knots: number[], x: number): number {
  let [low, high] = [0, knots.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (knots[middle] > x) high = middle;
    else low = middle + 1;
  }
  return low;
}

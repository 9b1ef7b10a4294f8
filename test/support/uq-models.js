// Plasma-free models with known answers.
import * as assert from "uvu/assert";

export const uniform = (min, max) => ({ distribution: "uniform", min, max });

export function uniforms(count, min = -1, max = 1) {
  return Object.fromEntries(Array.from({ length: count }, (_, i) => [`z${i}`, uniform(min, max)]));
}

export const ishigami = {
  parameters: uniforms(3, -Math.PI, Math.PI),
  high: ({ z0, z1, z2 }) => Math.sin(z0) + 7 * Math.sin(z1) ** 2 + 0.1 * z2 ** 4 * Math.sin(z0),
  // Cheap only in spirit: the same terms, each with the wrong weight.
  low: ({ z0, z1, z2 }) => [
    Math.sin(z0) + 5 * Math.sin(z1) ** 2,
    Math.cos(2 * z1) + 0.08 * z2 ** 4 * Math.sin(z0),
    Math.sin(z0) * (1 - 0.01 * z2 ** 4),
  ],
  variance: 13.8445879407,
  first: [0.3139051911, 0.4424111448, 0],
  total: [0.5575888552, 0.4424111448, 0.2436836641],
};

/** Spherical Bessel functions j_0 to j_order, by Miller's downward recurrence. */
function sphericalBessel(order, z) {
  const start = order + 40;
  const j = new Float64Array(start + 2);
  j[start] = 1e-280;
  for (let k = start; k >= 1; k--) j[k - 1] = ((2 * k + 1) / z) * j[k] - j[k + 1];
  const [j0, j1] = [Math.sin(z) / z, Math.sin(z) / z ** 2 - Math.cos(z) / z];
  const scale = Math.abs(j0) > Math.abs(j1) ? j0 / j[0] : j1 / j[1];
  return Array.from(j.subarray(0, order + 1), (value) => value * scale);
}

const points = Array.from({ length: 100 }, (_, i) => -1 + (2 * i) / 99);
const sines = points.map((x) =>
  Array.from({ length: 35 }, (_, k) => Math.sin(Math.PI * (k + 1) * x)),
);

/** An oscillation whose low-fidelity model shares its parameter dependence, but not its shape. */
export const oscillation = {
  parameters: { z: uniform(0, 10 * Math.PI) },
  high: ({ z }) => points.map((x) => Math.cos(x * (z + 0.001 * z * z) + 1)),
  low({ z }) {
    const terms = sphericalBessel(34, z).map(
      (j, k) => Math.cos(1 + (k * Math.PI) / 2) * Math.sqrt(2 * k + 1) * j,
    );
    return sines.map((row) => row.reduce((sum, sine, k) => sum + sine * terms[k], 0));
  },
};

const positions = Array.from({ length: 24 }, (_, i) => (i + 0.5) / 24);
const sinc = (x) => Math.sin(x) / x;

/** exp(a·x)·cos(b·k·x) for a and b uniform on (−1, 1). `k` of the two models may differ. */
export function dampedWave(highK, lowK) {
  const wave = (k) => (p) => positions.map((x) => Math.exp(p.z0 * x) * Math.cos(p.z1 * k * x));
  const mean = positions.map((x) => (Math.sinh(x) / x) * sinc(highK * x));
  const square = positions.map(
    (x) => ((Math.sinh(2 * x) / (2 * x)) * (1 + sinc(2 * highK * x))) / 2,
  );
  return {
    models: { parameters: uniforms(2), high: wave(highK), low: wave(lowK) },
    mean,
    std: square.map((value, i) => Math.sqrt(value - mean[i] ** 2)),
  };
}

/** The share of the true values that lie inside their intervals. */
export function coverage({ lower, upper }, truth) {
  return truth.filter((value, i) => lower[i] <= value && value <= upper[i]).length / truth.length;
}

export function largestHalfWidth({ lower, upper }) {
  return upper.reduce((most, value, i) => Math.max(most, (value - lower[i]) / 2), 0);
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function assertNear(actual, expected, tolerance) {
  const message = `${actual} is not within ${tolerance} of ${expected}`;
  assert.ok(Math.abs(actual - expected) <= tolerance, message);
}

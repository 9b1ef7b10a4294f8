import { COLD_WAVE, REFERENCE_X } from "./reference.js";

export const EPSILONS = [1, 0.1, 0.01, 1e-4, 0];

/** n = 1 + 0.5 sin 2πx and u = 0.4 cos 2πx, run to t = 0.2. */
export function smoothWave(epsilon, cells, solver = {}, rest = {}) {
  return {
    epsilon,
    endTime: 0.2,
    domain: { length: 1, cells },
    ions: [{ density: "1 + 0.5*sin(2*pi*x)", velocity: "0.4*cos(2*pi*x)" }],
    solver,
    ...rest,
  };
}

/** A periodic row on [0, 1] at x, by a polynomial through six cell centres. */
export function valueAt(row, x) {
  const position = x * row.length - 0.5;
  const nodes = [-2, -1, 0, 1, 2, 3].map((step) => Math.floor(position) + step);
  const basis = (node) =>
    nodes.reduce(
      (all, other) => (other === node ? all : (all * (position - other)) / (node - other)),
      1,
    );
  return nodes.reduce((sum, node) => sum + basis(node) * row[(node + row.length) % row.length], 0);
}

export function rms(values) {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}

export function distance(a, b) {
  return rms(a.map((value, i) => value - b[i]));
}

/** The error of a run of the smooth wave, at the reference points. */
export function waveError(run, field = "density", epsilon = run.scenario.epsilon) {
  const row = run.fields[field].at(-1);
  return distance(
    REFERENCE_X.map((x) => valueAt(row, x)),
    COLD_WAVE[epsilon][field],
  );
}

/** The amplitudes of cos and sin in one Fourier mode of a row. */
export function modeOf(row, mode = 1) {
  const project = (wave) =>
    (2 / row.length) *
    row.reduce(
      (sum, value, j) => sum + value * wave((2 * Math.PI * mode * (j + 0.5)) / row.length),
      0,
    );
  return { cos: project(Math.cos), sin: project(Math.sin) };
}

/** `count` + 1 evenly spaced times from 0 to `endTime`. */
export function evenTimes(endTime, count) {
  return Array.from({ length: count + 1 }, (_, i) => (endTime * i) / count);
}

/** The least-squares slope of y against x. */
export function slopeOf(x, y) {
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  const [meanX, meanY] = [mean(x), mean(y)];
  return (
    mean(x.map((value, i) => (value - meanX) * (y[i] - meanY))) /
    mean(x.map((value) => (value - meanX) ** 2))
  );
}

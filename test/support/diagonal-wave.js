import { gridOf } from "../../src/grid/grid.js";
import { simulate } from "./inline.js";
import { fieldOf, sum } from "./volume.js";
import { distance, smoothWave, valueAt } from "./waves.js";

/** The smooth wave, laid along the diagonal of a box whose sides make its wavelength 1. */
export function diagonalWave(epsilon, cells, solver = {}) {
  const direction = cells.length === 2 ? [4 / 5, 3 / 5] : [2 / 3, 2 / 3, 1 / 3];
  const phase = `2*pi*(${direction.map((share, axis) => `${share}*${"xyz"[axis]}`).join(" + ")})`;
  const velocity = direction.map((share) => `${share}*0.4*cos(${phase})`);
  return {
    epsilon,
    endTime: 0.2,
    domain: { length: direction.map((share) => 1 / share), cells },
    ions: [{ density: `1 + 0.5*sin(${phase})`, velocity }],
    solver,
    output: { history: 1 },
  };
}

/** The wave's final density in 1D, on a grid so fine that its error does not count. */
export async function lineDensity(epsilon) {
  return (await simulate(smoothWave(epsilon, 800))).fields.density.at(-1);
}

/** The root-mean-square distance of a run of the diagonal wave from the 1D density. */
export function diagonalError(run, line) {
  const expected = fieldOf(gridOf(run.scenario.domain), (point) => valueAt(line, sum(point) % 1));
  return distance(run.fields.density.at(-1), expected);
}

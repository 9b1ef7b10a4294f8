import { product } from "../src/grid/grid.js";

/** Warm ions with a wave along the diagonal. */
export function warmWave(cells, perCell, solver = {}, epsilon = 0.01) {
  const phase = `2*pi*(${["x", "y", "z"].slice(0, cells.length).join(" + ")})`;
  const perAxis = (values) => (cells.length === 1 ? values[0] : values);
  return {
    epsilon,
    endTime: 1,
    domain: { length: perAxis(cells.map(() => 1)), cells: perAxis(cells) },
    ions: [{ density: `1 + 0.3*sin(${phase})`, temperature: 0.1 }],
    solver: { particles: perCell * product(cells), ...solver },
    output: { history: 1, phaseSpace: false },
  };
}

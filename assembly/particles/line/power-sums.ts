// Turns the power sums of each row into the shape's weights on the grid.
import { add, bytesOf, periodic } from "../../memory";
import { ROW_BYTES, LineStore } from "./store";

function spreadPeriodic(line: LineStore, sums: usize, out: usize): void {
  const cells = line.cells;
  memory.fill(out, 0, bytesOf(cells));
  for (let j = 0; j <= cells; j++) {
    const row = sums + <usize>j * ROW_BYTES;
    const total = load<f64>(row);
    const first = load<f64>(row, 8);
    if (line.order == 0) {
      add(out, periodic(j, cells), total);
    } else if (line.order == 1) {
      add(out, periodic(j - 1, cells), 0.5 * total - first);
      add(out, periodic(j, cells), 0.5 * total + first);
    } else {
      // The quadratic B-spline: ½(½ − f)², ¾ − f², ½(½ + f)².
      const wing = 0.125 * total + 0.5 * load<f64>(row, 16);
      add(out, periodic(j - 1, cells), wing - 0.5 * first);
      add(out, periodic(j, cells), total - 2.0 * wing);
      add(out, periodic(j + 1, cells), wing + 0.5 * first);
    }
  }
}

/** Adds to a cell, or to its image if it lies beyond an end. In a mirror the image has `parity`. */
@inline function fold(line: LineStore, out: usize, cell: i32, value: f64, parity: f64): void {
  if (cell < 0) add(out, -1 - cell, line.lowMirror ? parity * value : value);
  else if (cell < line.cells) add(out, cell, value);
  else add(out, 2 * line.cells - 1 - cell, line.highMirror ? parity * value : value);
}

function spreadWithin(line: LineStore, sums: usize, out: usize, parity: f64): void {
  memory.fill(out, 0, bytesOf(line.cells));
  for (let j = 0; j < line.rows; j++) {
    const row = sums + <usize>j * ROW_BYTES;
    const total = load<f64>(row);
    const first = load<f64>(row, 8);
    if (line.order == 1) {
      fold(line, out, j - 1, 0.5 * total - first, parity);
      fold(line, out, j, 0.5 * total + first, parity);
    } else {
      const wing = 0.125 * total + 0.5 * load<f64>(row, 16);
      fold(line, out, j - 2, wing - 0.5 * first, parity);
      fold(line, out, j - 1, total - 2.0 * wing, parity);
      fold(line, out, j, wing + 0.5 * first, parity);
    }
  }
}

function spread(line: LineStore, sums: usize, out: usize, parity: f64): void {
  if (line.bounded) spreadWithin(line, sums, out, parity);
  else spreadPeriodic(line, sums, out);
}

/** Cancellation in the power sums can leave −1e-17 beside a vacuum. */
function clearNegatives(values: usize, count: i32): void {
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    v128.store(values + at, f64x2.pmax(v128.load(values + at), f64x2.splat(0.0)));
  }
}

/**
 * Empties the power sums into the density, and into J and S unless their address is 0. `parity` is
 * −1 for a current that a mirror reverses.
 */
export function collect(
  line: LineStore,
  density: usize,
  current: usize,
  stress: usize,
  parity: f64 = -1.0,
): void {
  spread(line, line.sums, density, 1.0);
  clearNegatives(density, line.cells);
  if (current) {
    const apart: usize = line.order == 0 ? 8 : line.plane;
    spread(line, line.sums + apart, current, parity);
    spread(line, line.sums + 2 * apart, stress, 1.0);
  }
  memory.fill(line.sums, 0, line.plane * (current ? 3 : 1));
}

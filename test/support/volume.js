// Plain, slow versions of what the 2D and 3D kernels do, to check them against.
import { gridOf } from "../../src/grid/grid.js";

export function box(cells, length = cells.map(() => 1)) {
  return gridOf({ cells, length });
}

/** A repeatable stream of numbers in (0, 1). */
export function uniformStream(seed) {
  let state = 1 + (Math.abs(seed) % 2147483646);
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  for (let i = 0; i < 4; i++) next();
  return next;
}

/** The place along each axis of a cell in the flattened grid. */
export function placeOf(grid, cell) {
  const place = [];
  for (const count of grid.cells.toReversed()) {
    place.unshift(cell % count);
    cell = Math.floor(cell / count);
  }
  return place;
}

export function cellAt(grid, place) {
  return grid.cells.reduce((cell, n, axis) => cell * n + (((place[axis] % n) + n) % n), 0);
}

/** A field from a function of the cell centre, whose coordinates run from 0 to 1. */
export function fieldOf(grid, valueAt) {
  return Float64Array.from({ length: grid.size }, (_, cell) =>
    valueAt(placeOf(grid, cell).map((index, axis) => (index + 0.5) / grid.cells[axis])),
  );
}

export function largest(values) {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

export function largestDifference(a, b) {
  return largest(a.map((value, i) => value - b[i]));
}

export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

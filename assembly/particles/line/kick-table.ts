// Tabulates the kick, row by row, as a polynomial in a particle's offset from the row.
import { get, periodic } from "../../memory";
import { ROW_BYTES, LineStore } from "./store";

/** The fall in potential from cell `from` to cell `to`. */
@inline function fall(potential: usize, cells: i32, from: i32, to: i32): f64 {
  return get(potential, periodic(from, cells)) - get(potential, periodic(to, cells));
}

/** Sets a row to a + b·f + c·f². */
@inline function setRow(line: LineStore, j: i32, a: f64, b: f64, c: f64): void {
  const row = line.kicks + <usize>j * ROW_BYTES;
  store<f64>(row, a);
  store<f64>(row, b, 8);
  store<f64>(row, c, 16);
}

/** The field on the faces, linear across each cell: the gradient of the quadratic shape. */
export function tabulateFaceKicks(address: usize, potential: usize, gain: f64): void {
  const line = changetype<LineStore>(address);
  line.kickDegree = 1;
  line.kickShift = line.order == 1 ? 0.5 : 0.0;
  const cellOfRow = line.order == 1 ? -1 : 0;
  for (let j = 0; j < line.rows; j++) {
    const left = gain * fall(potential, line.cells, j + cellOfRow - 1, j + cellOfRow);
    const right = gain * fall(potential, line.cells, j + cellOfRow, j + cellOfRow + 1);
    setRow(line, j, 0.5 * (left + right), right - left, 0.0);
  }
}

/** The same between two ends, beyond which the potential is `lowGhost` and `highGhost`. */
export function tabulateBoundedKicks(
  address: usize,
  potential: usize,
  gain: f64,
  lowGhost: f64,
  highGhost: f64,
): void {
  const line = changetype<LineStore>(address);
  line.kickDegree = 1;
  line.kickShift = line.order == 1 ? 0.5 : 0.0;
  let left = gain * (lowGhost - get(potential, 0));
  setRow(line, 0, left, 0.0, 0.0);
  for (let j = 0; j < line.cells; j++) {
    const next = j + 1 < line.cells ? get(potential, j + 1) : highGhost;
    const right = gain * (get(potential, j) - next);
    setRow(line, j + 1, 0.5 * (left + right), right - left, 0.0);
    left = right;
  }
  setRow(line, line.cells + 1, left, 0.0, 0.0);
}

/** The tabulated kick at one stored position. */
@inline export function kickAt(line: LineStore, position: f64): f64 {
  const shifted = position + line.kickShift;
  const found = nearest(shifted);
  const row = line.kicks + <usize>(<i32>found) * ROW_BYTES;
  return load<f64>(row) + load<f64>(row, 8) * (shifted - found);
}

/** The paper's centred field, weighted by the shape; the nearest shape takes the linear weights. */
export function tabulateCentredKicks(address: usize, potential: usize, gain: f64): void {
  const line = changetype<LineStore>(address);
  line.kickDegree = line.order == 2 ? 2 : 1;
  line.kickShift = line.order == 0 ? 0.5 : 0.0;
  for (let j = 0; j < line.rows; j++) {
    const left = 0.5 * gain * fall(potential, line.cells, j - 2, j);
    const own = 0.5 * gain * fall(potential, line.cells, j - 1, j + 1);
    if (line.order < 2) {
      setRow(line, j, 0.5 * (left + own), own - left, 0.0);
      continue;
    }
    const right = 0.5 * gain * fall(potential, line.cells, j, j + 2);
    const curvature = left - 2.0 * own + right;
    setRow(line, j, own + 0.125 * curvature, 0.5 * (right - left), 0.5 * curvature);
  }
}

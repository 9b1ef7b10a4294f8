// The distribution function on a grid, by the paper's kernels: nearest cell in x, cosine in v.
import { add, bytesOf, get } from "../../memory";
import { mulAdd, sinePair, splat } from "../../math/simd";

/**
 * Adds particles to `out`, which has `columns` runs of `rows` velocities. A particle lies in column
 * position·columnsPerCell, and at row rowsPerSpeed·velocity + rowOfRest. `halfWidth` is η in rows.
 */
export function depositPhaseSpace(
  out: usize,
  columns: i32,
  rows: i32,
  columnsPerCell: f64,
  rowsPerSpeed: f64,
  rowOfRest: f64,
  halfWidth: f64,
  position: usize,
  velocity: usize,
  weight: usize,
  count: i32,
): void {
  const anglePerRow = splat(Math.PI / halfWidth);
  for (let i = 0; i < count; i++) {
    const column = out + bytesOf(rows * min(<i32>(get(position, i) * columnsPerCell), columns - 1));
    const centre = get(velocity, i) * rowsPerSpeed + rowOfRest;
    if (!(centre > -halfWidth && centre < rows + halfWidth)) continue;
    const height = splat((0.5 * get(weight, i)) / halfWidth);
    const last = min(<i32>floor(centre + halfWidth), rows - 1);
    for (let row = max(<i32>ceil(centre - halfWidth), 0); row <= last; row += 2) {
      const distance = f64x2.add(splat(row - centre), f64x2(0.0, 1.0));
      const share = mulAdd(sinePair(f64x2.mul(distance, anglePerRow), 0.5), height, height);
      add(column, row, f64x2.extract_lane(share, 0));
      if (row < last) add(column, row + 1, f64x2.extract_lane(share, 1));
    }
  }
}

// A figure is a few hundred pixels wide: more data than that only makes a page slow to open.

/** At most `most` indices below `count`, evenly spread, always with the last. */
export function spreadIndices(count: number, most: number): number[] {
  const kept = Math.min(count, most);
  if (kept === 1) return [count - 1];
  return Array.from({ length: kept }, (_, i) => Math.round((i * (count - 1)) / (kept - 1)));
}

/** Where part `part` begins when `count` items are split into `parts` near-equal parts. */
export function partStart(part: number, parts: number, count: number): number {
  return Math.floor((part * count) / parts);
}

/** The points of a curve to draw: both ends, and in each stretch the dip of `low` and peak of `high`. */
export function outlineIndices(low: ArrayLike<number>, high = low, stretches = 300): number[] {
  const count = low.length;
  if (count <= 2 * stretches) return Array.from({ length: count }, (_, i) => i);
  const kept = new Set([0]);
  for (let stretch = 0; stretch < stretches; stretch++) {
    const start = partStart(stretch, stretches, count);
    const end = partStart(stretch + 1, stretches, count);
    let [dip, peak] = [start, start];
    for (let i = start; i < end; i++) {
      if (low[i] < low[dip]) dip = i;
      if (high[i] > high[peak]) peak = i;
    }
    kept.add(Math.min(dip, peak)).add(Math.max(dip, peak));
  }
  return [...kept.add(count - 1)];
}

/** Values on a rectangle of cells, with column 0 at the left and row 0 at the bottom. */
export interface Raster {
  columns: number;
  rows: number;
  at(column: number, row: number): number;
}

/** The raster averaged over blocks of cells, so that it has at most `most` on a side. */
export function coarsened(raster: Raster, most: number): Raster {
  const columns = Math.min(raster.columns, most);
  const rows = Math.min(raster.rows, most);
  if (columns === raster.columns && rows === raster.rows) return raster;
  const at = (column: number, row: number): number => {
    const [left, right] = [column, column + 1].map((i) => partStart(i, columns, raster.columns));
    const [bottom, top] = [row, row + 1].map((j) => partStart(j, rows, raster.rows));
    let sum = 0;
    for (let i = left; i < right; i++) for (let j = bottom; j < top; j++) sum += raster.at(i, j);
    return sum / ((right - left) * (top - bottom));
  };
  return { columns, rows, at };
}

/** The raster's values in the order of an image's pixels: by rows, from the top. */
export function pixelsOf(raster: Raster): Float64Array {
  const { columns, rows } = raster;
  const pixels = new Float64Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      pixels[(rows - 1 - row) * columns + column] = raster.at(column, row);
    }
  }
  return pixels;
}

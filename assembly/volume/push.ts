// Kick and drift. The force is the gradient of the quadratic spline through the potential, which
// is continuous across cells: that of the linear shape jumps there, and the nearest has none.
import { highLanes, lowLanes, mulAdd, splat } from "../simd-math";
import {
  axisOf,
  cornerIndex,
  fraction,
  paddedRows,
  pairBytes,
  plainRow,
  positionAt,
  velocityAt,
  wrap,
} from "./layout";
import { Shape, shareAbove, shareBelow } from "./shapes";

/** A function cannot return three vectors, so each layer of the stencil leaves its own here. */
const VALUES = memory.data(48, 16);
const ROW_SLOPES = memory.data(48, 16);
const COLUMN_SLOPES = memory.data(48, 16);


@inline function splineValue(below: v128, own: v128, above: v128, at: v128): v128 {
  const rise = f64x2.mul(shareAbove(Shape.Quadratic, at), f64x2.sub(above, own));
  const fall = f64x2.mul(shareBelow(Shape.Quadratic, at), f64x2.sub(own, below));
  return f64x2.add(own, f64x2.sub(rise, fall));
}


@inline function splineSlope(below: v128, own: v128, above: v128, at: v128): v128 {
  const lower = f64x2.sub(own, below);
  return mulAdd(f64x2.sub(f64x2.sub(above, own), lower), at, lower);
}


@inline function valueAcross(table: usize, at: v128): v128 {
  return splineValue(v128.load(table), v128.load(table, 16), v128.load(table, 32), at);
}


@inline function slopeAcross(table: usize, at: v128): v128 {
  return splineSlope(v128.load(table), v128.load(table, 16), v128.load(table, 32), at);
}

/** Likewise for each row of a layer. */
const ROW_VALUES = memory.data(48, 16);
const SLOPES_IN_ROWS = memory.data(48, 16);

/** The spline along one row, for two particles whose three cells start at `first` and `second`. */
@inline function gatherRow(slot: usize, first: usize, second: usize, column: v128): void {
  const firstCells = v128.load(first);
  const secondCells = v128.load(second);
  const below = lowLanes(firstCells, secondCells);
  const own = highLanes(firstCells, secondCells);
  const above = v128.load64_lane(second, v128.load64_zero(first, 16), 1, 16);
  v128.store(ROW_VALUES + slot, splineValue(below, own, above, column));
  v128.store(SLOPES_IN_ROWS + slot, splineSlope(below, own, above, column));
}


@inline function gatherRows(first: usize, second: usize, rowBytes: usize, column: v128): void {
  gatherRow(0, first, second, column);
  gatherRow(16, first + rowBytes, second + rowBytes, column);
  gatherRow(32, first + 2 * rowBytes, second + 2 * rowBytes, column);
}


@inline function gatherLayer(
  slot: usize,
  first: usize,
  second: usize,
  rowBytes: usize,
  row: v128,
  column: v128,
): void {
  gatherRows(first, second, rowBytes, column);
  const below = v128.load(ROW_VALUES);
  const own = v128.load(ROW_VALUES, 16);
  const above = v128.load(ROW_VALUES, 32);
  v128.store(VALUES + slot, splineValue(below, own, above, row));
  v128.store(ROW_SLOPES + slot, splineSlope(below, own, above, row));
  v128.store(COLUMN_SLOPES + slot, valueAcross(SLOPES_IN_ROWS, row));
}


@inline function kickAndDrift(
  dimension: i32,
  box: usize,
  pair: usize,
  axis: i32,
  slope: v128,
): void {
  const along = axisOf(box, axis);
  const velocity = mulAdd(slope, splat(along.kick), v128.load(velocityAt(dimension, pair, axis)));
  v128.store(velocityAt(dimension, pair, axis), velocity);
  const moved = f64x2.add(v128.load(positionAt(pair, axis)), velocity);
  v128.store(positionAt(pair, axis), wrap(moved, along));
}


@inline function push(
  dimension: i32,
  box: usize,
  particles: usize,
  pairs: i32,
  potential: usize,
): void {
  const rowBytes = (<usize>axisOf(box, dimension - 2).stride) << 3;
  const layerBytes = (<usize>axisOf(box, 0).stride) << 3;
  const end = particles + <usize>pairs * pairBytes(dimension);
  for (let pair = particles; pair < end; pair += pairBytes(dimension)) {
    const layer = v128.load(positionAt(pair, 0));
    const row = v128.load(positionAt(pair, dimension - 2));
    const column = v128.load(positionAt(pair, dimension - 1));
    const corner = cornerIndex(dimension, box, layer, row, column);
    const first = potential + ((<usize>i32x4.extract_lane(corner, 0)) << 3);
    const second = potential + ((<usize>i32x4.extract_lane(corner, 2)) << 3);
    const inRow = fraction(row);
    const inColumn = fraction(column);
    if (dimension == 2) {
      gatherRows(first, second, rowBytes, inColumn);
      kickAndDrift(2, box, pair, 0, slopeAcross(ROW_VALUES, inRow));
      kickAndDrift(2, box, pair, 1, valueAcross(SLOPES_IN_ROWS, inRow));
    } else {
      gatherLayer(0, first, second, rowBytes, inRow, inColumn);
      gatherLayer(16, first + layerBytes, second + layerBytes, rowBytes, inRow, inColumn);
      gatherLayer(32, first + 2 * layerBytes, second + 2 * layerBytes, rowBytes, inRow, inColumn);
      const inLayer = fraction(layer);
      kickAndDrift(3, box, pair, 0, slopeAcross(VALUES, inLayer));
      kickAndDrift(3, box, pair, 1, valueAcross(ROW_SLOPES, inLayer));
      kickAndDrift(3, box, pair, 2, valueAcross(COLUMN_SLOPES, inLayer));
    }
  }
}

/** Kicks pairs of particles in a potential with ghost cells, then drifts them for a step. */
export function volumePush(
  dimension: i32,
  box: usize,
  particles: usize,
  pairs: i32,
  potential: usize,
): void {
  if (dimension == 2) push(2, box, particles, pairs, potential);
  else push(3, box, particles, pairs, potential);
}

/** Copies a field into a grid with ghost cells. */
export function volumePad(dimension: i32, box: usize, padded: usize, field: usize): void {
  const bytes = (<usize>axisOf(box, dimension - 1).cells) << 3;
  const rows = paddedRows(dimension, box);
  for (let row = 0; row < rows; row++, padded += bytes + 16) {
    const source = field + <usize>plainRow(dimension, box, row) * bytes;
    store<f64>(padded, load<f64>(source + bytes - 8));
    memory.copy(padded + 8, source, bytes);
    store<f64>(padded + bytes, load<f64>(source), 8);
  }
}

// In 3D: the kick from the 27 potentials around each particle, in a table with ghosts. Patches
// would save a tenth of the instructions, but at nine times the size they leave the cache as soon
// as warm ions have spread, and a step then takes twice as long.
import { isSingle, minus, plus, times, transposed } from "../../math/lanes";
import { bytesOf, get, periodic } from "../../memory";
import { Box } from "./box";
import { IN_COLUMN, IN_LAYER, IN_ROW, cornerOf, kickAlong } from "./located";
import { shareAbove, shareBelow } from "./shapes";

function padRow<T>(out: usize, row: usize, columns: i32, reference: f64): void {
  const end = row + bytesOf(columns - 1);
  let to = out + sizeof<T>();
  let from = row;
  do {
    const pair = f64x2.sub(v128.load(from), f64x2.splat(reference));
    if (isSingle<T>()) v128.store64_lane(to, f32x4.demote_f64x2_zero(pair), 0);
    else v128.store(to, pair);
    to += 2 * sizeof<T>();
  } while ((from += 16) <= end);
  store<T>(out, <T>(load<f64>(end) - reference));
  store<T>(out + <usize>(columns + 1) * sizeof<T>(), <T>(load<f64>(row) - reference));
}

/** Fills one of `parts` shares of the table. Floats keep more digits of a difference from one cell. */
export function volumePadPotential(address: usize, potential: usize, part: i32, parts: i32): void {
  const box = changetype<Box>(address);
  const rows = box.rows;
  const columns = box.columns;
  const paddedRows = (rows + 2) * (box.layers + 2);
  const end = (paddedRows * (part + 1)) / parts;
  for (let padded = (paddedRows * part) / parts; padded < end; padded++) {
    const layer = periodic(padded / (rows + 2) - 1, box.layers);
    const row =
      potential + bytesOf((layer * rows + periodic((padded % (rows + 2)) - 1, rows)) * columns);
    const first = box.paddedRow(0, padded);
    if (box.single) padRow<f32>(box.table + first * 4, row, columns, get(potential, 0));
    else padRow<f64>(box.table + first * 8, row, columns, 0.0);
  }
}

// A function cannot return several vectors, so each row and each layer of the stencil leaves its
// own in the part's scratch. These are the places there: of nine vectors each, then of three.
const ROW_VALUES: usize = 0;
const ROW_SLOPES: usize = 144;
const LAYER_VALUES: usize = 288;
const LAYER_ROW_SLOPES: usize = 336;
const LAYER_COLUMN_SLOPES: usize = 384;

/** The spline through three values. */
@inline function value<T>(below: v128, own: v128, above: v128, at: v128): v128 {
  const rise = times<T>(shareAbove<T>(at), minus<T>(above, own));
  return plus<T>(own, minus<T>(rise, times<T>(shareBelow<T>(at), minus<T>(own, below))));
}


@inline function slope<T>(below: v128, own: v128, above: v128, at: v128): v128 {
  const lower = minus<T>(own, below);
  return plus<T>(lower, times<T>(minus<T>(minus<T>(above, own), lower), at));
}


@inline function valueAt<T>(scratch: usize, place: usize, at: v128): v128 {
  const three = scratch + place;
  return value<T>(v128.load(three), v128.load(three, 16), v128.load(three, 32), at);
}

/** One row of the stencils, `offset` bytes past their corners. A pair has `a` and `b` twice. */
@inline function gatherRow<T>(
  slot: usize,
  offset: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  at: v128,
): void {
  const p = v128.load(offset + a);
  const q = v128.load(offset + b);
  const r = v128.load(offset + c, 4 * sizeof<T>() - 16);
  const s = v128.load(offset + d, 4 * sizeof<T>() - 16);
  const below = transposed<T>(0, p, q, r, s);
  const own = transposed<T>(1, p, q, r, s);
  const above = transposed<T>(2, p, q, r, s);
  v128.store(slot, value<T>(below, own, above, at), ROW_VALUES);
  v128.store(slot, slope<T>(below, own, above, at), ROW_SLOPES);
}


@inline function combineRows<T>(scratch: usize, layer: usize, at: v128): void {
  const rows = scratch + 48 * layer;
  const below = v128.load(rows, ROW_VALUES);
  const own = v128.load(rows, ROW_VALUES + 16);
  const above = v128.load(rows, ROW_VALUES + 32);
  const slot = scratch + 16 * layer;
  v128.store(slot, valueAt<T>(rows, ROW_SLOPES, at), LAYER_COLUMN_SLOPES);
  v128.store(slot, value<T>(below, own, above, at), LAYER_VALUES);
  v128.store(slot, slope<T>(below, own, above, at), LAYER_ROW_SLOPES);
}

/** Kicks a group. */
@inline export function kickByStencil<T>(
  box: Box,
  group: usize,
  located: usize,
  scratch: usize,
  rowBytes: usize,
  layerBytes: usize,
): void {
  const inColumn = v128.load(located, IN_COLUMN);
  let a = cornerOf<T>(located, 0);
  let b = cornerOf<T>(located, 1);
  let c = isSingle<T>() ? cornerOf<T>(located, 2) : a;
  let d = isSingle<T>() ? cornerOf<T>(located, 3) : b;
  let slot = scratch;
  do {
    gatherRow<T>(slot, 0, a, b, c, d, inColumn);
    gatherRow<T>(slot + 16, rowBytes, a, b, c, d, inColumn);
    gatherRow<T>(slot + 32, 2 * rowBytes, a, b, c, d, inColumn);
    a += layerBytes;
    b += layerBytes;
    c = isSingle<T>() ? c + layerBytes : a;
    d = isSingle<T>() ? d + layerBytes : b;
  } while ((slot += 48) < scratch + 144);
  const inRow = v128.load(located, IN_ROW);
  combineRows<T>(scratch, 0, inRow);
  combineRows<T>(scratch, 1, inRow);
  combineRows<T>(scratch, 2, inRow);
  const inLayer = v128.load(located, IN_LAYER);
  const below = v128.load(scratch, LAYER_VALUES);
  const own = v128.load(scratch, LAYER_VALUES + 16);
  kickAlong<T>(
    3,
    box,
    group,
    0,
    slope<T>(below, own, v128.load(scratch, LAYER_VALUES + 32), inLayer),
  );
  kickAlong<T>(3, box, group, 1, valueAt<T>(scratch, LAYER_ROW_SLOPES, inLayer));
  kickAlong<T>(3, box, group, 2, valueAt<T>(scratch, LAYER_COLUMN_SLOPES, inLayer));
}

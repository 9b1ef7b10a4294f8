// Each part of a pass deposits on a grid of its own. This adds those up, always in the same order.
import { isSingle } from "../../math/lanes";
import { Box } from "./box";

/** A part's particles lie near one another, so most rows of its grid are empty. */
@inline function isEmpty(row: usize, bytes: usize): bool {
  let bits = v128.load(row + bytes - 16);
  let at: usize = 0;
  do bits = v128.or(bits, v128.load(row + at));
  while ((at += 16) + 16 < bytes);
  return !v128.any_true(bits);
}


@inline function addOne<T>(out: usize, cell: usize): void {
  store<f64>(out, load<f64>(out) + <f64>load<T>(cell));
}

/** Moves a row with ghosts into a row of the field. */
function foldRow<T>(out: usize, row: usize, columns: usize): void {
  const bytes = (columns + 2) * sizeof<T>();
  if (isEmpty(row, bytes)) return;
  const last = out + 8 * (columns - 1);
  let cell = row + sizeof<T>();
  let at = out;
  do {
    const pair = isSingle<T>() ? f64x2.promote_low_f32x4(v128.load64_zero(cell)) : v128.load(cell);
    v128.store(at, f64x2.add(v128.load(at), pair));
    cell += 2 * sizeof<T>();
  } while ((at += 16) < last);
  if (at == last) addOne<T>(last, cell);
  addOne<T>(last, row);
  addOne<T>(out, row + bytes - sizeof<T>());
  memory.fill(row, 0, bytes);
}

/** The ghost that stands for a cell of an axis, in the grid with ghosts, or −1. */
@inline function ghostOf(cell: i32, cells: i32): i32 {
  return cell == 0 ? cells + 1 : cell == cells - 1 ? 0 : -1;
}

/**
 * Moves one of `parts` shares of the rows of `count` grids with ghosts, `apart` bytes apart, into
 * a field. The field starts from 0 if it is `fresh`. The grids hold floats if `narrow`.
 */
export function volumeFold(
  address: usize,
  field: usize,
  fresh: bool,
  grids: usize,
  apart: usize,
  count: i32,
  narrow: bool,
  part: i32,
  parts: i32,
): void {
  const box = changetype<Box>(address);
  const columns = <usize>box.columns;
  const rows = box.rows;
  const end = (box.layers * rows * (part + 1)) / parts;
  for (let index = (box.layers * rows * part) / parts; index < end; index++) {
    const out = field + 8 * columns * <usize>index;
    const layer = box.dimension == 2 ? 0 : index / rows + 1;
    const ghostLayer = box.dimension == 2 ? -1 : ghostOf(index / rows, box.layers);
    if (fresh) memory.fill(out, 0, 8 * columns);
    for (let image = 0; image < 4; image++) {
      const fromLayer = image & 2 ? ghostLayer : layer;
      const fromRow = image & 1 ? ghostOf(index % rows, rows) : (index % rows) + 1;
      if (fromLayer < 0 || fromRow < 0) continue;
      const first = box.paddedRow(fromLayer, fromRow);
      for (let grid = grids; grid < grids + <usize>count * apart; grid += apart) {
        if (narrow) foldRow<f32>(out, grid + 4 * first, columns);
        else foldRow<f64>(out, grid + 8 * first, columns);
      }
    }
  }
}

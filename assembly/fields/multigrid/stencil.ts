// The 5- and 7-point operator A x = −∇·(a∇x) on a periodic grid, two cells of a row at a time.
// One loop serves every use of it: `use` and `layered` are constants once it is inlined.
import { laneSum, lowLanes, mulAdd, splat, straddle } from "../../math/simd";
import { bytesOf, get, put } from "../../memory";
import { Level, after, before } from "./level";

const enum Use {
  Apply,
  Residual,
  FieldResidual,
  Relax,
  InvertDiagonal,
}

/** One face's term. Differences keep A·constant at exactly 0, however large the conductance. */
@inline function faceTerm(use: Use, conductance: v128, centre: v128, neighbour: v128): v128 {
  if (use == Use.InvertDiagonal) return conductance;
  if (use == Use.Relax) return f64x2.mul(conductance, neighbour);
  return f64x2.mul(conductance, f64x2.sub(centre, neighbour));
}

/** The terms of the two faces along the row. */
@inline function rowTerms(
  use: Use,
  previousFaces: v128,
  faces: v128,
  left: v128,
  centre: v128,
  right: v128,
): v128 {
  return f64x2.add(
    faceTerm(use, straddle(previousFaces, faces), centre, left),
    faceTerm(use, faces, centre, right),
  );
}

/** The terms of the two faces along an axis that crosses the rows. */
@inline function crossTerms(
  use: Use,
  faces: usize,
  x: usize,
  centre: v128,
  at: usize,
  down: usize,
  up: usize,
): v128 {
  return f64x2.add(
    faceTerm(use, v128.load(faces + at + down), centre, v128.load(x + at + down)),
    faceTerm(use, v128.load(faces + at), centre, v128.load(x + at + up)),
  );
}

/** What a pair of cells receives, from the sum of its faces' terms, its source and its diagonal. */
@inline function outcome(
  use: Use,
  terms: v128,
  centre: v128,
  given: v128,
  own: v128,
  weight: v128,
): v128 {
  if (use == Use.InvertDiagonal) return f64x2.div(splat(1.0), f64x2.add(own, terms));
  if (use == Use.Apply) return mulAdd(own, centre, terms);
  if (use == Use.Residual) return f64x2.sub(given, mulAdd(own, centre, terms));
  if (use == Use.FieldResidual) return f64x2.sub(f64x2.sub(given, own), terms);
  const balanced = f64x2.mul(own, f64x2.add(given, terms));
  return mulAdd(weight, f64x2.sub(balanced, centre), centre);
}

/** Adds a pair of cells to the number that the pass returns. */
@inline function tally(use: Use, total: v128, products: v128): v128 {
  if (use == Use.InvertDiagonal) return f64x2.pmax(total, products);
  return use == Use.Apply || use == Use.Relax ? f64x2.add(total, products) : total;
}


@inline function sweep(
  use: Use,
  layered: bool,
  level: Level,
  out: usize,
  x: usize,
  source: usize,
  diagonal: usize,
  weight: f64,
  firstRow: i32,
  endRow: i32,
): v128 {
  const layerFaces = level.layerFaces;
  const rowFaces = level.rowFaces;
  const columnFaces = level.columnFaces;
  const weights = splat(weight);
  let total = splat(0.0);
  for (let index = firstRow; index < endRow; index++) {
    const layer = layered ? index / level.rows : 0;
    const row = index - layer * level.rows;
    const first = level.rowStart(layer, row);
    const last = first + ((<usize>(level.columns - 1)) << 3);
    const rowDown = level.rowStart(layer, before(row, level.rows)) - first;
    const rowUp = level.rowStart(layer, after(row, level.rows)) - first;
    const layerDown = level.rowStart(before(layer, level.layers), row) - first;
    const layerUp = level.rowStart(after(layer, level.layers), row) - first;
    let centre = v128.load(x + first);
    let left = straddle(v128.load64_splat(x + last), centre);
    let previousFaces = v128.load64_splat(columnFaces + last);
    // The row's last pair, or half a pair, has a turn of its own, so that the loop tests nothing.
    let at = first;
    if (at + 8 < last) {
      do {
        const next = v128.load(x + at, 16);
        const right = straddle(centre, next);
        const faces = v128.load(columnFaces + at);
        let terms = f64x2.add(
          rowTerms(use, previousFaces, faces, left, centre, right),
          crossTerms(use, rowFaces, x, centre, at, rowDown, rowUp),
        );
        if (layered) {
          terms = f64x2.add(terms, crossTerms(use, layerFaces, x, centre, at, layerDown, layerUp));
        }
        const given =
          use == Use.Apply || use == Use.InvertDiagonal ? terms : v128.load(source + at);
        const result = outcome(use, terms, centre, given, v128.load(diagonal + at), weights);
        v128.store(out + at, result);
        total = tally(use, total, f64x2.mul(result, use == Use.Apply ? centre : given));
        left = right;
        centre = next;
        previousFaces = faces;
      } while ((at += 16) + 8 < last);
    }
    const wrapped = v128.load64_splat(x + first);
    const right = at == last ? wrapped : straddle(centre, wrapped);
    let terms = f64x2.add(
      rowTerms(use, previousFaces, v128.load(columnFaces + at), left, centre, right),
      crossTerms(use, rowFaces, x, centre, at, rowDown, rowUp),
    );
    if (layered) {
      terms = f64x2.add(terms, crossTerms(use, layerFaces, x, centre, at, layerDown, layerUp));
    }
    const given = use == Use.Apply || use == Use.InvertDiagonal ? terms : v128.load(source + at);
    const result = outcome(use, terms, centre, given, v128.load(diagonal + at), weights);
    const products = f64x2.mul(result, use == Use.Apply ? centre : given);
    if (at == last) v128.store64_lane(out + at, result, 0);
    else v128.store(out + at, result);
    total = tally(use, total, at == last ? lowLanes(products, splat(0.0)) : products);
  }
  return total;
}


@inline function pass(
  use: Use,
  address: usize,
  out: usize,
  x: usize,
  source: usize,
  diagonal: usize,
  weight: f64,
  firstRow: i32,
  endRow: i32,
): v128 {
  const level = changetype<Level>(address);
  if (level.layers > 1)
    return sweep(use, true, level, out, x, source, diagonal, weight, firstRow, endRow);
  return sweep(use, false, level, out, x, source, diagonal, weight, firstRow, endRow);
}

/** out = (A + diagonal)·x. Returns x·out. */
export function multigridApply(
  level: usize,
  out: usize,
  x: usize,
  diagonal: usize,
  firstRow: i32,
  endRow: i32,
): f64 {
  return laneSum(pass(Use.Apply, level, out, x, 0, diagonal, 0.0, firstRow, endRow));
}

/** out = source − (A + diagonal)·x */
export function multigridResidual(
  level: usize,
  out: usize,
  x: usize,
  source: usize,
  diagonal: usize,
  firstRow: i32,
  endRow: i32,
): void {
  pass(Use.Residual, level, out, x, source, diagonal, 0.0, firstRow, endRow);
}

/** out = source − electrons − A·x */
export function multigridFieldResidual(
  level: usize,
  out: usize,
  x: usize,
  source: usize,
  electrons: usize,
  firstRow: i32,
  endRow: i32,
): void {
  pass(Use.FieldResidual, level, out, x, source, electrons, 0.0, firstRow, endRow);
}

/** One weighted Jacobi sweep from x to out. Returns source·out. */
export function multigridRelax(
  level: usize,
  out: usize,
  x: usize,
  source: usize,
  weight: f64,
  firstRow: i32,
  endRow: i32,
): f64 {
  const inverse = changetype<Level>(level).inverseDiagonal;
  return laneSum(pass(Use.Relax, level, out, x, source, inverse, weight, firstRow, endRow));
}

/**
 * Sets the level's inverse diagonal. Returns the largest share that the faces have in a cell's
 * diagonal, which bounds the convergence factor of Jacobi's method.
 */
export function multigridInvertDiagonal(
  level: usize,
  diagonal: usize,
  firstRow: i32,
  endRow: i32,
): f64 {
  const out = changetype<Level>(level).inverseDiagonal;
  const shares = pass(Use.InvertDiagonal, level, out, diagonal, 0, diagonal, 0.0, firstRow, endRow);
  return max(f64x2.extract_lane(shares, 0), f64x2.extract_lane(shares, 1));
}

function setFaces(
  faces: usize,
  lower: usize,
  upper: usize,
  count: i32,
  base: f64,
  slope: f64,
): void {
  const paired = bytesOf(count & ~1);
  if (paired > 0) {
    let at: usize = 0;
    do {
      const sum = f64x2.add(v128.load(lower + at), v128.load(upper + at));
      v128.store(faces + at, mulAdd(sum, splat(slope), splat(base)));
    } while ((at += 16) < paired);
  }
  if (count & 1)
    put(faces, count - 1, (get(lower, count - 1) + get(upper, count - 1)) * slope + base);
}

/**
 * Sets the faces between layers, rows or columns, for an `axis` of 0, 1 or 2, to
 * base + response·(the mean density of their two cells).
 */
export function multigridSetConductance(
  address: usize,
  axis: i32,
  density: usize,
  base: f64,
  response: f64,
  firstRow: i32,
  endRow: i32,
): void {
  const level = changetype<Level>(address);
  const columns = level.columns;
  const slope = 0.5 * response;
  for (let index = firstRow; index < endRow; index++) {
    const layer = index / level.rows;
    const row = index - layer * level.rows;
    const at = level.rowStart(layer, row);
    const own = density + at;
    if (axis == 0) {
      const upper = density + level.rowStart(after(layer, level.layers), row);
      setFaces(level.layerFaces + at, own, upper, columns, base, slope);
    } else if (axis == 1) {
      const upper = density + level.rowStart(layer, after(row, level.rows));
      setFaces(level.rowFaces + at, own, upper, columns, base, slope);
    } else {
      const last = bytesOf(columns - 1);
      setFaces(level.columnFaces + at, own, own + 8, columns - 1, base, slope);
      setFaces(level.columnFaces + at + last, own + last, own, 1, base, slope);
    }
  }
}

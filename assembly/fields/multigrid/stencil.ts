// The 5- and 7-point operator A x = −∇·(a∇x) on a periodic grid, two cells of a row at a time.
// One loop serves every use of it: `use` and `layered` are constants once it is inlined.
import { laneSum, mulAdd, splat } from "../../math/simd";
import { Level, after, before } from "./level";

const enum Use {
  Apply,
  Residual,
  FieldResidual,
  Relax,
  InvertDiagonal,
}

/** The high lane of `a` and the low lane of `b`: the pair that straddles the two. */
@inline function straddle(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 2);
}

/** One face's term. Differences keep A·constant at exactly 0, however large the conductance. */
@inline function faceTerm(use: Use, conductance: v128, centre: v128, neighbour: v128): v128 {
  if (use == Use.InvertDiagonal) return conductance;
  if (use == Use.Relax) return f64x2.mul(conductance, neighbour);
  return f64x2.mul(conductance, f64x2.sub(centre, neighbour));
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

/** What a pair of cells receives, given the sum of its faces' terms. */
@inline function outcome(
  use: Use,
  terms: v128,
  centre: v128,
  source: usize,
  diagonal: usize,
  weight: v128,
): v128 {
  const own = v128.load(diagonal);
  if (use == Use.InvertDiagonal) return f64x2.div(splat(1.0), f64x2.add(own, terms));
  if (use == Use.Apply) return mulAdd(own, centre, terms);
  const given = v128.load(source);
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
): v128 {
  const layerFaces = level.layerFaces;
  const rowFaces = level.rowFaces;
  const columnFaces = level.columnFaces;
  const weights = splat(weight);
  let total = splat(0.0);
  for (let layer = 0; layer < level.layers; layer++) {
    for (let row = 0; row < level.rows; row++) {
      const first = level.rowStart(layer, row);
      const last = first + ((<usize>(level.columns - 1)) << 3);
      const rowDown = level.rowStart(layer, before(row, level.rows)) - first;
      const rowUp = level.rowStart(layer, after(row, level.rows)) - first;
      const layerDown = level.rowStart(before(layer, level.layers), row) - first;
      const layerUp = level.rowStart(after(layer, level.layers), row) - first;
      let previous = v128.load64_splat(x + last);
      let previousFaces = v128.load64_splat(columnFaces + last);
      let inside = i64x2.splat(-1);
      let at = first;
      do {
        const centre = v128.load(x + at);
        const faces = v128.load(columnFaces + at);
        let right = v128.load(x + at, 8);
        if (at + 8 >= last) {
          const wrapped = v128.load64_splat(x + first);
          right = at == last ? wrapped : straddle(centre, wrapped);
          // A row of odd length ends in half a pair; the next row overwrites the 0 behind it.
          if (at == last) inside = i64x2(-1, 0);
        }
        let terms = f64x2.add(
          faceTerm(use, straddle(previousFaces, faces), centre, straddle(previous, centre)),
          faceTerm(use, faces, centre, right),
        );
        terms = f64x2.add(terms, crossTerms(use, rowFaces, x, centre, at, rowDown, rowUp));
        if (layered) {
          terms = f64x2.add(terms, crossTerms(use, layerFaces, x, centre, at, layerDown, layerUp));
        }
        const result = outcome(use, terms, centre, source + at, diagonal + at, weights);
        const factor =
          use == Use.Apply ? centre : use == Use.Relax ? v128.load(source + at) : terms;
        v128.store(out + at, v128.and(result, inside));
        total = tally(use, total, v128.and(f64x2.mul(result, factor), inside));
        previous = centre;
        previousFaces = faces;
        at += 16;
      } while (at <= last);
    }
  }
  return total;
}


@inline function pass(
  use: Use,
  level: Level,
  out: usize,
  x: usize,
  source: usize,
  diagonal: usize,
  weight: f64,
): v128 {
  if (level.layers > 1) return sweep(use, true, level, out, x, source, diagonal, weight);
  return sweep(use, false, level, out, x, source, diagonal, weight);
}

/** out = (A + diagonal)·x. Returns x·out. */
export function multigridApply(level: usize, out: usize, x: usize, diagonal: usize): f64 {
  return laneSum(pass(Use.Apply, changetype<Level>(level), out, x, 0, diagonal, 0.0));
}

/** out = source − (A + diagonal)·x */
export function multigridResidual(
  level: usize,
  out: usize,
  x: usize,
  source: usize,
  diagonal: usize,
): void {
  pass(Use.Residual, changetype<Level>(level), out, x, source, diagonal, 0.0);
}

/** out = source − electrons − A·x */
export function multigridFieldResidual(
  level: usize,
  out: usize,
  x: usize,
  source: usize,
  electrons: usize,
): void {
  pass(Use.FieldResidual, changetype<Level>(level), out, x, source, electrons, 0.0);
}

/** One weighted Jacobi sweep from x to out. Returns source·out. */
export function multigridRelax(
  level: usize,
  out: usize,
  x: usize,
  source: usize,
  weight: f64,
): f64 {
  const grid = changetype<Level>(level);
  return laneSum(pass(Use.Relax, grid, out, x, source, grid.inverseDiagonal, weight));
}

/**
 * Sets the level's inverse diagonal. Returns the largest share that the faces have in a cell's
 * diagonal, which bounds the convergence factor of Jacobi's method.
 */
export function multigridInvertDiagonal(level: usize, diagonal: usize): f64 {
  const grid = changetype<Level>(level);
  const shares = pass(Use.InvertDiagonal, grid, grid.inverseDiagonal, diagonal, 0, diagonal, 0.0);
  return max(f64x2.extract_lane(shares, 0), f64x2.extract_lane(shares, 1));
}


@inline function setFaces(
  faces: usize,
  lower: usize,
  upper: usize,
  bytes: usize,
  base: f64,
  slope: f64,
): void {
  let at: usize = 0;
  for (; at + 8 < bytes; at += 16) {
    const sum = f64x2.add(v128.load(lower + at), v128.load(upper + at));
    v128.store(faces + at, mulAdd(sum, splat(slope), splat(base)));
  }
  if (at < bytes)
    store<f64>(faces + at, (load<f64>(lower + at) + load<f64>(upper + at)) * slope + base);
}

/**
 * Sets the faces along one axis to base + response·(the mean density of their two cells). The
 * axis has `cells` cells that lie `stride` apart, in a grid of `size`.
 */
export function multigridSetConductance(
  faces: usize,
  density: usize,
  size: i32,
  cells: i32,
  stride: i32,
  base: f64,
  response: f64,
): void {
  const step = (<usize>stride) << 3;
  const inner = <usize>(cells - 1) * step;
  for (let at: usize = 0; at < (<usize>size) << 3; at += inner + step) {
    const first = density + at;
    setFaces(faces + at, first, first + step, inner, base, 0.5 * response);
    setFaces(faces + at + inner, first + inner, first, step, base, 0.5 * response);
  }
}

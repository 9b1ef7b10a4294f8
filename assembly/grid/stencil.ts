// Three-point stencils along one axis of a periodic grid. The grid is seen as `outer` blocks of
// `cells` layers of `inner` doubles. `out` must differ from the inputs.
import { bytesOf, get, put } from "../memory";
import { mulAdd, splat } from "../math/simd";

/** Stencil weights: of both neighbours, of the cell itself, and of the flux difference. */
let side: f64 = 0.0;
let centre: f64 = 0.0;
let slope: f64 = 0.0;

/** A run of cells whose neighbours lie at the byte offsets `before` and `after`. */
@inline function sweepRun(
  withFlux: bool,
  out: usize,
  values: usize,
  flux: usize,
  from: usize,
  to: usize,
  before: usize,
  after: usize,
): void {
  const sideWeight = splat(side);
  const centreWeight = splat(centre);
  const slopeWeight = splat(slope);
  const valuesBefore = values + before;
  const valuesAfter = values + after;
  const fluxBefore = flux + before;
  const fluxAfter = flux + after;
  let at = from;
  do {
    const neighbours = f64x2.add(v128.load(valuesBefore + at), v128.load(valuesAfter + at));
    let sum = mulAdd(neighbours, sideWeight, f64x2.mul(v128.load(values + at), centreWeight));
    if (withFlux) {
      const difference = f64x2.sub(v128.load(fluxAfter + at), v128.load(fluxBefore + at));
      sum = mulAdd(difference, slopeWeight, sum);
    }
    v128.store(out + at, sum);
  } while ((at += 16) < to);
}

/** Runs go upward in memory, so each mends the element by which the one before overran. */
@inline function sweep(
  withFlux: bool,
  out: usize,
  values: usize,
  flux: usize,
  outer: i32,
  cells: i32,
  inner: i32,
): void {
  const layer = bytesOf(inner);
  const span = layer * <usize>(cells - 1);
  for (let block = 0; block < outer; block++) {
    const first = <usize>block * (span + layer);
    const last = first + span;
    sweepRun(withFlux, out, values, flux, first, first + layer, span, layer);
    sweepRun(withFlux, out, values, flux, first + layer, last, -layer, layer);
    sweepRun(withFlux, out, values, flux, last, last + layer, -layer, -span);
  }
}

/** One pass of the (¼, ½, ¼) filter. */
export function smoothAxis(out: usize, values: usize, outer: i32, cells: i32, inner: i32): void {
  side = 0.25;
  centre = 0.5;
  sweep(false, out, values, 0, outer, cells, inner);
}

/** Mends that pass in the end cells of a line with ghost cells of `lowGhost` and `highGhost`. */
export function smoothEnds(
  out: usize,
  values: usize,
  cells: i32,
  lowGhost: f64,
  highGhost: f64,
): void {
  put(out, 0, 0.25 * (lowGhost + get(values, 1)) + 0.5 * get(values, 0));
  put(out, cells - 1, 0.25 * (highGhost + get(values, cells - 2)) + 0.5 * get(values, cells - 1));
}

/**
 * A conservative step with centred fluxes, for `ratio` = Δt/h. A `viscosity` of 1 is Lax–Friedrichs;
 * the largest Courant number instead is Rusanov.
 */
export function transportAxis(
  out: usize,
  values: usize,
  flux: usize,
  ratio: f64,
  viscosity: f64,
  outer: i32,
  cells: i32,
  inner: i32,
): void {
  side = 0.5 * viscosity;
  centre = 1.0 - viscosity;
  slope = -0.5 * ratio;
  sweep(true, out, values, flux, outer, cells, inner);
}

/** out = factor·(next − previous) */
export function differenceAxis(
  out: usize,
  values: usize,
  factor: f64,
  outer: i32,
  cells: i32,
  inner: i32,
): void {
  side = 0.0;
  centre = 0.0;
  slope = factor;
  sweep(true, out, values, values, outer, cells, inner);
}

// How particles and their grids lie in memory. Every helper takes the dimension as an argument
// that is a constant once inlined, so each kernel is compiled for 2D and for 3D.
//
// Particles come in pairs, one in each SIMD lane: positions by axis, velocities by axis, weights.
// The grids that they touch have one ghost cell on each side, so no stencil wraps.
import { ROUNDER, mulAdd, splat } from "../../math/simd";

/** One axis of the box, as src/particles/volume-store.ts writes it. */
@unmanaged
export class Axis {
  cells: f64;
  inverseCells: f64;
  /** The last position inside the box. */
  limit: f64;
  /** From one cell to the next, in the grid with ghosts. */
  stride: f64;
  /** The change of velocity per unit slope of the potential. */
  kick: f64;
  /** Added to positions by `volumeObserve`, and taken off velocities by `volumeStart`. */
  shift: f64;
}


@inline export function axisOf(box: usize, axis: i32): Axis {
  return changetype<Axis>(box + <usize>axis * offsetof<Axis>());
}


@inline export function pairBytes(dimension: i32): usize {
  return (<usize>(2 * dimension + 1)) << 4;
}

/** The address of one particle, to which the offsets below apply as they do to a pair. */
@inline export function particleAt(dimension: i32, particles: usize, index: i32): usize {
  return particles + <usize>(index >> 1) * pairBytes(dimension) + ((<usize>(index & 1)) << 3);
}


@inline export function positionAt(pair: usize, axis: i32): usize {
  return pair + ((<usize>axis) << 4);
}


@inline export function velocityAt(dimension: i32, pair: usize, axis: i32): usize {
  return pair + ((<usize>(dimension + axis)) << 4);
}


@inline export function weightAt(dimension: i32, pair: usize): usize {
  return pair + ((<usize>dimension) << 5);
}

/** Brings positions into the box from any distance. The clamp catches round-off, NaN and ∞. */
@inline export function wrap(position: v128, axis: Axis): v128 {
  const periods = f64x2.floor(f64x2.mul(position, splat(axis.inverseCells)));
  const inside = f64x2.sub(position, f64x2.mul(periods, splat(axis.cells)));
  return f64x2.pmin(f64x2.pmax(splat(0.0), inside), splat(axis.limit));
}

/** How far into its cell a position lies, from 0 to 1. */
@inline export function fraction(position: v128): v128 {
  return f64x2.sub(position, f64x2.floor(position));
}

/**
 * In 32-bit lanes 0 and 2, the index in a grid with ghosts of the lowest of the 3×3(×3) cells
 * around each particle. `layer` is ignored in 2D.
 */
@inline export function cornerIndex(
  dimension: i32,
  box: usize,
  layer: v128,
  row: v128,
  column: v128,
): v128 {
  const inRow = f64x2.add(f64x2.floor(column), splat(ROUNDER));
  const inLayer = mulAdd(f64x2.floor(row), splat(axisOf(box, dimension - 2).stride), inRow);
  if (dimension == 2) return inLayer;
  return mulAdd(f64x2.floor(layer), splat(axisOf(box, 0).stride), inLayer);
}

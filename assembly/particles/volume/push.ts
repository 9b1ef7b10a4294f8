// Kick and drift. The force is the gradient of the quadratic spline through the potential, which
// is continuous across cells: that of the linear shape jumps there, and the nearest has none.
import { prefetch } from "../../memory";
import { Box, axisOf, drifted } from "./box";
import { blockBytes, groupBytes, positionAt, velocityAt } from "./layout";
import { LOCATED_BYTES, locate } from "./located";
import { kickByPatches } from "./patches";
import { kickByStencil } from "./stencil";

/** Kicks a block of particles. Fetching the next meanwhile saves a tenth of a step. */
@inline export function kick<T>(dimension: i32, box: Box, block: usize, scratch: usize): void {
  locate<T>(dimension, box, block, scratch);
  const rowBytes = box.paddedRow(0, 1) * sizeof<T>();
  const layerBytes = box.paddedRow(1, 0) * sizeof<T>();
  const end = block + blockBytes<T>(dimension);
  let group = block;
  let located = scratch;
  do {
    prefetch(group + blockBytes<T>(dimension));
    if (dimension == 2) kickByPatches<T>(box, group, located);
    else kickByStencil<T>(box, group, located, scratch + LOCATED_BYTES, rowBytes, layerBytes);
    located += 16;
  } while ((group += groupBytes(dimension)) < end);
}


@inline function driftAlong<T>(dimension: i32, box: Box, block: usize, axis: i32): void {
  const along = axisOf<T>(box, axis);
  const limit = along.limit;
  const rounder = along.rounder;
  const fastest = along.fastest;
  const end = positionAt(block + blockBytes<T>(dimension), axis);
  let at = positionAt(block, axis);
  do {
    const position = v128.load(at);
    const velocity = v128.load(velocityAt(dimension, at, 0));
    v128.store(at, drifted<T>(position, velocity, along, limit, rounder, fastest));
  } while ((at += groupBytes(dimension)) < end);
}

/** Drifts a block. Short loops overlap their iterations better than one long one. */
@inline export function drift<T>(dimension: i32, box: Box, block: usize): void {
  for (let axis = 0; axis < dimension; axis++) driftAlong<T>(dimension, box, block, axis);
}

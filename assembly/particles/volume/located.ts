// The kick takes two loops over a block, since in one the chain from position to velocity is too
// long for iterations to overlap. The first leaves arrays in the part's scratch: the address in the
// box's table of the lowest corner of each particle's stencil, and the particle's fractions.
import { plus, times } from "../../math/lanes";
import { Box, axisOf, cornerOffsets, fraction } from "./box";
import { ARRAY, blockBytes, groupBytes, positionAt, velocityAt } from "./layout";

export const IN_ROW: usize = ARRAY;
export const IN_COLUMN: usize = 2 * ARRAY;
export const IN_LAYER: usize = 3 * ARRAY;
export const LOCATED_BYTES: usize = 4 * ARRAY;


@inline export function locate<T>(dimension: i32, box: Box, block: usize, scratch: usize): void {
  const table = i32x4.splat(<i32>box.table);
  const end = block + blockBytes<T>(dimension);
  let group = block;
  let located = scratch;
  do {
    const layer = v128.load(positionAt(group, 0));
    const row = v128.load(positionAt(group, dimension - 2));
    const column = v128.load(positionAt(group, dimension - 1));
    const corners = cornerOffsets<T>(dimension, box, layer, row, column);
    // A patch is eight numbers long.
    v128.store(located, i32x4.add(dimension == 2 ? i32x4.shl(corners, 3) : corners, table));
    v128.store(located, fraction<T>(row, axisOf<T>(box, dimension - 2)), IN_ROW);
    v128.store(located, fraction<T>(column, axisOf<T>(box, dimension - 1)), IN_COLUMN);
    if (dimension == 3) v128.store(located, fraction<T>(layer, axisOf<T>(box, 0)), IN_LAYER);
    located += 16;
  } while ((group += groupBytes(dimension)) < end);
}


@inline export function cornerOf<T>(located: usize, lane: i32): usize {
  // With a constant offset the load needs no addition.
  if (lane < 2) return lane == 0 ? load<u32>(located) : load<u32>(located, sizeof<T>());
  return lane == 2 ? load<u32>(located, 8) : load<u32>(located, 12);
}


@inline export function kickAlong<T>(
  dimension: i32,
  box: Box,
  group: usize,
  axis: i32,
  slope: v128,
): void {
  const velocity = velocityAt(dimension, group, axis);
  v128.store(velocity, plus<T>(v128.load(velocity), times<T>(slope, axisOf<T>(box, axis).kick)));
}

// How particles lie in memory. They come in groups, one particle in each SIMD lane: positions by
// axis, velocities by axis, weights. The dimension and the precision are constants once a helper is
// inlined, so each kernel is compiled for each.

/** The loops take this many particles at a time. Those that fill up the last block weigh nothing. */
export const BLOCK: i32 = 256;

/** The bytes of an array in a part's scratch, with a number for each particle of a block. */
export const ARRAY: usize = 8 * BLOCK + 64;


@inline export function groupBytes(dimension: i32): usize {
  return (<usize>(2 * dimension + 1)) << 4;
}


@inline export function blockBytes<T>(dimension: i32): usize {
  return <usize>(BLOCK * (2 * dimension + 1)) * sizeof<T>();
}

/** The address of one particle, to which the offsets below apply as they do to a group. */
@inline export function particleAt<T>(dimension: i32, particles: usize, index: i32): usize {
  const inLanes = <usize>index * sizeof<T>();
  return particles + (inLanes >> 4) * groupBytes(dimension) + (inLanes & 15);
}


@inline export function positionAt(group: usize, axis: i32): usize {
  return group + ((<usize>axis) << 4);
}


@inline export function velocityAt(dimension: i32, group: usize, axis: i32): usize {
  return group + ((<usize>(dimension + axis)) << 4);
}


@inline export function weightAt(dimension: i32, group: usize): usize {
  return group + ((<usize>dimension) << 5);
}

// Sorting by tile, in place: a copy of the particles would double a run's memory.
import { isSingle } from "../../math/lanes";
import { Box, axisOf } from "./box";
import { particleAt, positionAt } from "./layout";

/** Per tile, the places of its next unsorted particle and of its end. */
@unmanaged
class Tile {
  next: i32;
  end: i32;
}


@inline function tileAt(tiles: usize, index: i32): Tile {
  return changetype<Tile>(tiles + <usize>index * offsetof<Tile>());
}


@inline function cellOf<T>(box: Box, particle: usize, axis: i32): i32 {
  const at = positionAt(particle, axis);
  return isSingle<T>() ? load<i32>(at) >> axisOf<T>(box, axis).fractionBits : <i32>load<f64>(at);
}


@inline function tilesAlong(box: Box, axis: i32, widthBits: i32): i32 {
  return ((axisOf<f64>(box, axis).cells - 1) >> widthBits) + 1;
}


@inline function tileOf<T>(box: Box, particle: usize, widthBits: i32, across: i32, deep: i32): i32 {
  const index =
    (cellOf<T>(box, particle, 0) >> widthBits) * across +
    (cellOf<T>(box, particle, 1) >> widthBits);
  return box.dimension == 2 ? index : index * deep + (cellOf<T>(box, particle, 2) >> widthBits);
}

/** Bits is an integer as wide as a stored number. */
@inline function swap<Bits>(dimension: i32, one: usize, other: usize): void {
  for (let quantity = 0; quantity <= 2 * dimension; quantity++, one += 16, other += 16) {
    const value = load<Bits>(one);
    store<Bits>(one, load<Bits>(other));
    store<Bits>(other, value);
  }
}

function sort<T, Bits>(box: Box, particles: usize, count: i32, tiles: usize, widthBits: i32): void {
  const dimension = box.dimension;
  const across = tilesAlong(box, 1, widthBits);
  const deep = dimension == 2 ? 1 : tilesAlong(box, 2, widthBits);
  const tileCount = tilesAlong(box, 0, widthBits) * across * deep;
  memory.fill(tiles, 0, <usize>tileCount * offsetof<Tile>());
  for (let i = 0; i < count; i++) {
    const particle = particleAt<T>(dimension, particles, i);
    tileAt(tiles, tileOf<T>(box, particle, widthBits, across, deep)).end++;
  }
  for (let index = 0, start = 0; index < tileCount; index++) {
    const tile = tileAt(tiles, index);
    tile.next = start;
    start += tile.end;
    tile.end = start;
  }
  // Each swap settles one particle. Moving on, instead of following the one that came back,
  // lets the cache misses overlap; a tile is swept until nothing in it is left unsettled.
  for (let index = 0; index < tileCount; index++) {
    const tile = tileAt(tiles, index);
    while (tile.next < tile.end) {
      for (let i = tile.next; i < tile.end; i++) {
        const particle = particleAt<T>(dimension, particles, i);
        const home = tileAt(tiles, tileOf<T>(box, particle, widthBits, across, deep));
        swap<Bits>(dimension, particle, particleAt<T>(dimension, particles, home.next++));
      }
    }
  }
}

/** Orders the particles by tiles that are 2^widthBits cells wide. `tiles` has 8 bytes for each. */
export function volumeSort(
  address: usize,
  particles: usize,
  count: i32,
  tiles: usize,
  widthBits: i32,
): void {
  const box = changetype<Box>(address);
  if (box.single) sort<f32, u32>(box, particles, count, tiles, widthBits);
  else sort<f64, u64>(box, particles, count, tiles, widthBits);
}

function scatter<T>(box: Box, particles: usize, count: i32, reach: i32): f64 {
  const stride = 2 * max(1, count >> 10);
  let sampled = 0;
  let scattered = 0;
  for (let i = 0; i + 1 < count; i += stride, sampled++) {
    const one = particleAt<T>(box.dimension, particles, i);
    let farthest = 0;
    for (let axis = 0; axis < box.dimension; axis++) {
      const apart = abs(cellOf<T>(box, one, axis) - cellOf<T>(box, one + sizeof<T>(), axis));
      farthest = max(farthest, min(apart, axisOf<f64>(box, axis).cells - apart));
    }
    if (farthest > reach) scattered++;
  }
  return <f64>scattered / <f64>max(1, sampled);
}

/** The share of a sample of neighbours in memory that lie more than `reach` cells apart on some axis. */
export function volumeScatter(address: usize, particles: usize, count: i32, reach: i32): f64 {
  const box = changetype<Box>(address);
  if (box.single) return scatter<f32>(box, particles, count, reach);
  return scatter<f64>(box, particles, count, reach);
}

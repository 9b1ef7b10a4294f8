// Sorting by tile, in place: a copy of the particles would double a run's memory.
import { axisOf, particleAt, positionAt } from "./layout";

/** Per tile, the places of its next unsorted particle and of its end. */
@unmanaged
class Tile {
  next: i32;
  end: i32;
}


@inline function tileAt(tiles: usize, index: i32): Tile {
  return changetype<Tile>(tiles + <usize>index * offsetof<Tile>());
}


@inline function tileAlong(particle: usize, axis: i32, widthBits: i32): i32 {
  return (<i32>load<f64>(positionAt(particle, axis))) >> widthBits;
}


@inline function tileOf(
  dimension: i32,
  particle: usize,
  widthBits: i32,
  across: i32,
  deep: i32,
): i32 {
  const index = tileAlong(particle, 0, widthBits) * across + tileAlong(particle, 1, widthBits);
  return dimension == 2 ? index : index * deep + tileAlong(particle, 2, widthBits);
}


@inline function swap(dimension: i32, one: usize, other: usize): void {
  for (let quantity = 0; quantity <= 2 * dimension; quantity++, one += 16, other += 16) {
    const value = load<f64>(one);
    store<f64>(one, load<f64>(other));
    store<f64>(other, value);
  }
}


@inline function tilesAlong(box: usize, axis: i32, widthBits: i32): i32 {
  return ((<i32>axisOf(box, axis).cells - 1) >> widthBits) + 1;
}

/** Orders the particles by tiles that are 2^widthBits cells wide. `tiles` has 8 bytes for each. */
export function volumeSort(
  dimension: i32,
  box: usize,
  particles: usize,
  count: i32,
  tiles: usize,
  widthBits: i32,
): void {
  const across = tilesAlong(box, 1, widthBits);
  const deep = dimension == 2 ? 1 : tilesAlong(box, 2, widthBits);
  const tileCount = tilesAlong(box, 0, widthBits) * across * deep;
  memory.fill(tiles, 0, <usize>tileCount * offsetof<Tile>());
  for (let i = 0; i < count; i++) {
    const particle = particleAt(dimension, particles, i);
    tileAt(tiles, tileOf(dimension, particle, widthBits, across, deep)).end++;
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
        const particle = particleAt(dimension, particles, i);
        const home = tileAt(tiles, tileOf(dimension, particle, widthBits, across, deep));
        swap(dimension, particle, particleAt(dimension, particles, home.next++));
      }
    }
  }
}

/** The share of a sample of pairs whose two particles are more than `reach` apart on some axis. */
export function volumeScatter(
  dimension: i32,
  box: usize,
  particles: usize,
  count: i32,
  reach: f64,
): f64 {
  const stride = 2 * max(1, count >> 10);
  let sampled = 0;
  let scattered = 0;
  for (let i = 0; i + 1 < count; i += stride, sampled++) {
    const pair = particleAt(dimension, particles, i);
    let farthest = 0.0;
    for (let axis = 0; axis < dimension; axis++) {
      const apart = abs(load<f64>(positionAt(pair, axis)) - load<f64>(positionAt(pair, axis), 8));
      farthest = max(farthest, min(apart, axisOf(box, axis).cells - apart));
    }
    if (farthest > reach) scattered++;
  }
  return <f64>scattered / <f64>max(1, sampled);
}

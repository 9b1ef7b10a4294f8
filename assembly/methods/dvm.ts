// The discrete-velocity Vlasov solver: finite volumes in x and v, with limited linear slopes.
// f is stored by cell, in rows of `speeds` values with a spare element on either side.
import { add, bytesOf, get, periodic, put } from "../memory";
import { laneSum, mulAdd, splat } from "../math/simd";

/** The variance of the cosine kernel, over the square of its half-width: ⅓ − 2/π². */
const COSINE_VARIANCE: f64 = 1.0 / 3.0 - 2.0 / (Math.PI * Math.PI);
/** A background this faint keeps the tails of f clear of subnormal numbers, which are slow. */
const BACKGROUND: f64 = 1e-150;

/** The row of cell `j`. */
@inline function rowOf(f: usize, j: i32, speeds: i32): usize {
  return f + bytesOf(j * (speeds + 2) + 1);
}

/**
 * Adds ions to one cell: a Maxwellian if the grid resolves it, or else the cosine kernel, at least
 * `kernelWidth` wide. Returns the larger value at the ends of the grid, over the peak's.
 */
export function addIonsToCell(
  f: usize,
  scratch: usize,
  velocities: usize,
  speeds: i32,
  j: i32,
  density: f64,
  flow: f64,
  temperature: f64,
  kernelWidth: f64,
): f64 {
  const spacing = get(velocities, 1) - get(velocities, 0);
  const halfWidth = max(kernelWidth, sqrt(max(temperature, 0.0) / COSINE_VARIANCE));
  let total = 0.0;
  for (let k = 0; k < speeds; k++) {
    const relative = get(velocities, k) - flow;
    let value = 0.0;
    if (temperature >= spacing * spacing)
      value = Math.exp((-0.5 * relative * relative) / temperature);
    else if (abs(relative) < halfWidth)
      value = 0.5 + 0.5 * Math.cos((Math.PI * relative) / halfWidth);
    put(scratch, k, value);
    total += value;
  }
  if (total < 0.1) return 1.0;
  const row = rowOf(f, j, speeds);
  for (let k = 0; k < speeds; k++) add(row, k, (density * get(scratch, k)) / total + BACKGROUND);
  return max(get(scratch, 0), get(scratch, speeds - 1));
}

/** The monotonised central slope. */
@inline function limitedSlope(before: v128, own: v128, after: v128): v128 {
  const left = f64x2.sub(own, before);
  const right = f64x2.sub(after, own);
  const central = f64x2.mul(f64x2.add(left, right), splat(0.5));
  const lower = f64x2.pmin(f64x2.mul(f64x2.pmax(left, right), splat(2.0)), splat(0.0));
  const upper = f64x2.pmax(f64x2.mul(f64x2.pmin(left, right), splat(2.0)), splat(0.0));
  return f64x2.pmax(lower, f64x2.pmin(upper, central));
}

/** What leaves a cell through its downwind face in a step, for a Courant number within ±1. */
@inline function outflow(before: v128, own: v128, after: v128, courant: v128): v128 {
  const size = f64x2.abs(courant);
  const reach = f64x2.mul(f64x2.mul(courant, f64x2.sub(splat(1.0), size)), splat(0.5));
  return mulAdd(limitedSlope(before, own, after), reach, f64x2.mul(own, size));
}

/** Free flight for one step, with `ratio` = Δt/h. `leaving` is scratch of the size of f. */
export function streamInSpace(
  f: usize,
  leaving: usize,
  velocities: usize,
  ratio: f64,
  cells: i32,
  speeds: i32,
): void {
  for (let j = 0; j < cells; j++) {
    const before = rowOf(f, periodic(j - 1, cells), speeds);
    const own = rowOf(f, j, speeds);
    const after = rowOf(f, periodic(j + 1, cells), speeds);
    const out = rowOf(leaving, j, speeds);
    let at: usize = 0;
    do {
      const courant = f64x2.mul(v128.load(velocities + at), splat(ratio));
      v128.store(
        out + at,
        outflow(v128.load(before + at), v128.load(own + at), v128.load(after + at), courant),
      );
    } while ((at += 16) < bytesOf(speeds));
  }
  for (let j = 0; j < cells; j++) {
    const fromLeft = rowOf(leaving, periodic(j - 1, cells), speeds);
    const lost = rowOf(leaving, j, speeds);
    const fromRight = rowOf(leaving, periodic(j + 1, cells), speeds);
    const own = rowOf(f, j, speeds);
    let at: usize = 0;
    do {
      const rightward = f64x2.gt(v128.load(velocities + at), splat(0.0));
      const gained = v128.bitselect(v128.load(fromLeft + at), v128.load(fromRight + at), rightward);
      v128.store(own + at, f64x2.add(f64x2.sub(v128.load(own + at), v128.load(lost + at)), gained));
    } while ((at += 16) < bytesOf(speeds));
  }
}

/** Shifts one row by `courant` velocity cells, at most one. The ends of the grid are walls. */
function shiftRow(row: usize, leaving: usize, courant: f64, speeds: i32): void {
  put(row, -1, get(row, 0));
  put(row, speeds, get(row, speeds - 1));
  let at: usize = 0;
  do {
    const here = row + at;
    v128.store(
      leaving + at,
      outflow(v128.load(here - 8), v128.load(here), v128.load(here + 8), splat(courant)),
    );
  } while ((at += 16) < bytesOf(speeds));
  put(leaving, -1, 0.0);
  put(leaving, speeds, 0.0);
  put(leaving, courant > 0.0 ? speeds - 1 : 0, 0.0);
  const upwind = courant > 0.0 ? leaving - 8 : leaving + 8;
  for (at = 0; at < bytesOf(speeds); at += 16) {
    const kept = f64x2.sub(v128.load(row + at), v128.load(leaving + at));
    v128.store(row + at, f64x2.add(kept, v128.load(upwind + at)));
  }
  put(row, speeds, 0.0);
}

/** Shifts each cell's row by its `courants` entry, in as many substeps as stability needs. */
export function accelerateRows(
  f: usize,
  leaving: usize,
  courants: usize,
  cells: i32,
  speeds: i32,
): void {
  for (let j = 0; j < cells; j++) {
    const substeps = <i32>ceil(abs(get(courants, j)));
    for (let i = 0; i < substeps; i++) {
      shiftRow(rowOf(f, j, speeds), leaving + 8, get(courants, j) / substeps, speeds);
    }
  }
}

/** Sets n, J and S, and returns the sum of f over both ends of the velocity grid. */
export function takeMoments(
  f: usize,
  velocities: usize,
  density: usize,
  current: usize,
  stress: usize,
  cells: i32,
  speeds: i32,
): f64 {
  let atWalls = 0.0;
  for (let j = 0; j < cells; j++) {
    const row = rowOf(f, j, speeds);
    put(row, speeds, 0.0);
    let zeroth = splat(0.0);
    let first = splat(0.0);
    let second = splat(0.0);
    for (let at: usize = 0; at < bytesOf(speeds); at += 16) {
      const velocity = v128.load(velocities + at);
      const flux = f64x2.mul(v128.load(row + at), velocity);
      zeroth = f64x2.add(zeroth, v128.load(row + at));
      first = f64x2.add(first, flux);
      second = mulAdd(flux, velocity, second);
    }
    put(density, j, laneSum(zeroth));
    put(current, j, laneSum(first));
    put(stress, j, laneSum(second));
    atWalls += get(row, 0) + get(row, speeds - 1);
  }
  return atWalls;
}

/** The address of cell j's row, which holds the density at each velocity. */
export function velocityRow(f: usize, j: i32, speeds: i32): usize {
  return rowOf(f, j, speeds);
}

// What the host calls on a swarm, which it knows by address.
import { bytesOf, get, put } from "../memory";
import { splat } from "../simd-math";
import { collect } from "./power-sums";
import { toFixedPoint } from "./single";
import { advanceBlocks, pairDeposit } from "./step";
import { BLOCK, Swarm, wrap } from "./swarm";
import { VIEW_POSITION, VIEW_VELOCITY, VIEW_WEIGHT, viewBlock } from "./view";

export function swarmBytes(): usize {
  return offsetof<Swarm>();
}

/**
 * Sets up an empty swarm. `tables` is 192 zeroed bytes for each of `cells` + 2 rows; the particle
 * arrays are zeroed too, so that the lanes past the last particle weigh nothing.
 */
export function initSwarm(
  address: usize,
  cells: i32,
  order: i32,
  single: bool,
  tables: usize,
  position: usize,
  velocity: usize,
  weight: usize,
): void {
  const swarm = changetype<Swarm>(address);
  swarm.position = position;
  swarm.velocity = velocity;
  swarm.weight = weight;
  swarm.cells = cells;
  swarm.order = order;
  // The period stays within 2³⁰, so that a saturated move always lands outside it.
  swarm.fractionBits = single ? clz(cells - 1) - 2 : 0;
  swarm.kicks = tables;
  swarm.sums = tables + swarm.plane;
  swarm.narrowKicks = tables + 4 * swarm.plane;
  swarm.narrowSums = swarm.narrowKicks + swarm.plane / 2;
}

/** Stores particle `index`, whose position is relative to the swarm's origin. */
@inline function place(swarm: Swarm, index: i32, position: f64, velocity: f64): void {
  if (swarm.fractionBits > 0) {
    store<i32>(swarm.position + 4 * <usize>index, toFixedPoint(swarm, position));
    store<f32>(swarm.velocity + 4 * <usize>index, <f32>velocity);
  } else {
    const inside = position >= 0.0 && position <= swarm.cells;
    put(
      swarm.position,
      index,
      inside ? position : f64x2.extract_lane(wrap(splat(position), splat(swarm.cells)), 0),
    );
    put(swarm.velocity, index, velocity);
  }
}

/** Adds the particles whose weight is not 0, and returns how many the swarm then holds. */
export function appendToSwarm(
  address: usize,
  position: usize,
  velocity: usize,
  weight: usize,
  count: i32,
): i32 {
  const swarm = changetype<Swarm>(address);
  const origin = swarm.origin;
  let index = swarm.count;
  for (let i = 0; i < count; i++) {
    if (get(weight, i) == 0.0) continue;
    place(swarm, index, get(position, i) - origin, get(velocity, i));
    if (swarm.fractionBits > 0) store<f32>(swarm.weight + 4 * <usize>index, <f32>get(weight, i));
    else put(swarm.weight, index, get(weight, i));
    index++;
  }
  swarm.count = index;
  return index;
}

/** Takes `frame` off every velocity, then drifts for `lead` steps. */
export function startSwarm(address: usize, frame: f64, lead: f64): void {
  const swarm = changetype<Swarm>(address);
  for (let first = 0; first < swarm.count; first += BLOCK) {
    const count = viewBlock(swarm, first, -lead, -lead * frame);
    for (let i = 0; i < count; i++) {
      place(swarm, first + i, get(VIEW_POSITION, i), get(VIEW_VELOCITY, i) - frame);
    }
  }
}

/** One step by the tabulated kick. It deposits J and S too, unless their address is 0. */
export function advanceSwarm(address: usize, density: usize, current: usize, stress: usize): void {
  const swarm = changetype<Swarm>(address);
  advanceBlocks(swarm, current != 0);
  collect(swarm, density, current, stress);
}

/** Deposits without moving anything, as `viewBlock` sees the particles. */
export function depositSwarm(
  address: usize,
  lag: f64,
  shift: f64,
  density: usize,
  current: usize,
  stress: usize,
): void {
  const swarm = changetype<Swarm>(address);
  for (let first = 0; first < swarm.count; first += BLOCK) {
    const bytes = bytesOf(viewBlock(swarm, first, lag, shift));
    pairDeposit(swarm, current != 0)(swarm, VIEW_POSITION, VIEW_VELOCITY, VIEW_WEIGHT, bytes);
  }
  collect(swarm, density, current, stress);
}

/** The particles in a block of the view. */
export function swarmBlock(): i32 {
  return BLOCK;
}

/** Copies out the block that starts at particle `first`, with true positions; returns its size. */
export function readSwarm(
  address: usize,
  first: i32,
  lag: f64,
  shift: f64,
  position: usize,
  velocity: usize,
  weight: usize,
): i32 {
  const swarm = changetype<Swarm>(address);
  const count = viewBlock(swarm, first, lag, shift + swarm.origin);
  for (let i = 0; i < count; i++) {
    put(position, i, get(VIEW_POSITION, i) < swarm.cells ? get(VIEW_POSITION, i) : 0.0);
  }
  memory.copy(velocity, VIEW_VELOCITY, bytesOf(count));
  memory.copy(weight, VIEW_WEIGHT, bytesOf(count));
  return count;
}

// What the host calls on a swarm, which it knows by address.
import { firstOutside } from "../arrays";
import { bytesOf, get, put } from "../memory";
import { collect } from "./power-sums";
import { advanceBlocks, pairDeposit } from "./step";
import { BLOCK, Swarm } from "./swarm";
import { storeBlock, VIEW_POSITION, VIEW_VELOCITY, VIEW_WEIGHT, viewBlock } from "./view";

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

/** Adds the particles whose weight is not 0, and returns how many the swarm then holds. */
export function appendToSwarm(
  address: usize,
  position: usize,
  velocity: usize,
  weight: usize,
  count: i32,
): i32 {
  const swarm = changetype<Swarm>(address);
  let kept = count;
  if (firstOutside(weight, f64.MIN_VALUE, Infinity, count) >= 0) {
    kept = 0;
    for (let i = 0; i < count; i++) {
      put(position, kept, get(position, i));
      put(velocity, kept, get(velocity, i));
      put(weight, kept, get(weight, i));
      if (get(weight, i) != 0.0) kept++;
    }
  }
  if (kept > 0)
    storeBlock(swarm, swarm.count, position, velocity, weight, kept, -swarm.origin, 0.0);
  swarm.count += kept;
  return swarm.count;
}

/** Takes `frame` off every velocity, then drifts for `lead` steps. */
export function startSwarm(address: usize, frame: f64, lead: f64): void {
  const swarm = changetype<Swarm>(address);
  for (let first = 0; first < swarm.count; first += BLOCK) {
    const count = viewBlock(swarm, first, -lead, -lead * frame);
    storeBlock(swarm, first, VIEW_POSITION, VIEW_VELOCITY, VIEW_WEIGHT, count, 0.0, -frame);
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

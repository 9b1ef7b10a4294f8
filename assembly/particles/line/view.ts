// Moves blocks of particles between the store's own format and plain doubles.
import { bytesOf, get, put } from "../../memory";
import { mulAdd, ROUNDER, splat } from "../../math/simd";
import { unitOf } from "./single";
import { BLOCK, confine, LineStore, TRANSVERSE } from "./store";

/** Copies `count` particles from `first` on into the view, as doubles. */
function widen(line: LineStore, first: i32, count: i32): void {
  const positions = line.at(first);
  const velocities = positions + line.stride;
  const weights = velocities + line.stride;
  const view = line.view;
  if (line.fractionBits == 0) {
    const bytes = bytesOf(count + (count & 1));
    memory.copy(view, positions, bytes);
    memory.copy(line.viewVelocity, velocities, bytes);
    memory.copy(line.viewWeight, weights, bytes);
    return;
  }
  const perPosition = splat(1.0 / unitOf(line));
  let at: usize = 0;
  do {
    const narrow = at >> 1;
    v128.store(
      view + at,
      f64x2.mul(f64x2.convert_low_i32x4_s(v128.load_zero<u64>(positions + narrow)), perPosition),
    );
    v128.store(
      line.viewVelocity + at,
      f64x2.promote_low_f32x4(v128.load_zero<u64>(velocities + narrow)),
    );
    v128.store(
      line.viewWeight + at,
      f64x2.promote_low_f32x4(v128.load_zero<u64>(weights + narrow)),
    );
  } while ((at += 16) < bytesOf(count));
}

/** Looking back past an end, a particle is yet to be reflected, or yet to enter. */
function lookBackPastEnd(line: LineStore, i: i32): void {
  const position = get(line.view, i);
  const low = position < line.lowest;
  if (!low && position <= line.highest) return;
  if (low ? line.lowMirror : line.highMirror) {
    put(line.view, i, 2.0 * (low ? line.lowest : line.highest) - position);
    put(line.viewVelocity, i, -get(line.viewVelocity, i));
  } else put(line.viewWeight, i, 0.0);
}

/**
 * Fills the view with the block that starts at particle `first`, placed at its stored position
 * − lag·velocity + shift and confined, with one `component` of its velocity. Returns its size.
 */
export function viewBlock(
  line: LineStore,
  first: i32,
  lag: f64,
  shift: f64,
  component: i32 = 0,
): i32 {
  const count = min(BLOCK, line.count - first);
  const view = line.view;
  widen(line, first, count);
  let at: usize = 0;
  do {
    const move = mulAdd(v128.load(line.viewVelocity + at), splat(-lag), splat(shift));
    let position = f64x2.add(v128.load(view + at), move);
    if (line.bounded && v128.any_true(f64x2.ne(confine(line, position), position))) {
      v128.store(view + at, position);
      lookBackPastEnd(line, <i32>(at >> 3));
      lookBackPastEnd(line, <i32>(at >> 3) + 1);
      position = v128.load(view + at);
    }
    v128.store(view + at, confine(line, position));
  } while ((at += 16) < bytesOf(count));
  for (let i = max(line.freshFrom - first, 0); i < count; i++)
    put(line.viewWeight, i, line.freshShare * get(line.viewWeight, i));
  const block = line.at(first);
  for (let i = 0; component > 0 && i < count; i++)
    put(line.viewVelocity, i, line.read(block + line.width * i, TRANSVERSE + component - 1));
  return count;
}

/**
 * Stores `count` particles from `first` on, within one chunk, with `shift` added to positions and
 * `boost` to velocities. An odd count stores one lane more.
 */
export function storeBlock(
  line: LineStore,
  first: i32,
  position: usize,
  velocity: usize,
  weight: usize,
  count: i32,
  shift: f64,
  boost: f64,
): void {
  const single = line.fractionBits > 0;
  const positions = line.at(first);
  const velocities = positions + line.stride;
  const weights = velocities + line.stride;
  const unit = splat(unitOf(line));
  let at: usize = 0;
  do {
    const x = confine(line, f64x2.add(v128.load(position + at), splat(shift)));
    const v = f64x2.add(v128.load(velocity + at), splat(boost));
    const w = v128.load(weight + at);
    if (single) {
      const fixed = mulAdd(x, unit, splat(ROUNDER));
      v128.store_lane<u64>(positions + (at >> 1), i32x4.shuffle(fixed, fixed, 0, 2, 0, 2), 0);
      v128.store_lane<u64>(velocities + (at >> 1), f32x4.demote_f64x2_zero(v), 0);
      v128.store_lane<u64>(weights + (at >> 1), f32x4.demote_f64x2_zero(w), 0);
    } else {
      v128.store(positions + at, x);
      v128.store(velocities + at, v);
      v128.store(weights + at, w);
    }
  } while ((at += 16) < bytesOf(count));
}

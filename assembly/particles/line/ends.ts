// Particles that pass an end. They are listed for the host, which reflects or absorbs them, and
// their places are filled from the back of the store.
import { get, put } from "../../memory";
import { LineStore, TRANSVERSE, VELOCITY, WEIGHT } from "./store";

/** An exit is its true position before the drift, its weight, three velocities, and its index. */
const EXIT_BYTES: usize = 48;

/** Drifts one particle for `steps`, or lists it and takes its weight. */
function settle(line: LineStore, index: i32, steps: f64): void {
  const at = line.at(index);
  const position = line.readPosition(at);
  const velocity = line.read(at, VELOCITY);
  const moved = position + steps * velocity;
  if (moved >= line.lowest && moved <= line.highest) {
    line.writePosition(at, moved);
    return;
  }
  const exit = line.exits + EXIT_BYTES * line.exitCount++;
  const across = line.quantities > TRANSVERSE;
  put(exit, 0, position + line.origin);
  put(exit, 1, line.read(at, WEIGHT));
  put(exit, 2, velocity);
  put(exit, 3, across ? line.read(at, TRANSVERSE) : 0.0);
  put(exit, 4, across ? line.read(at, TRANSVERSE + 1) : 0.0);
  put(exit, 5, index);
  line.write(at, WEIGHT, 0.0);
}

/** Ends the drift of the flagged vectors, in the block that starts at particle `first`. */
export function settleFlagged(line: LineStore, first: i32): void {
  const block = line.at(first);
  const shift: usize = line.fractionBits > 0 ? 2 : 3;
  for (let entry = line.flagged; entry < line.flaggedEnd; entry += 4) {
    const from = first + <i32>((load<usize>(entry) - block) >> shift);
    const to = min(from + (16 >> (<i32>shift)), line.count);
    for (let index = from; index < to; index++) settle(line, index, 1.0);
  }
}

/** Drifts for `steps` with no kick or deposit, from `start` on. Returns where the room ran out. */
export function lineDriftWithin(address: usize, start: i32, steps: f64): i32 {
  const line = changetype<LineStore>(address);
  let index = start;
  while (index < line.count && line.exitCount < line.exitRoom) settle(line, index++, steps);
  return index;
}

export function lineExitCount(address: usize): i32 {
  return changetype<LineStore>(address).exitCount;
}

/** Moves the list of exits to a place with room for more. */
export function setLineExits(address: usize, exits: usize, room: i32): void {
  const line = changetype<LineStore>(address);
  memory.copy(exits, line.exits, EXIT_BYTES * line.exitCount);
  line.exits = exits;
  line.exitRoom = room;
}

function swap(line: LineStore, a: usize, b: usize): void {
  for (let at: usize = 0; at < line.stride * line.quantities; at += line.stride) {
    if (line.fractionBits > 0) {
      const kept = load<u32>(a + at);
      store<u32>(a + at, load<u32>(b + at));
      store<u32>(b + at, kept);
    } else {
      const kept = load<u64>(a + at);
      store<u64>(a + at, load<u64>(b + at));
      store<u64>(b + at, kept);
    }
  }
}

/** Takes the listed particles out, and returns how many others there are. The list stays readable. */
export function lineRemoveExits(address: usize): i32 {
  const line = changetype<LineStore>(address);
  while (line.exitCount > 0) {
    const hole = <i32>get(line.exits + EXIT_BYTES * --line.exitCount, 5);
    swap(line, line.at(hole), line.at(--line.count));
  }
  line.clearLanes(line.count);
  return line.count;
}

/** Makes this a line with two ends. `flagged` has room for an address per pair of a block. */
export function setLineEnds(address: usize, low: bool, high: bool, flagged: usize): void {
  const line = changetype<LineStore>(address);
  line.bounded = true;
  line.lowMirror = low;
  line.highMirror = high;
  line.flagged = flagged;
}

/** The angle between a velocity and the normal, in degrees, from its energies across and along. */
export function angleFromNormal(across: f64, along: f64): f64 {
  return (180.0 / Math.PI) * Math.atan2(sqrt(across), sqrt(along));
}

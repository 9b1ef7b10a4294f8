// Collisions with a gas, by the null-collision method. Laid end to end, the steps of all particles
// make one line of time, on which candidates are a Poisson process: the cost follows their number,
// and a particle may have several in a step.
import { uniform } from "../math/random";
import { normal } from "../math/ziggurat";
import { add, get, prefetch, put } from "../memory";
import { kickAt } from "../particles/line/kick-table";
import { LineStore, TRANSVERSE, VELOCITY, WEIGHT } from "../particles/line/store";

/** Candidates are drawn and fetched this many at a time. */
const BATCH: i32 = 64;

/** The largest square of a speed, in cells per step. */
export function lineFastest(address: usize): f64 {
  const line = changetype<LineStore>(address);
  let fastest = 0.0;
  for (let index = 0; index < line.count; index++) {
    const at = line.at(index);
    const x = line.read(at, VELOCITY);
    const y = line.read(at, TRANSVERSE);
    const z = line.read(at, TRANSVERSE + 1);
    const square = x * x + y * y + z * z;
    if (square > fastest) fastest = square;
  }
  return fastest;
}

/** The process whose share of the cumulative rates holds `level`, or `processes` for none. */
@inline function chooseProcess(rates: usize, processes: i32, place: f64, level: f64): i32 {
  const below = <i32>place;
  const row = rates + ((<usize>(below * processes)) << 3);
  let process = 0;
  for (; process < processes; process++) {
    const rate = get(row, process);
    if (level < rate + (place - below) * (get(row, processes + process) - rate)) break;
  }
  return process;
}

/**
 * Draws the times of the candidates that follow `after`, to the first beyond the last particle at
 * most, and fetches their particles. Cache misses that follow each other so closely overlap; one
 * collision at a time, they cost about four times as much as its arithmetic.
 */
function drawBatch(line: LineStore, times: usize, after: f64, gap: f64): void {
  let count = 0;
  for (let time = after; count < BATCH; count++) {
    put(times, count, (time -= gap * Math.log(1.0 - uniform())));
    if (time >= line.count) break;
  }
  const stride = line.stride;
  for (let i = 0; i < count; i++) {
    const at = line.at(<i32>get(times, i));
    prefetch(at);
    prefetch(at + stride * VELOCITY);
    prefetch(at + stride * WEIGHT);
    prefetch(at + stride * TRANSVERSE);
    prefetch(at + stride * (TRANSVERSE + 1));
  }
}

/**
 * The collisions of one step, before its kick. Each takes the velocity at its own time in the step,
 * and leaves that which the whole kick makes right, so a drift in a field does not depend on νΔt.
 *
 * `rates` has `points` + 1 rows, even in √speed up to `topSpeed`, of cumulative rates per step, none
 * above `ceiling`. Bit p of `exchanges` tells that process p is an exchange. `gasShare` is the gas
 * atom's share of both masses. `tally` gains Σ w·Δ(v²), and keeps the largest relative speed.
 */
export function lineCollide(
  address: usize,
  rates: usize,
  processes: i32,
  points: i32,
  topSpeed: f64,
  ceiling: f64,
  exchanges: i32,
  gasSpeed: f64,
  gasShare: f64,
  normals: usize,
  tally: usize,
): void {
  const line = changetype<LineStore>(address);
  const gap = 1.0 / ceiling;
  const perSpeed = <f64>(points * points) / topSpeed;
  // The new ion of an exchange has the gas's temperature, whatever the two masses.
  const thermal = sqrt(gasShare / (1.0 - gasShare));
  let gained = 0.0;
  let fastest = get(tally, 1);
  const times = line.view;
  for (let time = 0.0, drawn = 0; ; drawn = (drawn + 1) % BATCH) {
    if (drawn == 0) drawBatch(line, times, time, gap);
    time = get(times, drawn);
    if (time >= line.count) break;
    const index = <i32>time;
    const at = line.at(index);
    const kicked = (time - index) * kickAt(line, line.readPosition(at));
    const x = line.read(at, VELOCITY);
    const y = line.read(at, TRANSVERSE);
    const z = line.read(at, TRANSVERSE + 1);
    const gasX = gasSpeed == 0.0 ? 0.0 : gasSpeed * normal(normals);
    const gasY = gasSpeed == 0.0 ? 0.0 : gasSpeed * normal(normals);
    const gasZ = gasSpeed == 0.0 ? 0.0 : gasSpeed * normal(normals);
    const alongX = x + kicked - gasX;
    const alongY = y - gasY;
    const alongZ = z - gasZ;
    const speed = sqrt(alongX * alongX + alongY * alongY + alongZ * alongZ);
    if (speed > fastest) fastest = speed;
    const place = min(sqrt(speed * perSpeed), points - 1e-9);
    const process = chooseProcess(rates, processes, place, ceiling * uniform());
    if (process == processes) continue;

    let newX = thermal * gasX - kicked;
    let newY = thermal * gasY;
    let newZ = thermal * gasZ;
    if (((exchanges >> process) & 1) == 0) {
      // An even direction, by Marsaglia's method.
      let a: f64, b: f64, square: f64;
      do {
        a = 2.0 * uniform() - 1.0;
        b = 2.0 * uniform() - 1.0;
        square = a * a + b * b;
      } while (square >= 1.0);
      const across = 2.0 * speed * sqrt(1.0 - square);
      newX = x + gasShare * (speed * (1.0 - 2.0 * square) - alongX);
      newY = y + gasShare * (across * a - alongY);
      newZ = z + gasShare * (across * b - alongZ);
    }
    line.write(at, VELOCITY, newX);
    line.write(at, TRANSVERSE, newY);
    line.write(at, TRANSVERSE + 1, newZ);
    const change = (newX - x) * (newX + x + 2.0 * kicked) + (newY * newY - y * y);
    gained += line.read(at, WEIGHT) * (change + (newZ * newZ - z * z));
  }
  add(tally, 0, gained);
  put(tally, 1, fastest);
}

// Random numbers by SplitMix64 (Steele, Lea and Flood): a scrambled counter, whose start is a hash
// of the stream's name. Runs draw far fewer than 2⁴⁰ numbers, so streams all but never overlap.
import { add, put } from "../memory";

const INCREMENT: u64 = 0x9e3779b97f4a7c15;
let counter: u64 = 0;

/** The finaliser of SplitMix64. */
@inline function scramble(input: u64): u64 {
  let bits = (input ^ (input >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}


@inline export function randomBits(): u64 {
  counter += INCREMENT;
  return scramble(counter);
}

/** Uniform on [0, 1). */
@inline export function uniform(): f64 {
  return reinterpret<f64>((randomBits() >> 12) | 0x3ff0000000000000) - 1.0;
}

export function selectStream(seed: f64, sample: f64, repetition: f64): void {
  counter = scramble(reinterpret<u64>(seed + 0.0) + INCREMENT);
  counter = scramble(counter + reinterpret<u64>(sample + 0.0) + INCREMENT);
  counter = scramble(counter + reinterpret<u64>(repetition + 0.0) + INCREMENT);
}

/** Leaves the run's stream, just selected, for that of one of its steps. */
export function selectStep(step: f64): void {
  counter = scramble(counter + reinterpret<u64>(step + 0.0) + INCREMENT);
}

/** Adds a number from [0, 1) to each element. */
export function addUniform(out: usize, count: i32): void {
  for (let i = 0; i < count; i++) add(out, i, uniform());
}

/** Standard normal numbers, by Marsaglia's polar method. */
export function fillNormal(out: usize, count: i32): void {
  for (let i = 0; i < count;) {
    const a = 2.0 * uniform() - 1.0;
    const b = 2.0 * uniform() - 1.0;
    const square = a * a + b * b;
    if (square >= 1.0 || square == 0.0) continue;
    const factor = sqrt((-2.0 * Math.log(square)) / square);
    put(out, i++, a * factor);
    put(out, i++, b * factor);
  }
}

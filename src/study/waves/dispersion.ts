// Roots of the kinetic dispersion relation of drifting Maxwellian ions with Boltzmann electrons:
// nₑ/Tₑ + ε²k² + Σ (q²n/T)(1 + ζZ(ζ)) = 0, with ζ = (ω/k − u)/√(2T/m).
import {
  type Complex,
  complex,
  exponential,
  minus,
  modulus,
  over,
  plus,
  scaled,
  times,
} from "../../math/complex.js";
import { exp } from "../../math/portable.js";
import type { Wave } from "./types.js";

export interface Beam {
  density: number;
  velocity: number;
  temperature: number;
  mass: number;
  charge: number;
}

export interface UniformPlasma {
  epsilon: number;
  electronTemperature: number;
  beams: Beam[];
}

const STEP = 0.5;
/** The positive nodes of the trapezoid rule and of the midpoint rule, as t² and 2t²e^(−t²)·h/√π. */
const RULES = [1, 0.5].map((offset) =>
  Array.from({ length: 13 }, (_, j) => {
    const square = (j + offset) * (j + offset) * STEP * STEP;
    return { square, weight: (2 * STEP * square * exp(-square)) / Math.sqrt(Math.PI) };
  }),
);

/**
 * 1 + ζZ(ζ) = ∫ t e^(−t²)/(t − ζ) dt/√π along Landau's contour. The trapezoid rule with the pole's
 * residue added is exact to round-off in the whole plane, and loses no digits at large ζ.
 */
export function maxwellianResponse(zeta: Complex): Complex {
  const place = Math.abs(zeta.re / STEP) % 1;
  const isNearNode = place < 0.25 || place > 0.75;
  const square = times(zeta, zeta);
  let sum = complex(0);
  for (const node of RULES[isNearNode ? 1 : 0])
    sum = plus(sum, over(complex(node.weight), complex(node.square - square.re, -square.im)));
  if (zeta.im > Math.PI / STEP || square.re > 700) return sum;
  const turn = exponential(times(complex(0, (-2 * Math.PI) / STEP), zeta));
  const residue = times(
    times(complex(0, 2 * Math.sqrt(Math.PI)), zeta),
    exponential(scaled(square, -1)),
  );
  return plus(sum, over(residue, plus(complex(1), scaled(turn, isNearNode ? 1 : -1))));
}

/** The ions' part of the relation, at the complex phase speed ω/k. */
function ionResponse(beams: Beam[], speed: Complex): Complex {
  return beams.reduce((sum, { density, velocity, temperature, mass, charge }) => {
    const relative = minus(speed, complex(velocity));
    const own =
      temperature > 0
        ? scaled(
            maxwellianResponse(scaled(relative, Math.sqrt(mass / (2 * temperature)))),
            1 / temperature,
          )
        : over(complex(-1 / mass), times(relative, relative));
    return plus(sum, scaled(own, charge * charge * density));
  }, complex(0));
}

/** The secant method, in steps of at most a third of `size`. */
function rootFrom(
  excess: (speed: Complex) => Complex,
  start: Complex,
  size: number,
): Complex | undefined {
  let [before, speed] = [plus(start, complex(0.01 * size, 0.003 * size)), start];
  let earlier = excess(before);
  for (let step = 0; step < 60; step++) {
    const value = excess(speed);
    if (modulus(value) < 1e-11) return speed;
    const move = over(times(value, minus(speed, before)), minus(value, earlier));
    if (!Number.isFinite(modulus(move))) return undefined;
    if (modulus(move) < 1e-14 * size) return modulus(value) < 1e-6 ? speed : undefined;
    [before, earlier] = [speed, value];
    speed = minus(speed, scaled(move, Math.min(1, (0.3 * size) / modulus(move))));
  }
  return undefined;
}

/** The roots near each beam's sound speeds, between beams and near `guess`; the least damped first. */
export function kineticRoots(plasma: UniformPlasma, k: number, guess?: Wave): Wave[] {
  const { epsilon, electronTemperature, beams } = plasma;
  const total = (part: (beam: Beam) => number): number =>
    beams.reduce((sum, beam) => sum + part(beam), 0);
  const screening =
    total(({ density, charge }) => density * charge) / electronTemperature +
    epsilon * epsilon * k * k;
  const soundSquared = ({ density, charge, mass }: Beam): number =>
    (charge * charge * density) / (mass * screening);
  const size = Math.sqrt(
    total(soundSquared) + Math.max(...beams.map(({ temperature, mass }) => temperature / mass)),
  );
  // The reciprocal has no poles at cold beams, but has one beside the root between two slow beams.
  const ratio = (speed: Complex): Complex => scaled(ionResponse(beams, speed), 1 / screening);
  const direct = (speed: Complex): Complex => plus(complex(1), ratio(speed));
  const reciprocal = (speed: Complex): Complex => plus(complex(1), over(complex(1), ratio(speed)));
  const found = beams.flatMap((beam, i) => {
    const heat = beam.temperature / beam.mass;
    const speeds = new Set(
      [soundSquared(beam), total(soundSquared)].map((square) => Math.sqrt(square + 3 * heat)),
    );
    const sound = [...speeds]
      .flatMap((speed) => [speed, -speed])
      .map((speed) =>
        rootFrom(reciprocal, complex(beam.velocity + speed, -0.2 * Math.sqrt(heat)), size),
      );
    const streaming = beams.slice(0, i).flatMap(({ velocity }) => {
      const gap = beam.velocity - velocity;
      if (gap === 0) return [];
      return [0.1, 0.5, 0.9].map((share) =>
        rootFrom(direct, complex(velocity + share * gap, 0.2 * Math.abs(gap)), Math.abs(gap) / 2),
      );
    });
    return [...sound, ...streaming];
  });
  if (guess) {
    const start = complex(guess.frequency / k, guess.growthRate / k);
    found.push(rootFrom(reciprocal, start, size / 10));
  }
  const tidy = (part: number): number => (Math.abs(part) < 1e-10 * size ? 0 : k * part);
  const roots = found
    .flatMap((root) => root ?? [])
    .map(({ re, im }) => ({ frequency: tidy(re), growthRate: tidy(im) }));
  const isTied = (a: Wave, b: Wave): boolean =>
    Math.abs(a.growthRate - b.growthRate) < 1e-9 * k * size;
  return roots.sort((a, b) =>
    isTied(a, b) ? b.frequency - a.frequency : b.growthRate - a.growthRate,
  );
}

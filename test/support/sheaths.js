// Scenarios with walls, and their answers by other methods.
const MIRROR = { kind: "mirror" };
export const FLOATING = { kind: "wall", floating: true };
export const ARGON = 72820.7;

/**
 * A cold, even source between a mirror and a floating wall in argon. At these rates the steady
 * electron density at the mirror is 1. From marching the plasma–sheath integral equation; the last
 * is Harrison and Thompson's closed form.
 */
export const TONKS_LANGMUIR = [
  { epsilon: 0.06311, rate: 0.7923, drop: 4.9118 },
  { epsilon: 0.01725, rate: 0.5797, drop: 5.2242 },
  { epsilon: 0.0039, rate: 0.5125, drop: 5.3474 },
  { epsilon: 0, rate: 0.487111, drop: 5.3982 },
];

/** The same at ε = 0, with Emmert's warm source. */
export const EMMERT = [
  { temperature: 0.5, rate: 0.70313 },
  { temperature: 2, rate: 1.17123 },
];

/** `drivenSheath`, by a separate implementation on 400 cells. */
export const RF_SHEATH = [
  { frequency: 5, meanEnergy: 17.1, energySpread: 5.48 },
  { frequency: 20, meanEnergy: 15.93, energySpread: 2.29 },
];

/** Of Ar⁺ in argon at 300 K, reduced, in cm²/(V s), by E/N in Td: Hornbeck (1951) and Beaty (1968). */
export const ARGON_MOBILITY = { 30: 1.47, 100: 1.27, 300: 0.95 };

export const line = (cells) => ({ length: 1, cells });

export function discharge(epsilon, source, cells, changes) {
  return {
    epsilon,
    endTime: 10,
    domain: line(cells),
    electrons: { massRatio: ARGON },
    boundaries: { xMin: MIRROR, xMax: FLOATING },
    ions: [{ density: 1 }],
    sources: [typeof source === "object" ? source : { rate: source }],
    ...changes,
  };
}

export const BEAM = { density: 1, velocity: 1.2 };

export function beam(epsilon, wall, cells, endTime, changes) {
  return {
    epsilon,
    endTime,
    domain: line(cells),
    boundaries: { xMin: { kind: "open", inflow: [BEAM] }, xMax: { kind: "wall", ...wall } },
    ions: [BEAM],
    ...changes,
  };
}

export function drivenSheath(frequency, cells, changes) {
  const potential = `-15 + 10*sin(2*pi*${frequency}*t)`;
  return beam(0.02, { potential }, cells, 5, { output: { average: { from: 4 } }, ...changes });
}

export function plasmaAtRest(epsilon, potential, cells, changes) {
  return {
    epsilon,
    endTime: 0.6,
    domain: line(cells),
    electrons: { balance: "reservoir" },
    boundaries: { xMin: MIRROR, xMax: { kind: "wall", potential } },
    ions: [{ density: 1 }],
    ...changes,
  };
}

/** ε²φ″ = e^φ − M/√(M² − 2φ) from 0 to `wall`, by Newton's method on 4000 intervals. */
export function beamPotential(epsilon, wall) {
  const [count, speed] = [4000, BEAM.velocity];
  const stiffness = (epsilon * count) ** 2;
  const phi = Float64Array.from({ length: count + 1 }, (_, i) => wall * (i / count) ** 6);
  for (let iteration = 0; iteration < 30; iteration++) {
    const [share, update] = [new Float64Array(count), new Float64Array(count + 1)];
    for (let i = 1; i < count; i++) {
      const ions = speed / Math.sqrt(speed * speed - 2 * phi[i]);
      const residual = stiffness * (phi[i - 1] - 2 * phi[i] + phi[i + 1]) - Math.exp(phi[i]) + ions;
      const pivot = stiffness * (2 - share[i - 1]) + Math.exp(phi[i]) - ions ** 3 / speed ** 2;
      share[i] = stiffness / pivot;
      update[i] = (residual + stiffness * update[i - 1]) / pivot;
    }
    for (let i = count - 1; i > 0; i--) phi[i] += update[i] += share[i] * update[i + 1];
  }
  return (x) => phi[Math.round(x * count)];
}

/** The mean potential of a wall behind a large capacitor: ln(Γ/μ) − ln I₀(amplitude). */
export function selfBias(flux, massRatio, amplitude) {
  let [term, bessel] = [1, 1];
  for (let k = 1; k < 60; k++) bessel += term *= (amplitude / (2 * k)) ** 2;
  return Math.log(flux / Math.sqrt(massRatio / (2 * Math.PI)) / bessel);
}

const GAS_DENSITY = 3.2e22;

/** A few argon ions in an even field, too thin to disturb it. */
export function driftTube(townsend) {
  const volts = townsend * 1e-21 * GAS_DENSITY * 0.05;
  return {
    plasma: { electronTemperature: 1, density: 1e6, ionMass: 39.948, length: 0.05 },
    endTime: "20 us",
    domain: line(16),
    electrons: { balance: "reservoir" },
    boundaries: { xMin: { kind: "wall" }, xMax: { kind: "wall", potential: `${-volts} V` } },
    ions: [{ density: 1, temperature: "300 K" }],
    gas: { temperature: "300 K", density: `${GAS_DENSITY} m^-3` },
    collisions: ["exchange", "elastic"].map((kind) => ({ kind, crossSection: "phelps-argon" })),
    output: { average: { from: "3 us" } },
  };
}

export function mobilityOf({ average, scales }, townsend) {
  const drift = mean(average.fields.velocity.slice(9, 15)) * scales.velocity;
  return (1e4 * drift) / (townsend * 1e-21 * 2.6868e25);
}

/** Deuterium at a wall that the field meets at an angle, with a gyroradius of a fiftieth of the box. */
export function obliqueSheath(degrees, cells, changes) {
  const angle = (degrees * Math.PI) / 180;
  return discharge(0.4 / cells, { rate: 1, replaceLosses: true }, cells, {
    endTime: 4 / Math.sin(angle),
    electrons: { massRatio: 3670 },
    magneticField: [50 * Math.sin(angle), 0, 50 * Math.cos(angle)],
    ...changes,
  });
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const dropOf = ({ average, walls }) => average.fields.potential[0] - walls.xMax.potential;
export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
export const largestGap = (a, b) =>
  Math.max(...Array.from(a, (value, j) => Math.abs(value - b[j])));

/** The stated standard error of a value over its scatter, for runs that differ in their seed. */
export function errorRatio(runs, value, error) {
  const centre = mean(runs.map(value));
  const scatter =
    (runs.length / (runs.length - 1)) * mean(runs.map((run) => (value(run) - centre) ** 2));
  return Math.sqrt(mean(runs.map((run) => error(run) ** 2)) / scatter);
}

// The rules behind default settings. docs/methods.md states them for users.
import { METHODS } from "../methods/methods.js";
import type { Grid } from "../grid/grid.js";
import { defaultPerCell } from "../particles/count.js";
import type { Scenario, SolverSettings } from "../scenario/types.js";
import type { DistributionSettings } from "../scenario/laboratory-types.js";
import { hasOutlet, hasThreeComponents } from "../scenario/laboratory.js";
import { speciesInUse } from "../scenario/species.js";
import type { Survey } from "./survey.js";
import { warmParticlesNeeded } from "./warm-resolution.js";

/** Past this contrast, a few particles at the edge of the dense part must fill the thin part. */
const STEEP_CONTRAST = 4;

/** How far a long warm run may raise its particles unasked: in a cell, and in all by dimension. */
const MOST_WARM_PER_CELL = 8192;
const MOST_WARM_PARTICLES = [2_000_000, 10_000_000, 10_000_000];

/** Where ions come and go, noise is averaged over time, so a fine grid needs fewer in a cell. */
const OPEN_PER_CELL = { least: 64, most: 256, inAll: 60_000 };

export function defaultParticlesPerCell(scenario: Scenario, grid: Grid, survey: Survey): number {
  if (survey.sheaths && (hasOutlet(scenario) || scenario.sources)) {
    const { least, most, inAll } = OPEN_PER_CELL;
    const cold = Math.max(least, Math.min(most, 2 * Math.ceil(inAll / (2 * grid.size))));
    return survey.temperature + survey.sheaths.variance > 0 ? 2 * cold : cold;
  }
  const usual = defaultPerCell(scenario, grid.dimension, survey.contrast > STEEP_CONTRAST);
  const most = MOST_WARM_PARTICLES[grid.dimension - 1];
  const affordable = 2 * Math.floor(most / (2 * grid.size * scenario.ions.length));
  return Math.max(
    usual,
    Math.min(warmParticlesNeeded(scenario, grid, survey), MOST_WARM_PER_CELL, affordable),
  );
}

/** The speed, per axis, of the fastest signal that a method has to follow across its grid. */
export function signalSpeeds(settings: SolverSettings, survey: Survey): number[] {
  const { sound, contrast, lowestFlow, highestFlow, sheaths } = survey;
  const temperature = Math.max(survey.temperature, sheaths?.variance ?? 0);
  return survey.relativeFlow.map((relative, axis) => {
    const flow = Math.max(-lowestFlow[axis], highestFlow[axis], sheaths?.flow ?? 0);
    const start = { flow, relativeFlow: sheaths ? flow : relative, temperature, sound, contrast };
    const signal = METHODS[settings.method].signalSpeed(start, settings);
    if (!sheaths || sheaths.drop === 0) return signal;
    return Math.max(signal, speedAfter(flow + Math.sqrt(temperature), sheaths.carriedDrop, survey));
  });
}

/** The speed of the fastest species after a presheath and a fall of `drop`. */
function speedAfter(speed: number, drop: number, { sound, electronTemperature }: Survey): number {
  return Math.sqrt(speed * speed + 2 * sound * sound * (1 + drop / electronTemperature));
}

/** Velocities that ions are unlikely to pass, in 1D, widened by `margin`. */
export function velocityBounds(survey: Survey, margin: number): [number, number] {
  const [[lowest], [highest]] = [survey.lowestFlow, survey.highestFlow];
  const { sound, contrast, sheaths } = survey;
  const gain = Math.min(
    sound * contrast + (highest - lowest),
    sound * (2 + contrast / 2) + (highest - lowest) / 2,
  );
  const reach = Math.max(
    gain + 5.5 * Math.sqrt(survey.temperature) + margin,
    1e-6 * (1 + Math.abs(highest)),
  );
  if (!sheaths) return [lowest - reach, highest + reach];
  const fed = sheaths.flow + 4 * Math.sqrt(sheaths.variance);
  const fastest = Math.max(
    -lowest + reach,
    highest + reach,
    sheaths.drop + fed === 0 ? 0 : 1.1 * speedAfter(fed, sheaths.carriedDrop, survey) + margin,
  );
  return [-fastest, fastest];
}

/** The least of 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8 times a power of ten that reaches `value`. */
function roundedUp(value: number): number {
  const [digits, exponent] = value.toExponential().split("e").map(Number);
  const first = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10].find((round) => round >= digits);
  return Number(`${first}e${exponent}`);
}

/** Bins that hold nearly all the ions that reach an end. */
export function defaultDistribution(
  scenario: Scenario,
  survey: Survey,
): Required<DistributionSettings> {
  const { contrast, electronTemperature, sheaths, lowestFlow, highestFlow } = survey;
  const three = hasThreeComponents(scenario);
  const flow = Math.max(-lowestFlow[0], highestFlow[0], sheaths?.flow ?? 0);
  const spread = Math.sqrt(Math.max(survey.temperature, sheaths?.variance ?? 0));
  // The variance is that of the species with the most of it, usually the lightest.
  const species = speciesInUse(scenario);
  const lightest = Math.min(...species.map(({ mass }) => mass));
  const heat = (three ? 4.4 : 3.7) * spread * Math.sqrt(lightest);
  const fall =
    (sheaths?.drop ?? 0) +
    electronTemperature * (1 + (scenario.ions.length > 0 ? (contrast * contrast) / 8 : 0));
  const energies = species.map(({ mass, charge }) => {
    const root = flow * Math.sqrt(mass) + heat;
    return 0.5 * root * root + charge * fall;
  });
  return {
    energyCells: three ? 100 : 200,
    angleCells: three ? 45 : 1,
    energyRange: [0, roundedUp(1.1 * Math.max(...energies))],
    ...scenario.output.distribution,
  };
}

// What ends, sources, a gas and a magnetic field ask of the step, and the energies that they lead to.
import { badValue } from "../errors.js";
import type { End, Surroundings } from "../formulas/surroundings.js";
import type { Grid } from "../grid/grid.js";
import { log } from "../math/portable.js";
import { invertCumulative } from "../processes/births.js";
import { fedDensity, soundSpeed } from "../processes/density-scale.js";
import { fieldStrength, thermalFlux } from "../processes/gyration.js";

export interface SheathSurvey {
  /** Of the ions that are fed in: the largest flow, and the largest variance of a velocity. */
  flow: number;
  variance: number;
  density: number;
  /** The largest fall in potential to an end, and the part of it that the grid carries. */
  drop: number;
  carriedDrop: number;
  /** The longest step that follows the drive, the gyration and the collisions. */
  longestStep: number;
}

const TIMES = 512;
const STEPS_PER_PERIOD = 40;
/** In a step. Boris's rotation is then slow by 0.2%. */
const MOST_RADIANS = 0.15;
const MOST_COLLISIONS = 0.5;

const largest = (values: number[]): number => Math.max(...values);
const rangeOf = (values: number[]): number => largest(values) - Math.min(...values);

/** The step in which a signal changes no more than a sine with enough steps does. A jump sets none. */
function stepFor(values: number[], interval: number): number {
  const steepest = largest(values.slice(1).map((value, i) => Math.abs(value - values[i])));
  if (!(steepest > 0 && steepest < 0.5 * rangeOf(values))) return Infinity;
  return (Math.PI * rangeOf(values) * interval) / (STEPS_PER_PERIOD * steepest);
}

function surveyFeeds(
  { ends, sources }: Surroundings,
  grid: Grid,
  times: number[],
): { flow: number; variance: number } {
  let [flow, variance] = [0, 0];
  const note = (velocity: number[], temperature: number, mass: number): void => {
    flow = Math.max(flow, Math.sqrt(velocity.reduce((sum, part) => sum + part * part, 0)));
    variance = Math.max(variance, temperature / mass);
  };
  ends.forEach(({ inflows }, side) => {
    for (const { key, species, density, velocity, temperature } of inflows) {
      const present = times.filter((time) => density(time) > 0);
      for (const time of present)
        note(
          velocity.map((part) => part(time)),
          temperature(time),
          species.mass,
        );
      const enters = (time: number): boolean =>
        temperature(time) > 0 || (1 - 2 * side) * velocity[0](time) > 0;
      if (present.length === 0 || present.some(enters)) continue;
      const remedy = `no ion enters so. At this end, use a velocity ${side === 0 ? "above" : "below"} 0, or a temperature.`;
      throw badValue(`${key}.velocity`, velocity[0](present[0]), remedy);
    }
  });
  const uniform = new Float64Array(grid.size).fill(1);
  for (const profile of sources) {
    const cumulative = new Float64Array(profile.parts + 1);
    for (const time of times.filter((_, i) => i % 32 === 0)) {
      const total = profile.integrate(cumulative, time, uniform);
      if (total === 0) continue;
      const places = Float64Array.from({ length: 64 }, (_, k) =>
        invertCumulative(cumulative, (total * (k + 0.5)) / 64),
      );
      const { velocity, temperature } = profile.maxwellianAt(
        places.map((place) => (place * grid.size) / profile.parts),
        time,
      );
      const heat = profile.source.fluxWeighted ? 1.5 : 1;
      temperature.forEach((value, k) =>
        note(
          velocity.map((part) => part[k]),
          heat * value,
          profile.species.mass,
        ),
      );
    }
  }
  return { flow, variance };
}

function largestDrop(
  surroundings: Surroundings,
  grid: Grid,
  signals: number[][],
  density: number,
): number {
  const { ends, electrons, species } = surroundings;
  const slowest = Math.sqrt(
    electrons.temperature * Math.min(...species.map(({ mass, charge }) => charge / mass)),
  );
  const floating =
    electrons.temperature *
    Math.max(1, log(thermalFlux(surroundings, grid.lengths[0]) / (0.4 * slowest)));
  const isTied = ({ potential, capacitance }: End): boolean =>
    potential !== undefined && capacitance === undefined;
  const tied = signals.filter((_, side) => isTied(ends[side]));
  const open = signals.filter((_, side) => ends[side].kind === "open" && isTied(ends[side]));
  const plasma = (i: number): number =>
    electrons.conserved && tied.length > 0
      ? floating + largest(tied.map((signal) => signal[i]))
      : Math.max(electrons.temperature * log(density), ...open.map((signal) => signal[i]));
  return largest(
    ends.map(({ capacitance }, side) => {
      const signal = signals[side];
      if (signal.length === 0) return 0;
      if (capacitance === 0) return floating;
      const direct = largest(signal.map((value, i) => plasma(i) - value));
      // Behind a capacitor, the wall sinks until the top of its swing floats.
      return Math.max(direct, capacitance === undefined ? 0 : floating + rangeOf(signal));
    }),
  );
}

export function surveySheaths(
  surroundings: Surroundings,
  grid: Grid,
  epsilon: number,
  peakDensity: number,
): SheathSurvey {
  const { ends, drive, species, collisions, gas, endTime } = surroundings;
  const count = drive.varies ? TIMES : 1;
  // Within the run, and off its round times, at which a formula may have a point of no meaning.
  const times = Array.from({ length: count }, (_, i) => (endTime * (i + 0.382)) / count);
  const feeds = surveyFeeds(surroundings, grid, times);
  const density = Math.max(peakDensity, fedDensity(surroundings, grid, peakDensity));
  const signals = ends.map(({ potential }) => (potential ? times.map(potential) : []));
  const drop = density > 0 ? Math.max(0, largestDrop(surroundings, grid, signals, density)) : 0;
  // The charge that the drop needs, against that of the last cell.
  const strain =
    (2 * epsilon * epsilon * drop) / (0.4 * density * grid.spacing[0] * grid.spacing[0]) || 0;
  const speed = feeds.flow + soundSpeed(surroundings) + 1.6 * Math.sqrt(gas.temperature / gas.mass);
  const steps = [
    drive.shortestPeriod / STEPS_PER_PERIOD,
    ...(drive.shortestPeriod < endTime / 8
      ? []
      : signals.map((signal) => stepFor(signal, endTime / count))),
    ...species.map(
      ({ mass, charge }) => (MOST_RADIANS * mass) / (charge * fieldStrength(surroundings)),
    ),
    ...species.map(
      (ion) =>
        MOST_COLLISIONS /
        collisions.reduce((sum, rate) => sum + (rate.species === ion ? rate.at(speed) : 0), 0),
    ),
  ];
  return {
    ...feeds,
    density,
    drop,
    carriedDrop: drop * Math.min(1, strain * strain),
    longestStep: Math.min(...steps),
  };
}

export function combineSheaths(a: SheathSurvey, b: SheathSurvey): SheathSurvey {
  const most = (name: keyof SheathSurvey): number => Math.max(a[name], b[name]);
  return {
    flow: most("flow"),
    variance: most("variance"),
    density: most("density"),
    drop: most("drop"),
    carriedDrop: most("carriedDrop"),
    longestStep: Math.min(a.longestStep, b.longestStep),
  };
}

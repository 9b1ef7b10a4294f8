import type { ParameterValues } from "../math/distribution.js";
import { type Grid, gridOf } from "../grid/grid.js";
import type { RunScenario } from "../scenario/types.js";
import { log } from "../math/portable.js";
import type { GridProfiles } from "../formulas/population.js";
import { axisLayouts, neighbour } from "../grid/stencils.js";
import { Workspace } from "../kernels/workspace.js";
import { soundSpeed } from "../processes/density-scale.js";
import { combineSheaths, type SheathSurvey, surveySheaths } from "./sheath-survey.js";
import { Problem } from "../formulas/problem.js";

/** The extremes of the initial state, from which default settings and warnings follow. */
export interface Survey {
  /** Per axis. */
  lowestFlow: number[];
  highestFlow: number[];
  /** The largest speed relative to the centre of mass, per axis. */
  relativeFlow: number[];
  /** The largest variance of a velocity. */
  temperature: number;
  /** The speed of sound in the fastest species, if its ions were cold. */
  sound: number;
  electronTemperature: number;
  /** Present with boundaries, sources, a magnetic field or collisions. */
  sheaths?: SheathSurvey;
  peakDensity: number;
  /** ln(highest density / lowest), up to VACUUM_CONTRAST: the fall in potential open to an ion. */
  contrast: number;
  /** The largest |∇n|/(peak n) + |∇u| or |∇√T|: the rate at which the flow folds. */
  steepness: number;
  /** Half the range of the thermal speed, in the population where it varies most. */
  heatContrast: number;
}

const VACUUM_CONTRAST = 12;
const POINTS_PER_AXIS = [20_000, 96, 24];
/** A 1D survey takes this many points in a cell, to find the extremes between cell centres. */
const OVERSAMPLING = 5;
/** Impossible values are passed over here: the run that meets them says where they are. */
const POSSIBLE = 1e24;

function largest(values: Float64Array): number {
  let most = -Infinity;
  for (let j = 0; j < values.length; j++) if (values[j] > most) most = values[j];
  return most;
}

function steepestSlope(values: Float64Array, grid: Grid): number {
  const slopes = axisLayouts(grid).map((layout, axis) => {
    let steepest = 0;
    for (let j = 0; j < values.length; j++) {
      const slope = Math.abs(values[neighbour(j, 1, layout)] - values[j]) / grid.spacing[axis];
      if (slope > steepest && slope < POSSIBLE) steepest = slope;
    }
    return steepest;
  });
  return Math.sqrt(slopes.reduce((sum, slope) => sum + slope * slope, 0));
}

/** The thermal speed where there are ions, and NaN elsewhere. */
function thermalSpeeds({ density, temperature }: GridProfiles): Float64Array {
  return temperature.map((value, j) =>
    density[j] > 0 && value < POSSIBLE ? Math.sqrt(value) : NaN,
  );
}

function surveyOnce(
  populations: GridProfiles[],
  grid: Grid,
): Omit<Survey, "sound" | "electronTemperature"> {
  const { size, cells } = grid;
  const total = new Float64Array(size);
  const lowestFlow = cells.map(() => Infinity);
  const highestFlow = cells.map(() => -Infinity);
  const momentum = cells.map(() => 0);
  let [mass, temperature] = [0, 0];
  for (const profiles of populations) {
    for (let j = 0; j < size; j++) {
      const density = profiles.density[j];
      if (!(density > 0 && density < POSSIBLE)) continue;
      total[j] += density;
      mass += density;
      if (profiles.temperature[j] < POSSIBLE)
        temperature = Math.max(temperature, profiles.temperature[j]);
      for (let axis = 0; axis < cells.length; axis++) {
        const flow = profiles.velocity[axis][j];
        if (!(Math.abs(flow) < POSSIBLE)) continue;
        lowestFlow[axis] = Math.min(lowestFlow[axis], flow);
        highestFlow[axis] = Math.max(highestFlow[axis], flow);
        momentum[axis] += density * flow;
      }
      if (profiles.velocity.length === cells.length) continue;
      // A magnetic field or a collision may turn all of the flow along x.
      const speed = Math.sqrt(
        profiles.velocity.reduce((sum, along) => sum + along[j] * along[j], 0),
      );
      if (!(speed < POSSIBLE)) continue;
      lowestFlow[0] = Math.min(lowestFlow[0], -speed);
      highestFlow[0] = Math.max(highestFlow[0], speed);
    }
  }
  const peakDensity = largest(total);
  const ratio = peakDensity / total.reduce((a, b) => Math.min(a, b));
  const heat = populations.map(thermalSpeeds);
  const shears = [...populations.flatMap(({ velocity }) => velocity), ...heat].map((speed) =>
    steepestSlope(speed, grid),
  );
  const heatRanges = heat.map((speed) => largest(speed) + largest(speed.map((value) => -value)));
  const orZero = (value: number): number => (Number.isFinite(value) ? value : 0);
  return {
    lowestFlow: lowestFlow.map(orZero),
    highestFlow: highestFlow.map(orZero),
    relativeFlow: momentum.map((sum, axis) =>
      orZero(Math.max(highestFlow[axis] - sum / mass, sum / mass - lowestFlow[axis])),
    ),
    temperature,
    peakDensity,
    contrast: ratio < 1e300 ? Math.min(VACUUM_CONTRAST, log(ratio)) : VACUUM_CONTRAST,
    steepness: orZero(steepestSlope(total, grid) / peakDensity) + Math.max(0, ...shears),
    heatContrast: Math.max(0, ...heatRanges) / 2,
  };
}

function combine(a: Survey, b: Survey): Survey {
  return {
    lowestFlow: a.lowestFlow.map((flow, axis) => Math.min(flow, b.lowestFlow[axis])),
    highestFlow: a.highestFlow.map((flow, axis) => Math.max(flow, b.highestFlow[axis])),
    relativeFlow: a.relativeFlow.map((flow, axis) => Math.max(flow, b.relativeFlow[axis])),
    temperature: Math.max(a.temperature, b.temperature),
    sound: Math.max(a.sound, b.sound),
    electronTemperature: Math.max(a.electronTemperature, b.electronTemperature),
    ...(a.sheaths && b.sheaths && { sheaths: combineSheaths(a.sheaths, b.sheaths) }),
    peakDensity: Math.max(a.peakDensity, b.peakDensity),
    contrast: Math.max(a.contrast, b.contrast),
    steepness: Math.max(a.steepness, b.steepness),
    heatContrast: Math.max(a.heatContrast, b.heatContrast),
  };
}

/** The size of the initial disturbance, as a speed. */
export function amplitudeOf({ contrast, relativeFlow, heatContrast }: Survey): number {
  return contrast / 2 + Math.max(heatContrast, ...relativeFlow);
}

/** The extremes over all the given points of parameter space. */
export function surveyScenario(scenario: RunScenario, points: ParameterValues[]): Survey {
  const problem = Problem.of(scenario);
  const { lengths, cells, dimension, size } = problem.grid;
  const most = POINTS_PER_AXIS[dimension - 1];
  const oversampled = dimension === 1 && OVERSAMPLING * size <= most;
  const counts = oversampled ? [OVERSAMPLING * size] : cells.map((count) => Math.min(count, most));
  const grid = gridOf({ length: lengths, cells: counts }, scenario.boundaries);
  const surveys = points.map((parameters) =>
    Workspace.borrow((workspace) => {
      const populations = problem.populations(workspace, parameters, grid);
      const surroundings = problem.surroundings(workspace, parameters);
      const profiles = populations.map((population) => {
        const onGrid = population.profiles.onGrid({ checked: false });
        const mass =
          surroundings.species.find(({ name }) => name === population.species)?.mass ?? 1;
        return mass === 1
          ? onGrid
          : { ...onGrid, temperature: onGrid.temperature.map((value) => value / mass) };
      });
      const start = surveyOnce(profiles, grid);
      const epsilon = (): number => problem.epsilon(workspace, parameters);
      return {
        ...start,
        sound: soundSpeed(surroundings),
        electronTemperature: surroundings.electrons.temperature,
        ...(surroundings.hasProcesses && {
          sheaths: surveySheaths(surroundings, problem.grid, epsilon(), start.peakDensity),
        }),
      };
    }),
  );
  return surveys.reduce(combine);
}

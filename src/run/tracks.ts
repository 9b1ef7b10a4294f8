// Follows some particles of a periodic quiet run, for a surrogate that combines particles. In such a
// run the particle with a given index starts at the same place whatever the parameters are.
import { gridOf } from "../grid/grid.js";
import { METHODS } from "../methods/methods.js";
import { particlesPerCell } from "../particles/count.js";
import { isWarm } from "../scenario/initial-formulas.js";
import type { RunScenario } from "../scenario/types.js";
import { Clock } from "./clock.js";
import type { Observer } from "./observer.js";

/** The most numbers in the tracks of a run. */
const MOST_NUMBERS = 1 << 18;
/** Of each population in a cell. More than 16 cold ones changed no surrogate's error by much. */
const PER_CELL = { fewest: 4, cold: 16, warm: 128 };

/** Which particles are followed: for each population, `kept` of the `loaded` in every cell. */
export interface TrackPlan {
  populations: { loaded: number; kept: number }[];
  count: number;
  /** The numbers in the tracks. */
  length: number;
}

/** Weights are shares of a cell's density, and positions are in cells, and not wrapped. */
export interface TrackViews {
  weight: Float64Array;
  /** By output time, each with one array per axis. */
  frames: { position: Float64Array[]; velocity: Float64Array[] }[];
}

/** Evenly spaced layers are a lattice again if their number divides that of all. */
function layersToKeep(loaded: number, most: number): number {
  if (loaded <= most) return loaded;
  for (let kept = most; 2 * kept > most; kept--) if (loaded % kept === 0) return kept;
  return most;
}

/** Undefined if a planned scenario's particles do not keep their identity, or are too many. */
export function planTracks(scenario: RunScenario): TrackPlan | undefined {
  const { solver, ions, output, boundaries, sources, collisions, species, magneticField } =
    scenario;
  const isQuiet = METHODS[solver.method].ions === "particles" && solver.loading === "quiet";
  if (!isQuiet || (boundaries ?? sources ?? collisions ?? species ?? magneticField))
    return undefined;
  const grid = gridOf(scenario.domain);
  const perParticle = 1 + 2 * grid.dimension * output.times.length;
  const room = Math.floor(MOST_NUMBERS / (perParticle * grid.size * ions.length));
  if (room < PER_CELL.fewest) return undefined;
  const warm = ions.map(isWarm);
  const populations = particlesPerCell(solver, grid, warm).map((loaded, i) => ({
    loaded,
    kept: layersToKeep(loaded, Math.min(room, PER_CELL[warm[i] ? "warm" : "cold"])),
  }));
  const count = grid.size * populations.reduce((sum, { kept }) => sum + kept, 0);
  return { populations, count, length: count * perParticle };
}

export function trackViews(tracks: Float64Array, count: number, dimension: number): TrackViews {
  let end = 0;
  const next = (): Float64Array => tracks.subarray(end, (end += count));
  const perAxis = (): Float64Array[] => Array.from({ length: dimension }, next);
  const weight = next();
  const frames: TrackViews["frames"] = [];
  while (end < tracks.length) frames.push({ position: perAxis(), velocity: perAxis() });
  return { weight, frames };
}

/** The index of each particle followed, and how many it stands for. The order is the loader's. */
function followed(
  { populations }: TrackPlan,
  cells: number[],
  size: number,
): { indices: number[]; factors: number[]; total: number } {
  const rowLength = cells[cells.length - 1];
  const [indices, factors]: number[][] = [[], []];
  let first = 0;
  for (const { loaded, kept } of populations) {
    for (let row = 0; row < size; row += rowLength, first += loaded * rowLength) {
      for (let k = 0; k < kept; k++) {
        const start = first + rowLength * Math.floor(((k + 0.5) * loaded) / kept);
        for (let cell = 0; cell < rowLength; cell++) {
          indices.push(start + cell);
          factors.push(loaded / kept);
        }
      }
    }
  }
  return { indices, factors, total: first };
}

/**
 * Its part holds the tracks, and then one frame more: the particles when they were last looked at.
 * It stays 0 if the loader left out particles, as it does in a vacuum.
 */
export function trackObserver(scenario: RunScenario): Observer | undefined {
  const plan = scenario.output.tracks && planTracks(scenario);
  if (!plan) return undefined;
  const { cells, size, spacing, dimension, cellVolume } = gridOf(scenario.domain);
  const clock = new Clock(scenario);
  const outputSteps = scenario.output.times.map((time) => clock.nearestStep(time));
  // A step moves a particle by about a cell at most, and its velocity tells most of that.
  const interval = Math.max(1, Math.min(...cells) >> 2);
  const isLook = (step: number): boolean => step % interval === 0 || outputSteps.includes(step);
  return {
    name: "tracks",
    length: plan.length + 2 * dimension * plan.count,
    watch(run, part) {
      const { indices, factors, total } = followed(plan, cells, size);
      const { weight, frames } = trackViews(part, plan.count, dimension);
      const last = frames[outputSteps.length];
      return () => {
        const step = run.stepsTaken;
        const particles =
          isLook(step) && run.solver.particleCount === total && run.solver.particles?.();
        if (!particles) return;
        let before = Math.max(0, step - 1);
        while (!isLook(before)) before--;
        const elapsed = (step - before) * clock.timeStep;
        indices.forEach(
          (index, i) => (weight[i] = (factors[i] * particles.weight[index]) / cellVolume),
        );
        cells.forEach((period, axis) => {
          const [position, velocity] = [last.position[axis], last.velocity[axis]];
          indices.forEach((index, i) => {
            const [x, v] = [
              particles.position[axis][index] / spacing[axis],
              particles.velocity[axis][index],
            ];
            const expected = position[i] + (elapsed * (velocity[i] + v)) / (2 * spacing[axis]);
            position[i] = step === 0 ? x : x + period * Math.round((expected - x) / period);
            velocity[i] = v;
          });
          outputSteps.forEach((due, k) => {
            if (due !== step) return;
            frames[k].position[axis].set(position);
            frames[k].velocity[axis].set(velocity);
          });
        });
      };
    },
  };
}

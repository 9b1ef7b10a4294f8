// The surrogate that combines the particles of the selected runs, and deposits them.
import { type Grid, gridOf } from "../grid/grid.js";
import { largestMagnitude } from "../math/vectors.js";
import type { GridMoments } from "../particles/species.js";
import { fieldsOf } from "../run/fields.js";
import { planTracks, type TrackViews, trackViews } from "../run/tracks.js";
import { likelySensitivityRuns } from "../uq/estimators/surrogate-sensitivity.js";
import type { Transport } from "../uq/surrogate/transport.js";
import { ensembleSeconds } from "./ensemble.js";
import { outputLength, splitOutputs } from "./flat-fields.js";
import type { StudyPlan } from "./study-plan.js";

/** The most numbers in the states of a saved surrogate: 32 MB. */
const MOST_SAVED = 1 << 22;
/** To add one number of one run to the sum, and to deposit a particle, by dimension. */
const NANOSECONDS = { sum: 0.5, deposit: [8, 80, 250] };
/** The validation runs that the costs assume, so that their true count changes no surrogate. */
const USUAL_VALIDATION = 16;
/**
 * Sobol indices need several times the runs with this form, since no polynomial stands in for it.
 * So it may then cost only this share of a low-fidelity run.
 */
const SHARE_WITH_INDICES = 0.2;
/** A state keeps this many steps to its largest value, which halves its text in a result. */
const LEVELS = 1e7;

type Frame = TrackViews["frames"][number];

function roundInPlace(values: Float64Array): void {
  const size = largestMagnitude(values);
  let scale = 1;
  while (size * scale < LEVELS && scale < 1e22) scale *= 10;
  if (size * scale < LEVELS) return;
  for (let i = 0; i < values.length; i++) values[i] = Math.round(values[i] * scale) / scale;
}

/** A cell's index, from one that may lie outside the box. */
function wrapped(cell: number, cells: number): number {
  return cell >= 0 && cell < cells ? cell : cell - cells * Math.floor(cell / cells);
}

/** The quadratic spline's share in the cell `side` from a particle that is `f` from its own centre. */
function share(side: number, f: number): number {
  return side === 0 ? 0.75 - f * f : 0.5 * (0.5 + side * f) * (0.5 + side * f);
}

/** By sums of powers of f in each cell, as the 1D kernels do. */
function depositOnLine(weight: Float64Array, frame: Frame, moments: GridMoments): void {
  const [[position], [velocity]] = [frame.position, frame.velocity];
  const cells = moments.density.length;
  const sums = new Float64Array(9 * cells);
  for (let i = 0; i < weight.length; i++) {
    const cell = Math.floor(position[i]);
    const f = position[i] - cell - 0.5;
    let amount = weight[i];
    for (let at = 9 * wrapped(cell, cells), end = at + 9; at < end; at += 3) {
      sums[at] += amount;
      sums[at + 1] += amount * f;
      sums[at + 2] += amount * f * f;
      amount *= velocity[i];
    }
  }
  [moments.density, moments.current[0], moments.stress].forEach((field, power) => {
    for (let j = 0, at = 3 * power; j < cells; j++, at += 9) {
      const wing = 0.125 * sums[at] + 0.5 * sums[at + 2];
      field[wrapped(j - 1, cells)] += wing - 0.5 * sums[at + 1];
      field[j] += sums[at] - 2 * wing;
      field[wrapped(j + 1, cells)] += wing + 0.5 * sums[at + 1];
    }
  });
}

function depositInVolume(
  weight: Float64Array,
  { position, velocity }: Frame,
  { density, current, stress }: GridMoments,
  cells: number[],
): void {
  function spread(i: number, axis: number, outer: number, amount: number): void {
    const cell = Math.floor(position[axis][i]);
    for (let side = -1; side <= 1; side++) {
      const j = outer * cells[axis] + wrapped(cell + side, cells[axis]);
      const part = amount * share(side, position[axis][i] - cell - 0.5);
      if (axis + 1 < cells.length) {
        spread(i, axis + 1, j, part);
        continue;
      }
      density[j] += part;
      for (let k = 0; k < cells.length; k++) {
        current[k][j] += part * velocity[k][i];
        stress[j] += part * velocity[k][i] * velocity[k][i];
      }
    }
  }
  for (let i = 0; i < weight.length; i++) spread(i, 0, 0, weight[i]);
}

/** Always by the quadratic shape: the surrogate takes only the difference between two deposits. */
function deposit({ cells, size }: Grid, weight: Float64Array, frame: Frame): GridMoments {
  const zeros = (): Float64Array => new Float64Array(size);
  const moments = { density: zeros(), current: cells.map(zeros), stress: zeros() };
  if (cells.length === 1) depositOnLine(weight, frame, moments);
  else depositInVolume(weight, frame, moments, cells);
  return moments;
}

/** The most selected runs for which the form costs less than the runs of the study do. */
function affordableRuns(
  { scenario, low, space }: StudyPlan,
  count: number,
  length: number,
): number {
  const { candidates, sensitivity } = scenario.uq;
  const { dimension } = gridOf(scenario.domain);
  const extra = sensitivity ? likelySensitivityRuns(candidates, space.factors.length + 2) : 0;
  const high = ensembleSeconds(scenario) / (candidates + extra);
  const deposits = count * scenario.output.times.length * NANOSECONDS.deposit[dimension - 1];
  const share = sensitivity ? SHARE_WITH_INDICES : 1;
  const room = share * ensembleSeconds(low) + USUAL_VALIDATION * high - 1e-9 * deposits;
  const perRun = 1e-9 * length * NANOSECONDS.sum - high;
  if (room <= 0) return 0;
  return perRun > 0 ? Math.floor(room / perRun) : Infinity;
}

export function particleTransport(plan: StudyPlan): Transport | undefined {
  const { scenario } = plan;
  const tracks = scenario.solver.repetitions === 1 && planTracks(scenario);
  if (!tracks) return undefined;
  const { count, length } = tracks;
  const grid = gridOf(scenario.domain);
  const outputs = outputLength(scenario);
  const potential = new Float64Array(grid.size);
  return {
    form: "particles",
    length,
    mostRuns: Math.min(Math.floor(MOST_SAVED / length), affordableRuns(plan, count, length)),
    stateOf(output) {
      const state = output.tracks?.slice(0, length);
      if (!state || largestMagnitude(state) === 0) return undefined;
      for (let start = 0; start < length; start += count) {
        roundInPlace(state.subarray(start, start + count));
      }
      return state;
    },
    render(state) {
      const values = new Float64Array(outputs);
      const rows = splitOutputs(scenario, values);
      const { weight, frames } = trackViews(state, count, grid.dimension);
      // Far from the selected runs, a sum of weights may fall below 0.
      const positive = weight.slice();
      for (let i = 0; i < count; i++) if (positive[i] < 0) positive[i] = 0;
      frames.forEach((frame, time) => {
        const fields = fieldsOf({ ...deposit(grid, positive, frame), potential });
        for (const [name, row] of Object.entries(fields)) rows[name][time].set(row);
      });
      return values;
    },
  };
}

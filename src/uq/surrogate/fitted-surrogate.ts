// One surrogate, built on the selected runs as they stand.
import type { Output, SurrogateForm, UqProblem } from "../types.js";
import { type Expansion, interpolate } from "./basis.js";
import type { CandidatePool } from "./candidate-pool.js";
import { chooseForm, type LeftOut, leftOutRuns, PROJECTION, type SelectedRuns } from "./choice.js";
import { KernelBasis } from "./kernel.js";
import type { Kernel, Surrogate } from "./surrogate.js";
import { Remainder, type Transport } from "./transport.js";

/** A transport's remainder is held at every candidate, in at most this many numbers: 200 MB. */
export const MOST_REMAINDERS = 2.5e7;

/** Both models at one selected candidate. */
export interface SelectedRun {
  candidate: number;
  high: Output;
  low: Float64Array;
}

export interface FittedSurrogate {
  form: SurrogateForm;
  surrogate: Surrogate;
  /** The selected candidates that it is built on, and their coordinates. */
  used: number[];
  triangle: number[][];
  leftOut: LeftOut[];
  /** The same weights on the low-fidelity outputs. */
  low: Expansion;
  /** With a transport, the state of each run used. */
  states?: Float64Array[];
  remainder?: Remainder;
}

/** The problem's transport, if a surrogate of so many runs may use it. */
export function transportFor(problem: UqProblem, runs: number): Transport | undefined {
  const { transport, settings } = problem;
  return settings.surrogate === "auto" && transport && runs <= transport.mostRuns
    ? transport
    : undefined;
}

function movingOf(
  problem: UqProblem,
  candidates: number,
  runs: SelectedRun[],
): SelectedRuns["moving"] {
  const transport = transportFor(problem, runs.length);
  if (!transport || candidates * runs[0].high.values.length > MOST_REMAINDERS) return undefined;
  const states = runs.map(({ high }) => transport.stateOf(high));
  return states.every((state) => state !== undefined) ? { transport, states } : undefined;
}

/** `kept` are the places in `pool.selected` of the runs that the basis has. */
function basisOf(
  pool: CandidatePool,
  length: number | undefined,
): { kept: number[]; triangle: number[][]; kernel?: Kernel } {
  if (length === undefined) {
    return {
      kept: pool.spanning.map((candidate) => pool.selected.indexOf(candidate)),
      triangle: pool.spanning.map((candidate, k) => pool.coordinates[candidate].slice(0, k)),
    };
  }
  const centres = pool.selected.map((candidate) => [...pool.coordinates[candidate]]);
  const kept = [...centres.keys()];
  return { kept, triangle: new KernelBasis(centres, length).triangle, kernel: { length, centres } };
}

export async function fitSurrogate(
  problem: UqProblem,
  pool: CandidatePool,
  runs: SelectedRun[],
): Promise<FittedSurrogate> {
  const centres = runs.map(({ candidate }) => pool.coordinates[candidate]);
  const outputs = runs.map(({ high }) => high.values);
  const moving = movingOf(problem, pool.size, runs);
  const { form, length } =
    problem.settings.surrogate === "auto"
      ? await chooseForm(problem, { centres, outputs, moving })
      : PROJECTION;
  const { kept, triangle, kernel } = basisOf(pool, length);
  const pick = <T>(list: T[]): T[] => kept.map((k) => list[k]);
  const { origin, directions } = pool;
  const fitted = {
    form,
    surrogate: {
      origin,
      directions: [...directions],
      ...interpolate(triangle, pick(outputs)),
      ...(kernel && { kernel }),
    },
    leftOut: await leftOutRuns({ centres, outputs, moving }, { form, length }, problem.pacer),
    used: pick(pool.selected),
    triangle,
    low: interpolate(triangle, pick(runs.map(({ low }) => low))),
  };
  if (form !== moving?.transport.form) return fitted;
  const states = pick(moving.states);
  return { ...fitted, states, remainder: new Remainder(moving.transport, triangle, states) };
}

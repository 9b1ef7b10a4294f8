// What the experiments read from the library's results.
import type { FieldSet, RunResult, StudyResult } from "../index.js";
import type { Measurement, Outcome } from "./types.js";

export const FLOW_FIELDS = ["density", "velocity"];
export const WAVE_FIELDS = [...FLOW_FIELDS, "potential"];

export function runsOf(outcomes: Outcome[]): RunResult[] {
  return outcomes.filter((outcome) => outcome.kind === "run");
}

export function validationOf({ validation }: StudyResult): NonNullable<StudyResult["validation"]> {
  if (!validation) throw new Error("The study has no surrogate.");
  return validation;
}

export function epsilonOf({ scenario }: Outcome): number {
  return Number(scenario.epsilon);
}

export function epsilonLabel(outcome: Outcome): string {
  return `ε = ${epsilonOf(outcome)}`;
}

/** "ε = 0.1", or "ε = 1, 0.1 and 0.01". */
export function epsilonList(epsilons: number[]): string {
  return `ε = ${[...new Set(epsilons)].join(", ").replace(/, (?!.*,)/, " and ")}`;
}

/** How far a claim about every ε reaches: `whole` if all the paper's values were measured. */
export function reachOf(measured: number[], paper: number[], whole: string): string {
  const isWhole = measured.length === 0 || paper.every((epsilon) => measured.includes(epsilon));
  return isWhole ? `, ${whole}` : ` at ${epsilonList(measured)}`;
}

/** The outcomes of each ε, in the order in which they come. */
export function byEpsilon<T extends Outcome>(outcomes: T[]): T[][] {
  const epsilons = [...new Set(outcomes.map(epsilonOf))];
  return epsilons.map((epsilon) => outcomes.filter((outcome) => epsilonOf(outcome) === epsilon));
}

/** A field at the last output time. */
export function finalRow(fields: FieldSet, field: string): Float64Array {
  return fields[field][fields[field].length - 1];
}

/** The largest energy after the start, over the first. */
export function energyGrowth([first, ...later]: number[]): number {
  return Math.max(...later) / first;
}

/** Each run's value over that of the run before it, whose ε is larger. */
export function ratiosOverEpsilon(
  subject: string,
  runs: RunResult[],
  value: (run: RunResult) => number,
): Measurement[] {
  return runs.slice(1).map((run, i) => ({
    subject: `${subject}, ${epsilonLabel(run)} over ${epsilonOf(runs[i])}`,
    measured: value(run) / value(runs[i]),
  }));
}

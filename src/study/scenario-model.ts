// A planned scenario as a model of the engine.
import type { Warning } from "../errors.js";
import type { JobResult } from "../executors/job.js";
import type { Scenario } from "../scenario/types.js";
import { RecordLayout } from "../run/record.js";
import { planTracks } from "../run/tracks.js";
import { describeSample } from "../uq/functions/describe.js";
import type { Model, Output, Sample } from "../uq/types.js";
import { type EnsembleRequest, runEnsembles } from "./ensemble.js";
import { joinRows } from "./flat-fields.js";
import { readOutputs } from "./outputs.js";
import type { Scheduler } from "./scheduler.js";
import { ModeRecord } from "./waves/modes.js";

export const LOW_KEYS = "For this model, solver.timeStep is uq.lowFidelity.timeStep, and so on.";
const REMEDY =
  "No sample is left out, as that would bias the statistics. If these values are unphysical, " +
  "narrow their distributions (a normal one takes min and max), or bound the formula with max().";

/** Fields are of order 1, and solvers leave about this much round-off in them. */
export function resolutionOf({ solver }: Scenario): number {
  return solver.precision === "single" ? 1e-6 : 1e-11;
}

function outputOf(scenario: Scenario, layout: RecordLayout, result: JobResult): Output {
  const { means, errors } = readOutputs(scenario, layout, result, "noise");
  return {
    values: joinRows(means),
    ...(errors && { noise: joinRows(errors).map((error) => error * error) }),
    ...(scenario.output.tracks && { tracks: layout.views(result.mean).parts.tracks }),
  };
}

export async function outputsOf(
  scheduler: Scheduler,
  request: EnsembleRequest,
  warn?: (warning: Warning) => void,
  read = outputOf,
): Promise<Output[]> {
  const layout = new RecordLayout(request.scenario);
  const outputs: Output[] = [];
  for await (const result of runEnsembles(scheduler, request)) {
    outputs.push(read(request.scenario, layout, result));
    const doubts = ModeRecord.of(request.scenario, layout, result.mean)?.warnings() ?? [];
    for (const warning of [...result.warnings, ...doubts]) warn?.(warning);
  }
  return outputs;
}

export function failureOf(fidelity: string, sample: Sample, message: string): string {
  return `The ${fidelity} run of ${describeSample(sample)} failed. ${message}`;
}

export function highFidelityModel(
  scheduler: Scheduler,
  scenario: Scenario,
  warn: (warning: Warning) => void,
  fidelity = "high-fidelity",
): Model {
  const explain: EnsembleRequest["explain"] = (message, sample) =>
    `${failureOf(fidelity, sample as Sample, message)} ${REMEDY}`;
  const run = async (of: Scenario, samples: Sample[]): Promise<Output[]> =>
    samples.length > 0
      ? outputsOf(scheduler, { stage: `${fidelity} runs`, scenario: of, samples, explain }, warn)
      : [];
  const withTracks: Scenario = { ...scenario, output: { ...scenario.output, tracks: true } };
  const hasTracks = (sample: Sample): boolean =>
    sample.tracked === true && planTracks(scenario) !== undefined;
  return async (samples) => {
    const tracked = await run(withTracks, samples.filter(hasTracks));
    const plain = await run(
      scenario,
      samples.filter((sample) => !hasTracks(sample)),
    );
    return samples.map((sample) => (hasTracks(sample) ? tracked : plain).shift() as Output);
  };
}

/**
 * All its samples share one random stream, so that even a noisy model is a smooth function of the
 * parameters. Its warnings are dropped: it is meant to be coarse, and validation measures the harm.
 */
export function lowFidelityModel(scheduler: Scheduler, scenario: Scenario, remedy = REMEDY): Model {
  const explain: EnsembleRequest["explain"] = (message, sample, cause) => {
    const keys = cause === "solve" ? ` ${LOW_KEYS}` : "";
    return `${failureOf("low-fidelity", sample as Sample, message)}${keys} ${remedy}`;
  };
  return (given) => {
    const samples = given.map((sample) => ({ ...sample, id: 0 }));
    return outputsOf(scheduler, { stage: "low-fidelity runs", scenario, samples, explain });
  };
}

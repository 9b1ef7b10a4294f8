import { messageOf } from "../errors.js";
import {
  type ComputeOptions,
  quantify,
  type ScenarioInput,
  simulate,
  SolveError,
} from "../index.js";
import { distinctWarnings } from "../errors.js";
import { withFluidCache } from "./fluid-cache.js";
import { epsilonLabel } from "./outcomes.js";
import type { ReproductionPlan, PlannedExperiment } from "./plan.js";
import type { ExperimentResult, Outcome, Reproduction } from "./types.js";
import { totalWork, workOfPlan } from "./workload.js";

/** The layout of a stored reproduction. */
const FORMAT_VERSION = 1;

/** Reports the progress of many calls as that of one. */
class OverallProgress {
  private readonly start = performance.now();
  private readonly total: number;
  private readonly report: ComputeOptions["onProgress"];
  private begun = 0;

  constructor(total: number, report: ComputeOptions["onProgress"]) {
    this.total = total;
    this.report = report;
  }

  /** The listener for the next call, which is `work` of the total. */
  next(stage: string, work: number): ComputeOptions["onProgress"] {
    const before = this.begun;
    this.begun += work;
    return (progress) => {
      const fraction = Math.min(1, (before + progress.fraction * work) / this.total);
      const elapsed = (performance.now() - this.start) / 1000;
      const secondsLeft = fraction > 0 ? (elapsed * (1 - fraction)) / fraction : undefined;
      this.report?.({ stage, fraction, secondsLeft });
    };
  }
}

async function solve(
  stage: string,
  scenario: ScenarioInput,
  options: ComputeOptions,
): Promise<Outcome> {
  try {
    return await (scenario.uq ? quantify(scenario, options) : simulate(scenario, options));
  } catch (error) {
    if (error instanceof SolveError) throw new SolveError(`In ${stage}: ${messageOf(error)}`);
    throw error;
  }
}

function resultOf(
  { experiment, epsilons }: PlannedExperiment,
  outcomes: Outcome[],
): ExperimentResult {
  const { name, section, title, description } = experiment;
  const warnings = outcomes.flatMap((outcome) =>
    outcome.warnings.map(({ code, message }) => ({
      code,
      message: `First at ${epsilonLabel(outcome)}: ${message}`,
    })),
  );
  return {
    name,
    section,
    title,
    description,
    epsilons,
    epsilonsLeftOut: experiment.epsilons.filter((epsilon) => !epsilons.includes(epsilon)),
    exhibits: experiment.exhibits(outcomes),
    scenarios: outcomes.map(({ scenario }) => scenario),
    warnings: distinctWarnings(warnings),
  };
}

/** Runs the planned experiments, and judges the paper's claims by them. */
export async function reproduce(
  plan: ReproductionPlan,
  options: ComputeOptions = {},
): Promise<Reproduction> {
  const start = performance.now();
  const work = workOfPlan(plan);
  const progress = new OverallProgress(totalWork(work).seconds, options.onProgress);
  const cost = { seconds: 0, threads: 1, runs: 0, reusedRuns: 0 };
  const experiments: ExperimentResult[] = [];
  for (const [i, planned] of plan.experiments.entries()) {
    const store = withFluidCache(options.store);
    const outcomes: Outcome[] = [];
    for (const [j, scenario] of planned.scenarios.entries()) {
      const stage = `${planned.experiment.name}, ε = ${scenario.epsilon}`;
      const onProgress = progress.next(stage, work[i][j].seconds);
      const outcome = await solve(stage, scenario, { ...options, store, onProgress });
      cost.threads = Math.max(cost.threads, outcome.cost.threads);
      cost.runs += outcome.cost.runs;
      cost.reusedRuns += outcome.cost.reusedRuns;
      outcomes.push(outcome);
    }
    experiments.push(resultOf(planned, outcomes));
  }
  cost.seconds = (performance.now() - start) / 1000;
  const { recipe } = plan;
  return { kind: "reproduction", formatVersion: FORMAT_VERSION, recipe, experiments, cost };
}

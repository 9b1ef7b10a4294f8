// Spends runs until the mean of the first field is as sure as `tolerance` asks, each time on what
// narrows it most for its cost. Gains are measured on the runs so far. Costs are counted, never
// timed, so that a study is the same on any machine.
//
// The validation runs are those that "sampling" would make, so that method runs alongside for
// nothing, and ends the study if it gets there first. What else is spent is held to a share of its
// expected cost, which bounds the loss when the surrogate does not pay.
import { studentFactor } from "../math/student.js";
import { CorrectedEstimator } from "./estimators/corrected-estimator.js";
import { meanReach } from "./estimators/estimator.js";
import { plainEstimator, sampledEstimator } from "./estimators/plain-estimator.js";
import { combined } from "./estimators/replicates.js";
import { sizesIn } from "./fields.js";
import { DEFAULT_COUNTS, MAX_CANDIDATES, MAX_RANK } from "./settings.js";
import type { BifidelityModel } from "./surrogate/bifidelity-model.js";
import { errorByRank, recentGain } from "./surrogate/validation.js";
import { budgetRemedy, nextCount, survey, warnOfTolerance } from "./tolerance.js";
import type { UqProblem } from "./types.js";

/** `tolerance` may multiply the candidates by this much. */
const CANDIDATE_GROWTH = 32;
/** Twice the candidates leave about this share of their part of the width. */
const CANDIDATE_GAIN = 0.6;
/** The first candidates may cost as much as this many high-fidelity runs, or seconds if more. */
const FIRST_CANDIDATES = { runs: 12, seconds: 0.1, fewest: 128 };
/** The candidates and the selected points may cost this share of what sampling is expected to. */
const STAKE = 0.4;

/** So many cells choose the next step. Only all of them can end the study. */
const GUIDING_CELLS = 512;

/** "sampled" is met by the validation runs alone. */
export type Ending = "met" | "sampled" | "missed";

/** The largest half-width over the cells, and the largest of each of its two parts. */
interface Widths {
  total: number;
  candidates: number;
  validation: number;
}

/** One way to spend. `cost` is in high-fidelity runs, and `width` is what it is expected to leave. */
interface Step {
  cost: number;
  width: number;
  take(): Promise<void>;
}

/** In high-fidelity runs. Nothing is known of a caller's functions but that `low` is cheap. */
function candidateCost({ costs }: UqProblem): number {
  return costs ? costs.low / costs.high : 1e-4;
}

/** Fewer than the default where they are dear, unless a probability needs them. */
export function firstCandidates(problem: UqProblem): number {
  const { settings, costs, quantities } = problem;
  const counted = Object.values(quantities).some(({ threshold }) => threshold !== undefined);
  if (!costs || counted || settings.candidates > DEFAULT_COUNTS.candidates)
    return settings.candidates;
  const { runs, seconds, fewest } = FIRST_CANDIDATES;
  const affordable = Math.max(runs * costs.high, seconds) / costs.low;
  let count = fewest;
  while (2 * count <= affordable) count *= 2;
  return Math.min(settings.candidates, Math.max(count, 2 * settings.highFidelityRuns));
}

/** Over all cells, or over an even sample of them if that already passes `limit`. */
async function widthsOf(
  problem: UqProblem,
  estimator: CorrectedEstimator,
  limit = Infinity,
): Promise<Widths> {
  const widths = { total: 0, candidates: 0, validation: 0 };
  const [cells] = sizesIn(problem, estimator.length);
  // Odd, so that it visits every column of a grid whose sides are powers of two.
  const stride = Math.floor(cells / GUIDING_CELLS) | 1;
  for (let first = 0; first < stride; first++) {
    for (let cell = first; cell < cells; cell += stride) {
      const moments = estimator.moments(cell);
      const { candidates, validation } = moments.meanErrors;
      widths.total = Math.max(widths.total, meanReach(moments));
      widths.candidates = Math.max(widths.candidates, candidates);
      widths.validation = Math.max(widths.validation, validation);
      if (problem.pacer.due()) await problem.pacer.pause();
    }
    if (first === 0 && widths.total > limit) break;
  }
  return widths;
}

class Refinement {
  private readonly mostCandidates: number;

  constructor(
    private readonly problem: UqProblem,
    private readonly model: BifidelityModel,
    private readonly tolerance: number,
  ) {
    this.mostCandidates = Math.min(MAX_CANDIDATES, CANDIDATE_GROWTH * problem.settings.candidates);
  }

  private get runsLeft(): number {
    return this.problem.settings.maxRuns - this.model.rank - this.model.validationRuns;
  }

  private moreCandidates(widths: Widths): Step | undefined {
    const { model } = this;
    const count = Math.min(this.mostCandidates, model.candidateRoom, 2 * model.pool.size);
    const matter = widths.candidates > Math.max(this.tolerance, widths.validation) / 2;
    if (!matter || count <= model.pool.size) return undefined;
    return {
      cost: (count - model.pool.size) * candidateCost(this.problem),
      width: combined(CANDIDATE_GAIN * widths.candidates, widths.validation),
      take: () => model.raiseCandidates(count),
    };
  }

  /** The next points are expected to cut the error as the last ones did. */
  private async morePoints(widths: Widths): Promise<Step | undefined> {
    const { rank, validationRuns, pool, current } = this.model;
    const points = Math.min(this.runsLeft, MAX_RANK - rank, pool.size - rank, Math.ceil(rank / 2));
    if (points <= 0 || this.model.exhausted) return undefined;
    const [errors] = await errorByRank(this.problem, current);
    const gain = rank < 3 ? 0 : Math.min(1, recentGain(errors, points));
    return {
      cost: points,
      width: combined(widths.candidates, gain * widths.validation),
      take: () => this.model.raiseRuns(rank + points, validationRuns),
    };
  }

  /** Toward the count that should do, stopping wherever sampling would. */
  private moreValidation(widths: Widths): Step | undefined {
    const { rank, validationRuns: runs } = this.model;
    if (this.runsLeft <= 0) return undefined;
    const room = this.tolerance * this.tolerance - widths.candidates * widths.candidates;
    const needed = room > 0 ? (runs * widths.validation * widths.validation) / room : Infinity;
    const wanted = Math.ceil(Math.max(1.25 * runs, (runs + needed) / 2));
    const count = Math.min(wanted, nextCount(runs, this.problem), runs + this.runsLeft);
    const student = (n: number): number => studentFactor(n - 1) / Math.sqrt(n);
    return {
      cost: count - runs,
      width: combined(widths.candidates, (widths.validation * student(count)) / student(runs)),
      take: () => this.model.raiseRuns(rank, count),
    };
  }

  /** The runs that sampling needs at the best rate it can have, from its width now. */
  private async samplingRuns(): Promise<number> {
    const { problem } = this;
    const { outputs } = this.model.current.evidence.validation;
    const { sequence } = problem.settings;
    const { width } = await survey(problem, plainEstimator(outputs, sequence), outputs[0]);
    const ratio = width / this.tolerance;
    const runs = outputs.length * (sequence === "random" ? ratio * ratio : ratio);
    return Math.max(DEFAULT_COUNTS.samples, runs);
  }

  private async isMetBySampling(corrected: CorrectedEstimator): Promise<boolean> {
    const { problem } = this;
    const { outputs } = this.model.current.evidence.validation;
    const runs = outputs.length;
    const isStop = problem.settings.sequence === "random" || nextCount(runs - 1, problem) === runs;
    if (runs < DEFAULT_COUNTS.samples || !(isStop || this.runsLeft <= 0)) return false;
    const estimator = sampledEstimator(problem, outputs, corrected);
    return (await survey(problem, estimator, outputs[0])).width <= this.tolerance;
  }

  private async bestStep(widths: Widths): Promise<Step | undefined> {
    const { problem, model } = this;
    const samplingRuns = await this.samplingRuns();
    const stake = STAKE * samplingRuns - model.rank - model.pool.size * candidateCost(problem);
    const samplingFits = samplingRuns <= model.validationRuns + this.runsLeft;
    const candidates = this.moreCandidates(widths);
    // More runs are wasted on a width that is the candidates', unless sampling may end the study.
    if (!candidates && !samplingFits && this.isOfCandidates(widths)) return undefined;
    const staked = [candidates, await this.morePoints(widths)].filter(
      (step) => step && (step.cost <= stake || !samplingFits),
    );
    const now = combined(widths.candidates, widths.validation);
    const worth = ({ cost, width }: Step): number => (now - width) / cost;
    return [this.moreValidation(widths), ...staked].reduce(
      (best, step) => (step && (!best || worth(step) > worth(best)) ? step : best),
      undefined,
    );
  }

  private isOfCandidates({ candidates, validation }: Widths): boolean {
    return candidates > Math.max(this.tolerance, validation);
  }

  /** A few candidates may all miss an event, so the full count must agree that a cell is constant. */
  private async mayStop(estimator: CorrectedEstimator): Promise<boolean> {
    const { problem, model } = this;
    if (model.pool.size >= Math.min(problem.settings.candidates, model.candidateRoom)) return true;
    const [sample] = model.current.evidence.validation.outputs;
    return (await survey(problem, estimator, sample)).constant === 0;
  }

  async run(): Promise<Ending> {
    const { problem, model } = this;
    const { prefix, pacer, settings } = problem;
    for (;;) {
      const blind = await model.witness().inFields(1);
      const estimator = await CorrectedEstimator.of(model.current.evidence, blind, pacer);
      const widths = await widthsOf(problem, estimator, this.tolerance);
      if (widths.total <= this.tolerance) {
        if (await this.mayStop(estimator)) return "met";
        await model.raiseCandidates(Math.min(settings.candidates, model.candidateRoom));
        continue;
      }
      if (await this.isMetBySampling(estimator)) {
        const message =
          "The surrogate did not pay, so the study went on by sampling: the fields' statistics " +
          `are those of ${model.validationRuns} high-fidelity runs alone. ` +
          "Use a low-fidelity model that is cheaper or closer, or ask for sampling from the start.";
        problem.warn({ code: "went-on-by-sampling", message });
        return "sampled";
      }
      const step = await this.bestStep(widths);
      if (!step) {
        const ofCandidates = `It is due to sampling ${model.pool.size} candidates: raise ${prefix}candidates or the tolerance.`;
        const remedy = this.isOfCandidates(widths) ? ofCandidates : budgetRemedy(problem);
        warnOfTolerance(problem, (await widthsOf(problem, estimator)).total, remedy);
        return "missed";
      }
      await step.take();
    }
  }
}

export function refine(
  problem: UqProblem,
  model: BifidelityModel,
  tolerance: number,
): Promise<Ending> {
  return new Refinement(problem, model, tolerance).run();
}

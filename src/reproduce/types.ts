import type { RunResult, Scenario, ScenarioInput, StudyResult, Warning } from "../index.js";
import type { LineChart } from "../plot/line-chart.js";

/** How the experiments are run. */
export interface Recipe {
  method: "ap-pic" | "ap-pic2";
  /** The paper's own shape, particles and repetitions, in place of a low-noise start. */
  full: boolean;
  /** The paper's K: fresh high-fidelity samples on which a surrogate is judged. */
  testPoints: number;
  /** `KEY=VALUE`, applied to every scenario. */
  overrides: string[];
}

/** One number that a claim is about. */
export interface Measurement {
  subject: string;
  measured: number;
  /** The paper's value, where it prints one. */
  printed?: number;
}

export interface Omission {
  subject: string;
  reason: string;
}

export type ClaimVerdict = "holds" | "does not hold" | "not tested";

export interface Claim {
  /** What the paper says, in our words. */
  statement: string;
  /** What is measured, and the bounds within which the claim holds. */
  rule: string;
  checks: (Measurement & { holds: boolean })[];
  /** The cases that were run but could not be measured, each with its reason. */
  omitted: Omission[];
  /** What a reader must know of how the cases were measured. */
  note?: string;
  verdict: ClaimVerdict;
}

/** The counterpart of one of the paper's figures, or of its table. */
export interface Exhibit {
  /** As the paper numbers it, such as "Figure 7". Null for what the paper does not show. */
  label: string | null;
  title: string;
  charts: LineChart[];
  claims: Claim[];
}

export type Outcome = RunResult | StudyResult;

export interface Experiment {
  name: string;
  /** The section of the paper. */
  section: string;
  title: string;
  description: string;
  /** The paper's values, largest first. */
  epsilons: number[];
  /** Those with `uq` are studies. */
  scenarios(epsilons: number[], recipe: Recipe): ScenarioInput[];
  /** `outcomes` are in the order of `scenarios`. */
  exhibits(outcomes: Outcome[]): Exhibit[];
}

export interface ExperimentResult extends Pick<
  Experiment,
  "name" | "section" | "title" | "description" | "epsilons"
> {
  /** The paper's values that were not asked for. */
  epsilonsLeftOut: number[];
  exhibits: Exhibit[];
  /** With all defaults filled in, for `ionwave run` or `ionwave uq`. */
  scenarios: Scenario[];
  warnings: Warning[];
}

export interface Reproduction {
  kind: "reproduction";
  formatVersion: number;
  recipe: Recipe;
  experiments: ExperimentResult[];
  /** A run that several scenarios share counts as reused from its second time on. */
  cost: Pick<RunResult["cost"], "seconds" | "threads" | "runs" | "reusedRuns">;
}

export const METHOD_HELP = "ap-pic (the paper's, and the default) or ap-pic2";

// The sections of a scenario that only a study reads.
import { gridOf, perAxis } from "../grid/grid.js";
import { correlatedGroups, type Correlation } from "../math/correlation.js";
import type { Distribution } from "../math/distribution.js";
import { checkAxes } from "./check-form.js";
import { given } from "../checks.js";
import type { Side } from "./laboratory-types.js";
import type { Domain, SolverRules, SolverSettings } from "./types.js";

/** One number drawn from a field, whose distribution a study reports. */
export interface Quantity {
  /** A field, a component of the electric field, or an energy, which needs no `at` or `reduce`. */
  field?: string;
  /** In place of `field`: a Fourier mode of the density, fitted between the times `from` and `to`. */
  mode?: number;
  from?: number;
  to?: number;
  /** In place of `field`: a wall or an open end. */
  wall?: Side;
  /** Which number of the mode or the wall. */
  value?: string;
  /** Of these ions alone. */
  species?: string;
  /** In place of `time`: the field's mean over the window of `output.average`. */
  average?: boolean;
  /** The field at this point... */
  at?: number | number[];
  /** ...or over the whole domain. */
  reduce?: "max" | "min" | "integral";
  /** One of `output.times`; the last by default. */
  time?: number;
  /** Report the probability of exceeding this. */
  threshold?: number;
}

export type LowFidelitySettings = Partial<SolverSettings> & { cells?: number | number[] };

export interface UqSettings {
  method: "bifidelity" | "sampling";
  /** "auto" takes the form that best predicts the selected runs; "projection" is the paper's. */
  surrogate: "auto" | "projection";
  candidates: number;
  sequence: "quasi-random" | "random";
  highFidelityRuns: number;
  validationRuns: number;
  /** Add runs until the half-width of the mean density's interval is at most this in every cell. */
  tolerance?: number;
  /** The most high-fidelity samples that `tolerance` may spend. */
  maxRuns: number;
  quantiles: number[];
  sensitivity: boolean;
  /** Correct the means by runs at twice the resolution, and widen their intervals by what is left. */
  includeDiscretisation?: boolean;
  correlations?: Correlation[];
  seed: number;
  lowFidelity: LowFidelitySettings;
}

export function uqSettings(
  input: Partial<UqSettings> | undefined,
  domain: Domain,
  uncertain: Record<string, Distribution>,
  rules: SolverRules,
): UqSettings {
  correlatedGroups("uq.correlations", input?.correlations ?? [], uncertain);
  const { cells = domain.cells, ...lowSolver } = input?.lowFidelity ?? {};
  checkAxes("uq.lowFidelity.cells", cells, perAxis(domain.cells).length);
  rules.settings("uq.lowFidelity", lowSolver, gridOf({ ...domain, cells }));
  return {
    method: "bifidelity",
    surrogate: "auto",
    candidates: 1000,
    sequence: "quasi-random",
    highFidelityRuns: input?.method === "sampling" ? 64 : 10,
    validationRuns: 16,
    maxRuns: 500,
    quantiles: [0.05, 0.5, 0.95],
    sensitivity: false,
    seed: 1,
    lowFidelity: {},
    ...given(input),
  };
}

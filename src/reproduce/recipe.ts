// The settings that the experiments share.
import { messageOf } from "../errors.js";
import { InputError, type Scenario, type ScenarioInput } from "../index.js";
import { applyOverride } from "../scenario/overrides.js";
import type { Recipe } from "./types.js";

type Solver = Partial<Scenario["solver"]>;

const PAPER_PARTICLES = 1_600_000;
export const PAPER_TEST_POINTS = 200;
const WAVE_SPEED = 0.4;
const QUIET_WAVE_PARTICLES = 80_000;

/** The paper's particles and repetitions with `full`, or else one run with the `quiet` settings. */
export function particleSettings(
  { method, full }: Recipe,
  paperRepetitions: number,
  quiet: Solver,
): Solver {
  if (!full) return { method, ...quiet };
  return {
    method,
    shape: "nearest",
    loading: "random",
    particles: PAPER_PARTICLES,
    repetitions: paperRepetitions,
  };
}

/** The wave of sections 5.1 and 5.2, without a solver. */
export function smoothWave(epsilon: number, cells: number, endTime: number): ScenarioInput {
  return {
    title: `The smooth wave at ε = ${epsilon} on ${cells} cells`,
    epsilon,
    endTime,
    domain: { length: 1, cells },
    ions: [{ density: "1 + 0.5*sin(2*pi*x)", velocity: `${WAVE_SPEED}*cos(2*pi*x)` }],
    output: { history: 1, phaseSpace: false },
  };
}

/** The solver for `smoothWave`. The paper's CFL number is Δt·max u₀ / h, as in its section 5.3. */
export function waveSolver(
  recipe: Recipe,
  { cells, cfl, paperRepetitions }: { cells: number; cfl: number; paperRepetitions: number },
): Solver {
  // The paper's scheme has no filter, and what one removes would count as charge separation.
  const unfiltered = recipe.method === "ap-pic" && { smoothing: 0 };
  const quiet = { particles: QUIET_WAVE_PARTICLES, ...unfiltered };
  const timeStep = cfl / WAVE_SPEED / cells;
  return { ...particleSettings(recipe, paperRepetitions, quiet), timeStep };
}

/** The rest of a scenario is what makes it the paper's experiment. */
const ADJUSTABLE = /^\s*(?:solver\.(?!method\b)|uq\.(?!method\b|validationRuns\b))/;

export function checkOverride(override: string): void {
  if (ADJUSTABLE.test(override)) return;
  throw new InputError(
    `--set ${override}: the experiments take only keys of solver and uq, as in solver.seed=6. ` +
      "Choose the scheme with --method, ε with --epsilon and the test points with --test-points.",
  );
}

export function isStudyOverride(override: string): boolean {
  return override.trimStart().startsWith("uq.");
}

/** A copy with the recipe's overrides. Those of `uq` apply to studies alone. */
export function overridden(scenario: ScenarioInput, { overrides }: Recipe): ScenarioInput {
  const copy = structuredClone(scenario);
  for (const override of overrides) {
    try {
      if (copy.uq || !isStudyOverride(override)) applyOverride(copy, override);
    } catch (error) {
      throw new InputError(`--set ${override}: ${messageOf(error)}`);
    }
  }
  return copy;
}

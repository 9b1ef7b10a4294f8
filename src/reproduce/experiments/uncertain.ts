// Section 5.3: the three tests of the bi-fidelity method.
import { parseScenario, type ScenarioInput } from "../../index.js";
import { exampleNamed } from "../../scenario/examples.js";
import { parseScenarioText } from "../../scenario/text.js";
import { byEpsilon } from "../outcomes.js";
import { overridden, particleSettings } from "../recipe.js";
import type { Exhibit, Experiment, Outcome, Recipe } from "../types.js";
import { errorExhibit, type ErrorClaims, formsExhibit } from "./surrogate-error.js";
import { fidelitiesExhibit, momentsExhibits } from "./surrogate-profiles.js";

/** With the default filter: without it, the paper's time step is unstable in Test 1 at ε = 0.01. */
const QUIET = { particles: 51_200 };
const FLUID_CELLS = 1000;
const EPSILONS = [1, 0.1, 0.01];

interface Test extends Pick<Experiment, "name" | "title" | "description"> {
  paperRepetitions: number;
  /** The r of the paper's profiles, and then any larger r that shows the errors saturate. */
  ranks: number[];
  errors: ErrorClaims;
  /** The paper shows the mean and spread at one ε. */
  moments: { label: string; epsilon: number };
  /** The paper shows the three fidelities for Test 1 alone. */
  fidelitiesLabel: string | null;
}

function study(
  test: Test,
  epsilon: number,
  rank: number,
  recipe: Recipe,
  surrogate: "auto" | "projection" = "projection",
): ScenarioInput {
  const example = parseScenarioText(exampleNamed(`paper-${test.name}`).text) as ScenarioInput;
  const fluidSpacing = Number(parseScenario(example).domain.length) / FLUID_CELLS;
  const scenario: ScenarioInput = {
    ...example,
    epsilon,
    solver: { ...example.solver, ...particleSettings(recipe, test.paperRepetitions, QUIET) },
    uq: {
      ...example.uq,
      surrogate,
      sequence: "random",
      highFidelityRuns: rank,
      validationRuns: recipe.testPoints,
      lowFidelity: { method: "euler", cells: FLUID_CELLS, timeStep: 0.1 * fluidSpacing },
    },
  };
  return overridden(scenario, recipe);
}

/** The paper's surrogate at each r. With the project's own scheme, its own surrogate follows. */
function studiesAt(test: Test, epsilon: number, recipe: Recipe): ScenarioInput[] {
  const projections = test.ranks.map((rank) => study(test, epsilon, rank, recipe));
  if (recipe.method === "ap-pic") return projections;
  return [...projections, study(test, epsilon, Math.max(...test.ranks), recipe, "auto")];
}

function exhibits(test: Test, outcomes: Outcome[]): Exhibit[] {
  const groups = byEpsilon(outcomes.filter((outcome) => outcome.kind === "study"));
  const shown = groups.map((studies) => studies[0]);
  const longest = groups.map((studies) => studies[test.ranks.length - 1]);
  const chosen = groups.flatMap((studies) => studies.slice(test.ranks.length));
  return [
    errorExhibit(longest, test.errors, EPSILONS),
    ...(chosen.length > 0 ? [formsExhibit(longest, chosen)] : []),
    ...momentsExhibits(shown, test.moments),
    fidelitiesExhibit(shown, test.fidelitiesLabel),
  ];
}

function experimentOf(test: Test): Experiment {
  const { name, title, description } = test;
  return {
    name,
    section: "5.3",
    title,
    description,
    epsilons: EPSILONS,
    scenarios: (epsilons, recipe) =>
      epsilons.flatMap((epsilon) => studiesAt(test, epsilon, recipe)),
    exhibits: (outcomes) => exhibits(test, outcomes),
  };
}

const TESTS: Test[] = [
  {
    name: "test1",
    title: "Test 1: an uncertain initial density",
    description: "Five uniform amplitudes, on 400 cells up to t = 0.5.",
    paperRepetitions: 200,
    ranks: [10, 15],
    errors: { label: "Figure 7", rank: 10, density: 1e-3, velocity: 1e-3, saturates: true },
    moments: { label: "Figure 8", epsilon: 1 },
    fidelitiesLabel: "Figure 9",
  },
  {
    name: "test2",
    title: "Test 2: two populations",
    description: "Two cold populations with five uniform amplitudes, on 400 cells up to t = 0.5.",
    paperRepetitions: 600,
    ranks: [10],
    errors: { label: "Figure 10", rank: 5, density: 1e-3, velocity: 1e-3, saturates: false },
    moments: { label: "Figure 11", epsilon: 0.01 },
    fidelitiesLabel: null,
  },
  {
    name: "test3",
    title: "Test 3: a random density field",
    description: "A Karhunen–Loève expansion in the density, on 400 cells up to t = 0.5.",
    paperRepetitions: 200,
    ranks: [30, 45],
    errors: { label: "Figure 12", rank: 30, density: 1e-4, velocity: 1e-3, saturates: true },
    moments: { label: "Figure 13", epsilon: 0.1 },
    fidelitiesLabel: null,
  },
];

export const UNCERTAIN_TESTS: Experiment[] = TESTS.map(experimentOf);

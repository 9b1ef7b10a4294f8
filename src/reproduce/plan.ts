// Chooses the experiments and writes out their scenarios, so that bad input is refused at once.
import { badValue, show } from "../errors.js";
import { InputError, parseScenario, type ScenarioInput } from "../index.js";
import { suggest } from "../suggest.js";
import { CONVERGENCE } from "./experiments/convergence.js";
import { LIMIT } from "./experiments/limit.js";
import { NEUTRALITY } from "./experiments/neutrality.js";
import { PENALTY } from "./experiments/penalty.js";
import { UNCERTAIN_TESTS } from "./experiments/uncertain.js";
import { checkOverride, isStudyOverride, PAPER_TEST_POINTS } from "./recipe.js";
import type { Experiment, Recipe } from "./types.js";

const EXPERIMENTS = [PENALTY, CONVERGENCE, LIMIT, NEUTRALITY, ...UNCERTAIN_TESTS];
const MAX_TEST_POINTS = 10_000;

export interface ReproductionRequest extends Partial<Omit<Recipe, "method">> {
  /** An experiment, or a section of the paper. All of them by default. */
  name?: string;
  method?: string;
  /** Some of the paper's values. All of them by default. */
  epsilons?: number[];
}

export interface PlannedExperiment {
  experiment: Experiment;
  epsilons: number[];
  scenarios: ScenarioInput[];
}

export interface ReproductionPlan {
  recipe: Recipe;
  experiments: PlannedExperiment[];
}

function recipeOf(request: ReproductionRequest): Recipe {
  const {
    method = "ap-pic",
    full = false,
    testPoints = PAPER_TEST_POINTS,
    overrides = [],
  } = request;
  if (method !== "ap-pic" && method !== "ap-pic2") {
    throw badValue("--method", method, "use ap-pic (the paper's scheme) or ap-pic2.");
  }
  if (!Number.isInteger(testPoints) || testPoints < 2 || testPoints > MAX_TEST_POINTS) {
    throw badValue("--test-points", testPoints, `use a whole number from 2 to ${MAX_TEST_POINTS}.`);
  }
  overrides.forEach(checkOverride);
  return { method, full, testPoints, overrides };
}

function experimentsNamed(name: string | undefined): Experiment[] {
  if (name === undefined) return EXPERIMENTS;
  const found = EXPERIMENTS.filter((each) => each.name === name || each.section === name);
  if (found.length > 0) return found;
  const names = EXPERIMENTS.map((each) => each.name);
  throw new InputError(`There is no experiment ${show(name)}. ${suggest(name, names)}`);
}

function checkEpsilons(wanted: number[], experiments: Experiment[]): void {
  const known = [...new Set(experiments.flatMap(({ epsilons }) => epsilons))].sort((a, b) => b - a);
  const unknown = wanted.find((epsilon) => !known.includes(epsilon));
  if (unknown === undefined) return;
  throw badValue("--epsilon", unknown, `the paper has ${known.join(", ")} here. Use one of those.`);
}

function checkStudyOverrides({ overrides }: Recipe, experiments: PlannedExperiment[]): void {
  const override = overrides.find(isStudyOverride);
  if (!override || experiments.some(({ scenarios }) => scenarios[0].uq)) return;
  throw new InputError(`--set ${override}: no study is chosen. Keys of uq serve test1 to test3.`);
}

export function planReproduction(request: ReproductionRequest): ReproductionPlan {
  const recipe = recipeOf(request);
  const named = experimentsNamed(request.name);
  const { epsilons: wanted = [] } = request;
  checkEpsilons(wanted, named);
  const experiments = named.flatMap((experiment) => {
    const epsilons = experiment.epsilons.filter((e) => wanted.length === 0 || wanted.includes(e));
    if (epsilons.length === 0) return [];
    const scenarios = experiment.scenarios(epsilons, recipe);
    for (const scenario of scenarios) parseScenario(scenario);
    return [{ experiment, epsilons, scenarios }];
  });
  checkStudyOverrides(recipe, experiments);
  return { recipe, experiments };
}

// A scenario or a study as functions from one vector to density, velocity and potential.
import { badValue, type Warning } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import { componentNames, gridOf } from "../grid/grid.js";
import { parseScenario } from "../plan/parse.js";
import type { Scenario } from "../scenario/types.js";
import { RecordLayout } from "../run/record.js";
import { meanFields } from "../study/assemble.js";
import { runEnsembles } from "../study/ensemble.js";
import { joinRows } from "../study/flat-fields.js";
import type { ComputeOptions } from "../study/options.js";
import { completeParameters } from "../plan/parameters.js";
import { planScenario } from "../plan/plan.js";
import { predict } from "../study/predict.js";
import type { FieldSet } from "../study/result.js";
import { Scheduler } from "../study/scheduler.js";
import { planStudy, type StudyPlan } from "../study/study-plan.js";
import type { StudyResult } from "../study/study-result.js";

export interface Evaluation {
  output: Float64Array[];
  warnings: Warning[];
}

export interface Model {
  name: string;
  inputSize: number;
  /** In order; a random field's name tells how many terms it takes. */
  inputNames: string[];
  outputSizes: number[];
  evaluate(input: number[], options: ComputeOptions): Promise<Evaluation>;
}

type Solve = (
  parameters: ParameterValues,
  options: ComputeOptions,
) => Promise<{ fields: FieldSet; warnings: Warning[] }>;

function isField({ scenario }: StudyPlan, name: string): boolean {
  return scenario.uncertain[name].distribution === "gaussianField";
}

function parametersOf(plan: StudyPlan, input: number[]): ParameterValues {
  const entries = plan.space.groups.map(({ name, offset, size }): [string, number | number[]] => [
    name,
    isField(plan, name) ? input.slice(offset, offset + size) : input[offset],
  ]);
  return Object.fromEntries(entries);
}

/** The rows of the last time, end to end. */
function lastRows(fields: FieldSet, names: string[]): Float64Array {
  return joinRows(names.flatMap((name) => fields[name].slice(-1)));
}

function modelOf(name: string, plan: StudyPlan, { domain }: Scenario, solve: Solve): Model {
  const { size, dimension } = gridOf(domain);
  const outputs = [["density"], componentNames("velocity", dimension), ["potential"]];
  return {
    name,
    inputSize: plan.space.dimension,
    inputNames: plan.space.groups.map((group) =>
      isField(plan, group.name) ? `${group.name} (${group.size} terms)` : group.name,
    ),
    outputSizes: outputs.map((names) => names.length * size),
    async evaluate(input, options) {
      const { fields, warnings } = await solve(parametersOf(plan, input), options);
      return { output: outputs.map((names) => lastRows(fields, names)), warnings };
    },
  };
}

/** Every input gets the same random stream, so that the model is a function. */
function solverOf(planned: Scenario, planWarnings: Warning[]): Solve {
  const scenario = {
    ...planned,
    output: { ...planned.output, times: planned.output.times.slice(-1) },
  };
  const layout = new RecordLayout(scenario);
  return (parameters, options) =>
    Scheduler.use(options, async (scheduler) => {
      const request = { stage: "evaluating", scenario, samples: [{ id: 0, parameters }] };
      for await (const result of runEnsembles(scheduler, request)) {
        const warnings = [...planWarnings, ...result.warnings];
        return { fields: meanFields(layout, result), warnings };
      }
      throw new Error("The run gave no result.");
    });
}

/** The plan of a study, for one time step at every input; the study's size is of no account here. */
function planModels(source: Scenario): StudyPlan {
  if (Object.keys(source.uncertain).length === 0) {
    throw badValue("uncertain", source.uncertain, "a model needs an input. Add a parameter.");
  }
  const counts = { highFidelityRuns: 1, validationRuns: 0, maxRuns: 1 };
  return planStudy({ ...source, uq: { ...source.uq, ...counts, method: "bifidelity" } });
}

function solverModels(plan: StudyPlan): Model[] {
  const { scenario, low } = plan;
  // The study's own warnings are about its statistics; these are the ones about a run.
  const { warnings } = planScenario(scenario, [completeParameters(scenario)]);
  return [
    modelOf("forward", plan, scenario, solverOf(scenario, warnings)),
    modelOf("low-fidelity", plan, low, solverOf(low, [])),
  ];
}

export function scenarioModels(scenario: Scenario): Model[] {
  return solverModels(planModels(scenario));
}

/** With the surrogate, if the study has one. It is tried once, so that a bad one is refused now. */
export async function studyModels(study: StudyResult): Promise<Model[]> {
  const plan = planModels(parseScenario(study.scenario));
  if (!study.surrogate) return solverModels(plan);
  await predict(study);
  const solve: Solve = (parameters, options) => predict(study, parameters, options);
  return [...solverModels(plan), modelOf("surrogate", plan, plan.scenario, solve)];
}

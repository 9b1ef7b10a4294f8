// A scenario or a study as functions from one vector to density, velocity and potential, and to
// what reaches each end.
import { badValue, type Warning } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import { componentNames, gridOf } from "../grid/grid.js";
import { parseScenario } from "../plan/parse.js";
import { type Side, WALL_VALUES } from "../scenario/laboratory-types.js";
import type { Scenario } from "../scenario/types.js";
import { RecordLayout } from "../run/record.js";
import { runEnsembles } from "../study/ensemble.js";
import { joinRows } from "../study/flat-fields.js";
import type { ComputeOptions } from "../study/options.js";
import { completeParameters } from "../plan/parameters.js";
import { planScenario } from "../plan/plan.js";
import { readOutputs } from "../study/outputs.js";
import { outputParts, predict, type Prediction } from "../study/predict.js";
import { Scheduler } from "../study/scheduler.js";
import { planStudy, type StudyPlan } from "../study/study-plan.js";
import type { StudyResult } from "../study/study-result.js";
import { outletsOf, settles, wallBins, type WallOutputs } from "../study/window-outputs.js";

export interface Evaluation {
  output: Float64Array[];
  warnings: Warning[];
}

export interface Model {
  name: string;
  inputSize: number;
  /** In order; a random field's name tells how many terms it takes. */
  inputNames: string[];
  outputNames: string[];
  outputSizes: number[];
  evaluate(input: number[], options: ComputeOptions): Promise<Evaluation>;
}

type Outputs = Pick<Prediction, "fields" | "average" | "walls">;

/** One of a model's output vectors. */
interface Vector {
  name: string;
  size: number;
  read(outputs: Outputs): Float64Array;
}

type Solve = (
  parameters: ParameterValues,
  options: ComputeOptions,
) => Promise<Outputs & { warnings: Warning[] }>;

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

/** The fields are those of the last time, or their averages if the plasma settles. */
function fieldVectors(scenario: Scenario): Vector[] {
  const { size, dimension } = gridOf(scenario.domain);
  return ["density", "velocity", "potential"].map((name) => {
    const parts = name === "velocity" ? componentNames(name, dimension) : [name];
    const read = ({ fields, average }: Outputs): Float64Array =>
      joinRows(
        parts.flatMap((part) =>
          average && settles(scenario) ? [average.fields[part]] : fields[part].slice(-1),
        ),
      );
    return { name, size: parts.length * size, read };
  });
}

function wallVectors(scenario: Scenario, side: Side): Vector[] {
  const { energy, angle } = wallBins(scenario);
  const vector = (
    name: string,
    size: number,
    read: (wall: WallOutputs) => ArrayLike<number> | undefined,
  ): Vector => ({
    name,
    size,
    read: ({ walls }) => Float64Array.from((walls?.[side] && read(walls[side])) ?? []),
  });
  return [
    vector(side, WALL_VALUES.length, (wall) => WALL_VALUES.map((name) => wall[name])),
    vector(`${side}.fluxByEnergy`, energy.length, (wall) => wall.fluxByEnergy),
    ...(angle ? [vector(`${side}.fluxByAngle`, angle.length, (wall) => wall.fluxByAngle)] : []),
  ];
}

function modelOf(name: string, plan: StudyPlan, scenario: Scenario, solve: Solve): Model {
  const vectors = [
    ...fieldVectors(scenario),
    ...outletsOf(scenario).flatMap((side) => wallVectors(scenario, side)),
  ];
  return {
    name,
    inputSize: plan.space.dimension,
    inputNames: plan.space.groups.map((group) =>
      isField(plan, group.name) ? `${group.name} (${group.size} terms)` : group.name,
    ),
    outputNames: vectors.map((vector) => vector.name),
    outputSizes: vectors.map(({ size }) => size),
    async evaluate(input, options) {
      const outputs = await solve(parametersOf(plan, input), options);
      return { output: vectors.map((vector) => vector.read(outputs)), warnings: outputs.warnings };
    },
  };
}

/** Every input gets the same random stream, so that the model is a function. */
function solverOf(planned: Scenario, planWarnings: Warning[]): Solve {
  const scenario = {
    ...planned,
    quantities: {},
    output: { ...planned.output, times: planned.output.times.slice(-1) },
  };
  const layout = new RecordLayout(scenario);
  return (parameters, options) =>
    Scheduler.use(options, async (scheduler) => {
      const request = { stage: "evaluating", scenario, samples: [{ id: 0, parameters }] };
      for await (const result of runEnsembles(scheduler, request)) {
        const warnings = [...planWarnings, ...result.warnings];
        const values = joinRows(readOutputs(scenario, layout, result).means);
        return { ...outputParts(scenario, values), warnings };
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

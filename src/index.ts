// The whole public interface of `ionwave`.
export { InputError, SolveError } from "./errors.js";
export { parseScenario } from "./plan/parse.js";
export { converge } from "./study/converge.js";
export { fit } from "./study/fit.js";
export { predict } from "./study/predict.js";
export { quantify } from "./study/quantify.js";
export { simulate } from "./study/simulate.js";
export { createSimulation } from "./study/simulation.js";
export { sweep } from "./study/sweep.js";

export type { Warning } from "./errors.js";
export type { Executor, RunStore } from "./executors/job.js";
export type { Distribution, ParameterValues } from "./math/distribution.js";
export type { Average, WallResult, WallValues } from "./run/averages/means.js";
export type { Budget, Budgets } from "./run/budgets.js";
export type { Scenario, ScenarioInput } from "./scenario/types.js";
export type { SweepResult } from "./study/collection.js";
export type { ConvergeOptions } from "./study/converge.js";
export type { FitResult } from "./study/fit.js";
export type { ComputeOptions, Progress } from "./study/options.js";
export type { Prediction } from "./study/predict.js";
export type { FieldSet, ParticleSet, RunResult } from "./study/result.js";
export type { SimulateOptions } from "./study/simulate.js";
export type { Simulation, Snapshot } from "./study/simulation.js";
export type { StudyResult, Validation } from "./study/study-result.js";
export type { SweepOptions } from "./study/sweep.js";
export type { WallOutputs } from "./study/window-outputs.js";
export type { Interval, QuantityResult, SobolIndex, SurrogateForm, Verdict } from "./uq/types.js";

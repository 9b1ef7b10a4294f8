import type { RunScenario } from "../scenario/types.js";

/** The steps of at most `timeStep` that end at `endTime`. Round-off neither adds nor drops one. */
export function stepCount(endTime: number, timeStep: number): number {
  return Math.max(1, Math.ceil((endTime / timeStep) * (1 - 1e-12)));
}

/** Converts between times and step numbers. */
export class Clock {
  readonly steps: number;
  readonly timeStep: number;
  private readonly endTime: number;

  constructor({ endTime, solver }: Pick<RunScenario, "endTime" | "solver">) {
    if (solver.timeStep === undefined) throw new Error("The time step is not planned.");
    this.endTime = endTime;
    this.steps = stepCount(endTime, solver.timeStep);
    this.timeStep = endTime / this.steps;
  }

  /** To 15 digits, so that three steps of 0.1 end at 0.3. */
  timeAt(step: number): number {
    if (step === this.steps) return this.endTime;
    return Number(((this.endTime * step) / this.steps).toPrecision(15));
  }

  nearestStep(time: number): number {
    return Math.min(this.steps, Math.round(time / this.timeStep));
  }
}

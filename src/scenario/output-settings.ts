import { badValue } from "../errors.js";
import { type Grid } from "../grid/grid.js";
import { numberOf } from "./constant.js";
import type { Scope } from "./formula.js";
import { given } from "../checks.js";
import type { Formula, OutputSettings, ScenarioInput } from "./types.js";

/** Times may use `endTime`, unless the scenario has given that name to something else. */
export function timeScope(scope: Scope, endTime: number): Scope {
  if (scope.unavailable.includes("endTime")) return scope;
  return { ...scope, constants: { ...scope.constants, endTime } };
}

export function checkVelocityRange(key: string, range: [number, number] | undefined): void {
  if (range && !(range[0] < range[1])) {
    throw badValue(`${key}.velocityRange`, range, "put the lowest velocity first.");
  }
}

function checkedTimes(
  key: string,
  formulas: Formula[] | undefined,
  endTime: number,
  scope: Scope,
): number[] {
  if (!formulas) return [endTime];
  const times = formulas.map((formula, i) => {
    const time = numberOf(`${key}[${i}]`, formula, scope);
    if (time < 0 || time > endTime * (1 + 1e-12)) {
      const value = typeof formula === "number" ? "use" : `that is ${time}. Use`;
      const remedy = `${value} a time from 0 to endTime, which is ${endTime}.`;
      throw badValue(`${key}[${i}]`, formula, remedy);
    }
    return time;
  });
  return times.toSorted((a, b) => a - b);
}

export function outputSettings(
  input: ScenarioInput["output"],
  { endTime, grid, kinetic }: { endTime: number; grid: Grid; kinetic: boolean },
  scope: Scope,
): OutputSettings {
  const { times, history, phaseSpace } = input ?? {};
  const output: OutputSettings = {
    times: checkedTimes("output.times", times, endTime, scope),
    ...given({ history }),
    phaseSpace: false,
  };
  if (grid.dimension > 1 || !kinetic || phaseSpace === false) return output;

  const wanted = given(phaseSpace === true ? undefined : phaseSpace);
  checkVelocityRange("output.phaseSpace", wanted.velocityRange);
  const phaseTimes = checkedTimes("output.phaseSpace.times", wanted.times, endTime, scope);
  return { ...output, phaseSpace: { velocityCells: 96, ...wanted, times: phaseTimes } };
}

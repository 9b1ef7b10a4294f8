import { badValue } from "../errors.js";
import { type Grid } from "../grid/grid.js";
import { METHODS } from "./methods.js";
import { checkVelocityRange, given } from "./solver-settings.js";
import type { Method, OutputSettings, ScenarioInput } from "./types.js";

function checkedTimes(key: string, times: number[] | undefined, endTime: number): number[] {
  if (!times) return [endTime];
  times.forEach((time, i) => {
    if (time < 0 || time > endTime * (1 + 1e-12)) {
      throw badValue(`${key}[${i}]`, time, `use a time from 0 to endTime, which is ${endTime}.`);
    }
  });
  return times.toSorted((a, b) => a - b);
}

export function outputSettings(
  input: ScenarioInput["output"],
  { endTime, grid, method }: { endTime: number; grid: Grid; method: Method },
): OutputSettings {
  const { times, history, phaseSpace } = input ?? {};
  const output: OutputSettings = {
    times: checkedTimes("output.times", times, endTime),
    ...given({ history }),
    phaseSpace: false,
  };
  if (grid.dimension > 1 || METHODS[method].ions === "fluid" || phaseSpace === false) return output;

  const wanted = given(phaseSpace === true ? undefined : phaseSpace);
  checkVelocityRange("output.phaseSpace", wanted.velocityRange);
  const phaseTimes = checkedTimes("output.phaseSpace.times", wanted.times, endTime);
  return { ...output, phaseSpace: { velocityCells: 96, ...wanted, times: phaseTimes } };
}

import { badValue } from "../errors.js";
import { fieldNames, type Grid, perAxis } from "../grid/grid.js";
import { METHODS } from "./methods.js";
import { checkVelocityRange, given } from "./solver-settings.js";
import { suggest } from "../suggest.js";
import type { Method, OutputSettings, Quantity, ScenarioInput } from "./types.js";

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

export function checkQuantity(key: string, quantity: Quantity, grid: Grid, times: number[]): void {
  const { field, at, reduce, time } = quantity;
  const fields = fieldNames(grid.dimension);
  if (!fields.includes(field)) {
    throw badValue(`${key}.field`, field, `there is no such field. ${suggest(field, fields)}`);
  }
  if ((at === undefined) === (reduce === undefined)) {
    throw badValue(key, quantity, "give either at (a position) or reduce (max, min, integral).");
  }
  if (at !== undefined) {
    const point = perAxis(at);
    const inside = point.every((x, axis) => x >= 0 && x <= grid.lengths[axis]);
    if (point.length !== grid.dimension || !inside) {
      throw badValue(`${key}.at`, at, "give one coordinate per axis, inside the domain.");
    }
  }
  if (time !== undefined && !times.includes(time)) {
    throw badValue(`${key}.time`, time, "use one of output.times, or add it there.");
  }
}

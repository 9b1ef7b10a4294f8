import { badValue, InputError } from "../errors.js";
import { type Grid } from "../grid/grid.js";
import { numberOf } from "./constant.js";
import type { Scope } from "./formula.js";
import { given } from "../checks.js";
import type { DistributionSettings } from "./laboratory-types.js";
import { traceSettings } from "./trace-settings.js";
import type { Formula, OutputSettings, PlainInput } from "./types.js";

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

type OutputInput = NonNullable<PlainInput["output"]>;

/** What the outputs of a scenario depend on. */
interface Setting {
  endTime: number;
  grid: Grid;
  kinetic: boolean;
  /** Whether there is a wall or an open end. */
  outlet: boolean;
  /** If the method has no particles, those that do. */
  particleMethods: string | undefined;
}

function averageOf(
  average: OutputInput["average"],
  { endTime, grid, outlet, particleMethods }: Setting,
  scope: Scope,
): OutputSettings["average"] {
  if (!average && !outlet) return undefined;
  if (grid.dimension > 1 || particleMethods) {
    const need = particleMethods ? `the method ${particleMethods}` : "a 1D scenario";
    throw new InputError(
      `output.average needs ${need}. Change that, or remove it.`,
      "output.average",
    );
  }
  const { from: written = (2 * endTime) / 3, steady } = typeof average === "object" ? average : {};
  const from = numberOf("output.average.from", written, scope);
  if (from >= 0 && from < endTime) return { from, ...given({ steady }) };
  throw badValue("output.average.from", written, `use a time from 0 to below endTime, ${endTime}.`);
}

function distributionOf(
  distribution: OutputInput["distribution"],
  { outlet }: Setting,
  scope: Scope,
): DistributionSettings | undefined {
  const key = "output.distribution";
  if (!distribution) return undefined;
  if (!outlet) {
    throw new InputError(`${key} needs a wall or an open end. Add one, or remove it.`, key);
  }
  const { energyRange, ...cells } = distribution;
  if (!energyRange) return given(cells);
  const [low, high] = energyRange.map((end, i) => numberOf(`${key}.energyRange[${i}]`, end, scope));
  if (low >= 0 && low < high) return { ...given(cells), energyRange: [low, high] };
  throw badValue(`${key}.energyRange`, energyRange, "use [lowest, highest], from 0 up.");
}

export function outputSettings(
  input: PlainInput["output"],
  setting: Setting,
  scope: Scope,
): OutputSettings {
  const { endTime, grid, kinetic } = setting;
  const { times, history, phaseSpace } = input ?? {};
  const output: OutputSettings = {
    times: checkedTimes("output.times", times, endTime, scope),
    ...given({ history }),
    phaseSpace: false,
    ...traceSettings(input, setting, scope),
    ...given({
      average: averageOf(input?.average, setting, scope),
      distribution: distributionOf(input?.distribution, setting, scope),
    }),
  };
  if (grid.dimension > 1 || !kinetic || phaseSpace === false) return output;

  const wanted = given(phaseSpace === true ? undefined : phaseSpace);
  checkVelocityRange("output.phaseSpace", wanted.velocityRange);
  const phaseTimes = checkedTimes("output.phaseSpace.times", wanted.times, endTime, scope);
  return { ...output, phaseSpace: { velocityCells: 96, ...wanted, times: phaseTimes } };
}

// What a result says, in the words that its summary and its report share.
import type { Warning } from "../errors.js";
import { gridOf } from "../grid/grid.js";
import type { ParameterValues } from "../math/distribution.js";
import { particlesPerCell } from "../particles/count.js";
import { fixedValue } from "../scenario/constant.js";
import { initialFormulas, isWarm } from "../scenario/initial-formulas.js";
import type { Scenario } from "../scenario/types.js";
import type { Scales } from "../scenario/units.js";
import type { FitResult } from "../study/fit.js";
import type { ResultBase, RunResult } from "../study/result.js";
import type { QuantityResult, StudyResult } from "../study/study-result.js";
import {
  digitsToShow,
  formatCount,
  formatNumber,
  formatPercent,
  formatPercentRange,
  formatRange,
  formatVarying,
  isRoundOff,
  withPlainNumbers,
} from "./format.js";
import { formatValue, parameterMeasure } from "./measures.js";

const MOST_PARAMETERS = 12;

/** `solver.particles` as loading rounds it. Fewer run where the density is 0. */
export function particlesLaidOut({ solver, domain, ions }: Scenario): number {
  const grid = gridOf(domain);
  const perCell = particlesPerCell(solver, grid, ions.map(isWarm));
  return grid.size * perCell.reduce((sum, count) => sum + count, 0);
}

/** The particles that ran in one solve; undefined for a method that has none. */
export function describeParticles(
  result: RunResult | StudyResult | FitResult,
  write = formatCount,
): string | undefined {
  const { scenario, cost } = result;
  if (scenario.solver.particles === undefined) return undefined;
  const laidOut = particlesLaidOut(scenario);
  if (cost.particles === undefined) return `up to ${write(laidOut)}`;
  const count = write(Math.round(cost.particles));
  const isOneSolve = result.kind === "run" && scenario.solver.repetitions === 1;
  const isExact = cost.particles === laidOut || (isOneSolve && Number.isInteger(cost.particles));
  return isExact ? count : `about ${count}`;
}

/** A parameter's value, with the digits that its distribution calls for. */
export function formatParameter(value: number, name: string, scenario: Scenario): string {
  const {
    min = -Infinity,
    max = Infinity,
    std = Infinity,
    logStd = Infinity,
  } = scenario.uncertain[name] as Partial<Record<"min" | "max" | "std" | "logStd", number>>;
  const { unit, factor } = parameterMeasure(name, scenario);
  const variation = Math.min(max - min, std, logStd * Math.abs(value));
  return `${formatVarying(value * factor, variation * factor)} ${unit}`.trimEnd();
}

export function formatPoint(point: ParameterValues, scenario: Scenario): string {
  const parts = Object.entries(point).map(([name, value]) =>
    typeof value === "number"
      ? `${name} = ${formatParameter(value, name, scenario)}`
      : `${name} (a random field)`,
  );
  const hidden = parts.length - MOST_PARAMETERS;
  return parts.slice(0, MOST_PARAMETERS).join(", ") + (hidden > 0 ? ` and ${hidden} more` : "");
}

export interface QuantityReading {
  mean: string;
  interval: string;
  spread: string;
  spreadInterval: string;
  quantiles: string[];
  exceedance?: { threshold: string; chance: string; interval: string };
}

/** A quantity's statistics times `factor`, with the digits that its interval and spread call for. */
export function readQuantity(
  quantity: Omit<QuantityResult, "histogram">,
  factor = 1,
): QuantityReading {
  const { mean, std, stdInterval, quantiles, exceedance } = quantity;
  const { lower, upper } = quantity.meanInterval;
  const show = (value: number, variation: number): string =>
    formatVarying(value * factor, variation * factor);
  const hasWidth = !isRoundOff(upper - lower, mean);
  const reading: QuantityReading = {
    mean: show(mean, hasWidth ? upper - lower : std / 10),
    interval: hasWidth
      ? formatRange(lower * factor, upper * factor)
      : `±${formatNumber(((upper - lower) / 2) * factor, 2)}`,
    spread: formatVarying(std * factor, (stdInterval.upper - stdInterval.lower) * factor, 3),
    spreadInterval: formatRange(stdInterval.lower * factor, stdInterval.upper * factor, 3),
    quantiles: quantiles.map(({ value }) => show(value, std / 10)),
  };
  if (!exceedance) return reading;
  const { threshold, probability, interval } = exceedance;
  const digits = digitsToShow(100 * probability, 100 * (interval.upper - interval.lower), 3);
  return {
    ...reading,
    exceedance: {
      threshold: factor === 1 ? formatNumber(threshold, 15) : show(threshold, std / 10),
      chance: formatPercent(probability, digits),
      interval: formatPercentRange(interval.lower, interval.upper),
    },
  };
}

/** A verdict knows no units, so where all else is in SI its half-widths are marked. */
export function verdictText({ message }: { message: string }, scales?: Scales): string {
  return scales ? message.replace(/±\d(?:[\d.]*\d)?(?:e[-+]\d+)?/g, "$& (dimensionless)") : message;
}

/** The other warnings give only counts, shares and SI. */
const DIMENSIONLESS_WARNINGS = [
  "extrapolation",
  "long-step",
  "mass-error",
  "merged-times",
  "profile-outside",
  "surrogate-drift",
  "tolerance-not-met",
  "unresolved-temperature",
];

/** What a result says of its units. Each member of a collection may have its own. */
export interface Warned {
  warnings: Warning[];
  scales?: Scales;
  runs?: { result: { scales?: Scales } }[];
}

/** Warnings know no units. Beside SI, a time step gets its own, and other numbers are marked. */
export function shownWarnings({ warnings, scales, runs = [] }: Warned): Warning[] {
  const all = [scales, ...runs.map(({ result }) => result.scales)].filter(Boolean);
  const common = all.every((each) => each?.time === all[0]?.time) ? all[0] : undefined;
  return warnings.map(({ code, message }) => {
    if (all.length === 0 || !DIMENSIONLESS_WARNINGS.includes(code)) return { code, message };
    const converted = message.replace(
      /(?<=Use solver\.timeStep = |same step, of )\d(?:[\d.]*\d)?(?:e[-+]\d+)?/,
      (step) => (common ? withPlainNumbers(formatValue(Number(step), "time", common, 2)) : step),
    );
    return {
      code,
      message: converted === message ? `${message} Its numbers are dimensionless.` : converted,
    };
  });
}

/** The magnetic field and the gas, as far as no parameter decides them. */
export function surroundingsOf({ scenario, scales }: ResultBase): [name: string, value: string][] {
  if (!scenario.magneticField && !scenario.gas) return [];
  const { magneticField = [], gas } = initialFormulas(scenario);
  const [x, y, z] = magneticField.map(({ expression }) => fixedValue(expression));
  const strength = Math.hypot(x, y, z);
  const density = gas?.density ? fixedValue(gas.density.expression) : NaN;
  const entries: [string, string][] = [];
  if (strength > 0) {
    const angle = formatNumber((Math.acos(Math.abs(x) / strength) * 180) / Math.PI);
    const size = formatValue(strength, "magneticField", scales);
    entries.push(["Magnetic field", `${size}, ${angle}° from x`]);
  }
  if (density > 0) entries.push(["Gas density", formatValue(density, "density", scales, 3)]);
  return entries;
}

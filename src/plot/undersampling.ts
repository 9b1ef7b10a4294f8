// A history that has too few points to a period of the drive shows a slower, smaller swing.
import { isTable } from "../checks.js";
import { perAxis } from "../grid/grid.js";
import { Clock } from "../run/clock.js";
import { fixedValue } from "../scenario/constant.js";
import { type Expression, variablesOf } from "../scenario/formula.js";
import { initialFormulas } from "../scenario/initial-formulas.js";
import { LIMITS } from "../scenario/limits.js";
import type { RunResult } from "../study/result.js";
import type { Html } from "./html.js";
import { notice } from "./layout.js";
import { formatValue } from "./measures.js";

/** Points to a period. */
const POINTS = { enough: 5, advised: 10 };
const SAMPLES = 1000;
/** A pulse turns once or twice, and is no oscillation. */
const FEWEST_TURNS = 4;

export function isUndersampled(interval: number, period: number): boolean {
  return POINTS.enough * interval > period;
}

/** A saved figure has no notice beside it, so its title says so too. */
export function historyTitle(title: string, undersampled: boolean): string {
  return undersampled ? `${title}, undersampled` : title;
}

function formulasOfTime(part: unknown): Expression[] {
  if (Array.isArray(part)) return part.flatMap(formulasOfTime);
  if (!isTable(part)) return [];
  if (!("expression" in part)) return formulasOfTime(Object.values(part));
  const expression = part.expression as Expression;
  return variablesOf(expression).has("t") ? [expression] : [];
}

function withNumbers(expression: Expression, valueOf: (name: string) => number): Expression {
  if (expression.kind === "variable") return { kind: "number", value: valueOf(expression.name) };
  if (!("operands" in expression)) return expression;
  const operands = expression.operands.map((operand) => withNumbers(operand, valueOf));
  return { ...expression, operands } as Expression;
}

/** From the turning points of the run's last steps, and of ever more of it until there are enough. */
function periodOf(valueAt: (time: number) => number, endTime: number, timeStep: number): number {
  for (let interval = timeStep; ; interval *= 30) {
    const count = Math.min(SAMPLES, Math.floor(endTime / interval));
    const turns: number[] = [];
    let [last, direction] = [valueAt(endTime), 0];
    for (let i = 1; i <= count; i++) {
      const value = valueAt(endTime - i * interval);
      const sign = Math.sign(value - last) || direction;
      if (sign * direction < 0) turns.push(i * interval);
      [last, direction] = [value, sign];
    }
    const periods = Math.floor((turns.length - 1) / 2);
    if (turns.length >= FEWEST_TURNS) return (turns[2 * periods] - turns[0]) / periods;
    if (count < SAMPLES) return Infinity;
  }
}

/** The shortest period of the ends' and the sources' formulas; Infinity if none oscillates. */
function drivePeriod({ scenario, parameters }: RunResult): number {
  if (!scenario.boundaries && !scenario.sources) return Infinity;
  const { boundaries, sources } = initialFormulas(scenario);
  // Off the middle, where a standing wave may have a node.
  const given = new Map(
    Object.entries({ x: 0.382 * perAxis(scenario.domain.length)[0], ...parameters }),
  );
  const periods = formulasOfTime([boundaries, sources]).map((formula) => {
    const valueAt = (time: number): number =>
      fixedValue(
        withNumbers(formula, (name) => (name === "t" ? time : Number(given.get(name) ?? 1))),
      );
    return periodOf(valueAt, scenario.endTime, new Clock(scenario).timeStep);
  });
  return Math.min(...periods);
}

/** A notice, if a history at these even times cannot follow the run's drive. */
export function undersamplingNotice(run: RunResult, times: ArrayLike<number>): Html | undefined {
  const { scenario, scales } = run;
  // A long sweep keeps only a history's two ends.
  if (times.length < 3) return undefined;
  const interval = (times[times.length - 1] - times[0]) / (times.length - 1);
  const period = drivePeriod(run);
  if (!isUndersampled(interval, period)) return undefined;
  const needed = Math.ceil((POINTS.advised * scenario.endTime) / period);
  const [apart, cycle] = [interval, period].map((time) => formatValue(time, "time", scales, 2));
  const remedy = needed <= LIMITS.history ? `output.history = ${needed}` : "output.probes";
  return notice(
    "fair",
    `Points in time are ${apart} apart, and the drive's period is ${cycle}.`,
    `Curves over time show its swing with the wrong size and pace. To follow it, set ${remedy}.`,
  );
}

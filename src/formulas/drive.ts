// The periods in a scenario's formulas of time. They are read from the formulas, since samples of a
// fast drive would alias.
import { type Grid, perAxis } from "../grid/grid.js";
import type { Workspace } from "../kernels/workspace.js";
import { type Expression, variablesOf } from "../scenario/formula.js";
import type { InitialFormulas, KeyedFormula } from "../scenario/initial-formulas.js";
import { inflowsOf } from "../scenario/species.js";
import { type Bindings, FormulaProgram } from "./program.js";

export interface Drive {
  /** Whether any formula depends on the time. */
  varies: boolean;
  /** Infinity if nothing oscillates. */
  shortestPeriod: number;
  /** That after which everything repeats, if there is one. */
  period: number | undefined;
}

const SAMPLES = 16;
/** The common period may be this many times the longest. */
const MOST_BEATS = 12;

/** The formulas that may use `t`. */
function timeFormulas(formulas: InitialFormulas): KeyedFormula[] {
  const { boundaries, sources = [] } = formulas;
  const inflows = inflowsOf(formulas);
  return [
    ...Object.values(boundaries ?? {}).flatMap(
      (end) => ("potential" in end && end.potential) || [],
    ),
    ...inflows.map(({ density }) => density),
    ...sources.map(({ rate }) => rate),
    ...[...inflows, ...sources].flatMap((feed) => [...perAxis(feed.velocity), feed.temperature]),
  ];
}

/** The arguments of repeating functions of time, counted in cycles. */
function phasesIn(expression: Expression): Expression[] {
  if (!variablesOf(expression).has("t")) return [];
  if (expression.kind === "profile") return phasesIn(expression.position);
  if (!("operands" in expression)) return [];
  const inner = expression.operands.flatMap(phasesIn);
  // A phase that itself oscillates is a modulation, with the period of what is inside.
  if (expression.kind !== "call" || inner.length > 0) return inner;
  const [argument, modulus] = expression.operands;
  const over = (cycle: Expression): Expression[] => [
    { kind: "call", name: "divide", operands: [argument, cycle] },
  ];
  if (expression.name === "mod") return over(modulus);
  if (["floor", "ceil", "round"].includes(expression.name)) return [argument];
  if (!["sin", "cos", "tan"].includes(expression.name)) return [];
  return over({ kind: "number", value: (expression.name === "tan" ? 1 : 2) * Math.PI });
}

function commonPeriod(periods: number[]): number | undefined {
  const longest = Math.max(...periods);
  const isWhole = (cycles: number): boolean =>
    Math.abs(cycles - Math.round(cycles)) < 1e-6 * cycles;
  for (let beats = 1; beats <= MOST_BEATS; beats++) {
    if (periods.every((period) => isWhole((beats * longest) / period))) return beats * longest;
  }
  return undefined;
}

export function driveOf(
  workspace: Workspace,
  grid: Grid,
  formulas: InitialFormulas,
  bindings: Bindings,
  endTime: number,
): Drive {
  const changing = timeFormulas(formulas).filter(({ expression }) =>
    variablesOf(expression).has("t"),
  );
  const varies = changing.length > 0 && !bindings.values.has("t");
  const phases = varies ? changing.flatMap(({ expression }) => phasesIn(expression)) : [];
  if (phases.length === 0) return { varies, shortestPeriod: Infinity, period: undefined };
  const program = new FormulaProgram(workspace, grid, bindings);
  const addresses = phases.map((phase) => program.compile(phase));
  const interval = endTime / SAMPLES;
  workspace.kernels.fillRamp(program.input("t"), 0, interval, SAMPLES + 1);
  workspace.kernels.fillRamp(program.input("x"), grid.lengths[0] / 2, 0, SAMPLES + 1);
  program.evaluate(SAMPLES + 1);
  const ranges = addresses
    .map((address) => {
      const cycles = Array.from(workspace.view(address, SAMPLES + 1));
      const advances = cycles.slice(1).map((value, i) => Math.abs(value - cycles[i]) || 0);
      return {
        shortest: interval / Math.max(...advances),
        longest: interval / Math.min(...advances),
      };
    })
    .filter(({ shortest }) => shortest > 0 && shortest < Infinity);
  const periods = ranges.map(({ shortest }) => shortest);
  const steady = ranges.every(({ shortest, longest }) => longest < shortest * (1 + 1e-9));
  return {
    varies,
    shortestPeriod: Math.min(...periods),
    period: steady && periods.length > 0 ? commonPeriod(periods) : undefined,
  };
}

// Formulas whose value is known as soon as a scenario is read: constants, lengths and times.
import { badValue } from "../errors.js";
import { Workspace } from "../kernels/workspace.js";
import {
  type Expression,
  type OperationName,
  parseFormula,
  RESERVED_NAMES,
  type Scope,
} from "./formula.js";
import { AXES, perAxis } from "../grid/grid.js";
import { LIMITS } from "./limits.js";
import { entriesOf } from "./names.js";
import type { Formula, ScenarioInput } from "./types.js";

const NO_NAMES: Scope = { constants: {}, variables: [], profiles: [], unavailable: [] };

function wholePower(base: number, exponent: number): number {
  let power = 1;
  for (let i = 0; i < Math.abs(exponent); i++) power *= base;
  return exponent < 0 ? 1 / power : power;
}

/** JavaScript does only what it rounds exactly: its other functions differ between engines. */
function apply(name: OperationName, a: number, b: number): number {
  if (name === "add") return a + b;
  if (name === "subtract") return a - b;
  if (name === "multiply") return a * b;
  if (name === "divide") return a / b;
  if (name === "negate") return -a;
  if (name === "sqrt") return Math.sqrt(a);
  if (name === "power" && Number.isInteger(b) && Math.abs(b) <= 1000) return wholePower(a, b);
  return Workspace.borrow((workspace) => {
    const { kernels } = workspace;
    const [out, left, right] = [0, a, b].map((value) => workspace.store([value, value]));
    kernels.applyOperation(Number(kernels.Operation[name]), out, left, right, 2);
    return workspace.view(out, 1)[0];
  });
}

/** The value of an expression; NaN if that depends on a coordinate, a parameter or a profile. */
export function fixedValue(expression: Expression): number {
  if (expression.kind === "number") return expression.value;
  if (!("operands" in expression)) return NaN;
  const [a, b = a, c] = expression.operands.map(fixedValue);
  if (expression.kind === "call") return apply(expression.name, a, b);
  return Number.isNaN(a) ? NaN : a === 0 ? c : b;
}

/** The finite value of a formula of numbers and constants. */
export function numberOf(key: string, formula: Formula, scope: Scope): number {
  const value = fixedValue(parseFormula(key, formula, scope));
  // Adding 0 turns −0, which JSON cannot carry, into 0.
  if (Number.isFinite(value)) return value + 0;
  throw badValue(
    key,
    formula,
    `that is ${value}. Look for a division by 0, or a root or log of a negative number.`,
  );
}

/** The value of a length or a duration, such as `"2*pi"`. */
export function constantOf(key: string, formula: Formula, scope = NO_NAMES): number {
  const value = numberOf(key, formula, scope);
  if (!(value >= 1e-12 && value <= 1e12)) {
    throw badValue(key, formula, "use a positive value, from 1e-12 to 1e12.");
  }
  return value;
}

/** Evaluates a scenario's constants, each of which may use those before it. */
export function constantScope(input: ScenarioInput): Scope {
  const { constants = {}, uncertain, profiles, domain } = input;
  const varying = [
    ...AXES.slice(0, perAxis(domain.length).length),
    ...Object.keys({ ...uncertain, ...profiles }),
  ];
  const entries = entriesOf("constants", constants, LIMITS.constants, [
    ...RESERVED_NAMES,
    ...varying,
  ]);
  const unavailable = [...varying, ...Object.keys(constants)];
  const scope: Scope = { ...NO_NAMES, constants: {}, unavailable };
  for (const [name, formula] of entries) {
    scope.constants[name] = numberOf(`constants.${name}`, formula, scope);
  }
  return scope;
}

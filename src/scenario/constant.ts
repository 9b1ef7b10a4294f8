import { badValue } from "../errors.js";
import { type Expression, parseFormula } from "./formula.js";
import type { Formula } from "./types.js";

/** Only exactly rounded operations: the others differ between JavaScript engines. */
function evaluate(expression: Expression): number {
  if (expression.kind === "number") return expression.value;
  if (expression.kind !== "call") return NaN;
  const [a, b] = expression.operands.map(evaluate);
  switch (expression.name) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return a / b;
    case "negate":
      return -a;
    case "sqrt":
      return Math.sqrt(a);
    case "^":
      return wholePower(a, b);
    default:
      return NaN;
  }
}

function wholePower(base: number, exponent: number): number {
  if (!Number.isInteger(exponent) || Math.abs(exponent) > 1000) return NaN;
  let power = 1;
  for (let i = 0; i < Math.abs(exponent); i++) power *= base;
  return exponent < 0 ? 1 / power : power;
}

/** The value of a length or a time written as arithmetic, such as `"2*pi"`. */
export function constantOf(key: string, formula: Formula): number {
  const value = evaluate(parseFormula(key, formula, { variables: [], profiles: [] }));
  if (Number.isNaN(value)) {
    throw badValue(key, formula, "use only numbers, pi, + - * /, whole powers and sqrt here.");
  }
  if (!(value >= 1e-12 && value <= 1e12)) {
    throw badValue(key, formula, "use a positive value, from 1e-12 to 1e12.");
  }
  return value;
}

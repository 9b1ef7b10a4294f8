import jsep from "jsep";
import { badValue, messageOf } from "../errors.js";
import type { Kernels } from "../kernels/workspace.js";
import { LIMITS } from "./limits.js";
import { suggest } from "../suggest.js";
import type { Formula } from "./types.js";

export type OperationName = keyof Kernels["Operation"];

/** A parsed formula. Operators are calls too, and constants are replaced by their values. */
export type Expression =
  | { kind: "number"; value: number }
  | { kind: "variable"; name: string }
  | { kind: "profile"; name: string; position: Expression }
  | { kind: "call"; name: OperationName; operands: Expression[] }
  | { kind: "if"; operands: [condition: Expression, whenTrue: Expression, whenFalse: Expression] };

/** A scenario's own names, as one formula sees them. Each hides a built-in name of its spelling. */
export interface Scope {
  constants: Record<string, number>;
  variables: string[];
  profiles: string[];
  /** Those that this formula may not use, unless they are listed above too. */
  unavailable: string[];
}

const UNARY =
  "sin cos tan asin acos atan sinh cosh tanh sech exp log ln log10 sqrt abs floor ceil sign step";
const BINARY = ["pow", "mod", "atan2"];
const VARIADIC = ["min", "max", "hypot"];
/** No scenario may take these names. A new function is not added here, as its name may be in use. */
const RESERVED_FUNCTIONS = [...UNARY.split(" "), ...BINARY, "min", "max"];
export const RESERVED_NAMES = ["pi", "true", "false", "null", "this", ...RESERVED_FUNCTIONS];
export const FUNCTIONS = [...RESERVED_FUNCTIONS, "erf", "erfc", "hypot", "round", "if"];
/** Starts a name that is too long to be a scenario's own, and that no message offers. */
export const INTERNAL_NAME = "_".repeat(64);
const NUMBERS: Record<string, number> = { pi: Math.PI, e: Math.E };

const number = (value: number): Expression => ({ kind: "number", value });
const isTrue = (a: Expression): Expression => call("notEqual", a, number(0));
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];
const OPERATORS: Record<string, (a: Expression, b: Expression) => Expression> = {
  "+": (a, b) => call("add", a, b),
  "-": (a, b) => call("subtract", a, b),
  "*": (a, b) => call("multiply", a, b),
  "/": (a, b) => call("divide", a, b),
  "^": (a, b) => call("power", a, b),
  "<": (a, b) => call("less", a, b),
  "<=": (a, b) => call("lessOrEqual", a, b),
  ">": (a, b) => call("less", b, a),
  ">=": (a, b) => call("lessOrEqual", b, a),
  "==": (a, b) => call("equal", a, b),
  "!=": (a, b) => call("notEqual", a, b),
  "&&": (a, b) => ({ kind: "if", operands: [a, isTrue(b), number(0)] }),
  "||": (a, b) => ({ kind: "if", operands: [a, number(1), isTrue(b)] }),
};

const grouped = new WeakSet<jsep.Expression>();
let configured = false;

function configureParser(): void {
  if (configured) return;
  configured = true;
  jsep.addBinaryOp("^", 11, true);
  // jsep forgets parentheses, but they tell (-x)^2 from -x^2.
  jsep.hooks.add("gobble-token", function (token) {
    if (this.char !== "(") return;
    token.node = this.gobbleGroup();
    if (!token.node) this.throwError("Empty parentheses");
    else grouped.add(token.node);
  });
}

/** Turns what a word processor or a PDF pastes into plain signs. */
export function plainText(text: string): string {
  return text
    .replace(/[−–‐‑]/g, "-")
    .replace(/[×·⋅∗]/g, "*")
    .replace(/[÷∕]/g, "/")
    .replace(/≤/g, "<=")
    .replace(/≥/g, ">=")
    .replace(/≠/g, "!=")
    .replace(/π|𝜋/gu, " pi ")
    .replace(/⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/g, (digits) => `^${digits.normalize("NFKC").replace("−", "-")}`)
    .replace(/\*\*/g, "^")
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/\s/g, " ");
}

function call(name: OperationName, ...operands: Expression[]): Expression {
  return { kind: "call", name, operands };
}

/** What a name stands for when it is written without arguments; undefined if nothing. */
function meaningOf(name: string, scope: Scope): Expression | undefined {
  if (scope.variables.includes(name)) return { kind: "variable", name };
  if (scope.profiles.includes(name)) {
    return { kind: "profile", name, position: { kind: "variable", name: "x" } };
  }
  if (Object.hasOwn(scope.constants, name)) return number(scope.constants[name]);
  if (scope.unavailable.includes(name)) {
    throw new Error(
      `"${name}" is not known here, though other formulas may use it. ${suggest(name, namesOf(scope))}`,
    );
  }
  return Object.hasOwn(NUMBERS, name) ? number(NUMBERS[name]) : undefined;
}

function namesOf({ constants, variables, profiles, unavailable }: Scope): string[] {
  const builtIn = Object.keys(NUMBERS).filter((name) => !unavailable.includes(name));
  const all = new Set([...variables, ...profiles, ...Object.keys(constants), ...builtIn]);
  return [...all].filter((name) => !name.startsWith(INTERNAL_NAME));
}

function translateName(name: string, scope: Scope): Expression {
  const meaning = meaningOf(name, scope);
  if (meaning) return meaning;
  if (FUNCTIONS.includes(name)) throw new Error(`${name} is a function. Write ${name}(...).`);
  throw new Error(`"${name}" is not known here. ${suggest(name, namesOf(scope))}`);
}

function translateCall(name: string, operands: Expression[], scope: Scope): Expression {
  const expectArguments = (count: number, words: string): void => {
    if (operands.length !== count) throw new Error(`${name} takes ${words}.`);
  };
  const meaning = meaningOf(name, scope);
  if (meaning?.kind === "profile") {
    expectArguments(1, "one argument");
    return { ...meaning, position: operands[0] };
  }
  if (meaning) throw new Error(`${name} is not a function. To multiply, write ${name}*(...).`);
  if (!FUNCTIONS.includes(name)) {
    const known = [...FUNCTIONS, ...scope.profiles];
    throw new Error(`there is no function "${name}". ${suggest(name, known)}`);
  }
  if (name === "if") {
    expectArguments(3, "three arguments, as in if(x < 0.5, 1, 2)");
    return { kind: "if", operands: [operands[0], operands[1], operands[2]] };
  }
  const operation = (name === "pow" ? "power" : name === "ln" ? "log" : name) as OperationName;
  if (VARIADIC.includes(name)) {
    if (operands.length < 2 || operands.length > 100) {
      throw new Error(`${name} takes from 2 to 100 arguments.`);
    }
    return operands.reduce((left, right) => call(operation, left, right));
  }
  if (BINARY.includes(name)) expectArguments(2, "two arguments");
  else expectArguments(1, "one argument");
  return call(operation, ...operands);
}

function isBareComparison(node: jsep.Expression): boolean {
  if (node.type !== "BinaryExpression" || grouped.has(node)) return false;
  return COMPARISONS.includes((node as jsep.BinaryExpression).operator);
}

/** jsep binds a sign tighter than a power; mathematics has −x² = −(x²). */
function liftSign(node: jsep.BinaryExpression): jsep.CoreExpression {
  if (node.operator !== "^" || node.left.type !== "UnaryExpression" || grouped.has(node.left)) {
    return node;
  }
  const sign = node.left as jsep.UnaryExpression;
  return { ...sign, argument: { ...node, left: sign.argument } };
}

function translate(source: jsep.Expression, scope: Scope, depth: number): Expression {
  if (depth > LIMITS.formulaDepth) {
    throw new Error(`it is more than ${LIMITS.formulaDepth} operations deep. Shorten it.`);
  }
  const child = (inner: jsep.Expression): Expression => translate(inner, scope, depth + 1);
  let node = source as jsep.CoreExpression;
  if (node.type === "BinaryExpression") node = liftSign(node);

  if (node.type === "Literal" && typeof node.value === "number") {
    if (!Number.isFinite(node.value)) throw new Error(`${node.raw} is not a finite number.`);
    return number(node.value);
  }
  if (node.type === "Identifier") return translateName(node.name, scope);
  if (node.type === "UnaryExpression" && node.operator === "+") return child(node.argument);
  if (node.type === "UnaryExpression" && node.operator === "-") {
    return call("negate", child(node.argument));
  }
  if (node.type === "BinaryExpression" && Object.hasOwn(OPERATORS, node.operator)) {
    // Read from the left, 0 < x < 1 would compare a truth value with 1.
    if (COMPARISONS.includes(node.operator) && [node.left, node.right].some(isBareComparison)) {
      throw new Error("comparisons do not chain. Join them with &&, as in 0 < x && x < 1.");
    }
    return OPERATORS[node.operator](child(node.left), child(node.right));
  }
  if (node.type === "CallExpression" && node.callee.type === "Identifier") {
    return translateCall((node.callee as jsep.Identifier).name, node.arguments.map(child), scope);
  }
  throw new Error(
    "write one expression of numbers (with a decimal point), names, + - * / ^ and functions. " +
      "For a condition, use if(a < b && c < d, this, that).",
  );
}

function parseText(text: string): jsep.Expression {
  if (/[\w.)]\s+(and|or)[\s(]/i.test(text)) throw new Error('write && for "and", and || for "or".');
  if (/(?<![<>=!])=(?!=)/.test(text)) throw new Error("to compare, write ==, <= or >=.");
  // jsep would read max(2 x) as two arguments, and 2(x) as a call.
  if (/[\w.)]\s+[\w.]|\)\s*[\w.(]|(?<![\w.])[\d.]+\s*([a-df-z_(]|e(?![-+]?\d))/i.test(text)) {
    throw new Error("an operator is missing. Write every product with *, as in 2*pi*x.");
  }
  if (/[;,]\s*$|^\s*[;,]/.test(text)) throw new Error("remove the comma or semicolon at its end.");
  configureParser();
  try {
    return jsep(text);
  } catch (error) {
    const cause = error instanceof RangeError ? "nested too deeply" : messageOf(error);
    throw new Error(`it does not parse (${cause}). Check its parentheses and operators.`);
  }
}

/** As `parseFormula`, but throws a plain Error that holds only the remedy. */
export function parseExpression(text: string, scope: Scope): Expression {
  return translate(parseText(plainText(text)), scope, 0);
}

/** Parses a formula, and checks its names. `key` is the path that messages name. */
export function parseFormula(key: string, formula: Formula, scope: Scope): Expression {
  if (typeof formula === "number") return number(formula);
  try {
    return parseExpression(formula, scope);
  } catch (error) {
    throw badValue(key, formula, messageOf(error));
  }
}

/** The coordinates and parameters that an expression depends on. */
export function variablesOf(expression: Expression, found = new Set<string>()): Set<string> {
  if (expression.kind === "variable") found.add(expression.name);
  if (expression.kind === "profile") variablesOf(expression.position, found);
  if ("operands" in expression) for (const part of expression.operands) variablesOf(part, found);
  return found;
}

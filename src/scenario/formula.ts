import jsep from "jsep";
import { badValue, messageOf } from "../errors.js";
import { LIMITS } from "./limits.js";
import { suggest } from "../suggest.js";
import type { Formula } from "./types.js";

/** A parsed formula. Operators are calls too, named by their sign; unary minus is `negate`. */
export type Expression =
  | { kind: "number"; value: number }
  | { kind: "variable"; name: string }
  | { kind: "profile"; name: string; position: Expression }
  | { kind: "call"; name: string; operands: Expression[] };

/** The names that a formula may use, besides `pi` and the functions. */
export interface Scope {
  variables: string[];
  profiles: string[];
}

const UNARY =
  "sin cos tan asin acos atan sinh cosh tanh sech exp log ln log10 sqrt abs floor ceil sign step";
const BINARY = ["pow", "mod", "atan2"];
const VARIADIC = ["min", "max"];
export const FUNCTIONS = [...UNARY.split(" "), ...BINARY, ...VARIADIC];

const OPERATORS = new Set(["+", "-", "*", "/", "^"]);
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
function plainText(text: string): string {
  return text
    .replace(/[−–‐‑]/g, "-")
    .replace(/[×·⋅∗]/g, "*")
    .replace(/[÷∕]/g, "/")
    .replace(/π|𝜋/gu, " pi ")
    .replace(/[⁰¹²³⁴⁵⁶⁷⁸⁹]+/g, (digits) => `^${digits.normalize("NFKC")}`)
    .replace(/\*\*/g, "^")
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/\s/g, " ");
}

function call(name: string, ...operands: Expression[]): Expression {
  return { kind: "call", name, operands };
}

function translateName(name: string, scope: Scope): Expression {
  if (name === "pi") return { kind: "number", value: Math.PI };
  if (scope.variables.includes(name)) return { kind: "variable", name };
  if (scope.profiles.includes(name)) {
    return { kind: "profile", name, position: { kind: "variable", name: "x" } };
  }
  if (FUNCTIONS.includes(name)) throw new Error(`${name} is a function. Write ${name}(...).`);
  const known = ["pi", ...scope.variables, ...scope.profiles];
  throw new Error(`"${name}" is not known here. ${suggest(name, known)}`);
}

function translateCall(name: string, operands: Expression[], scope: Scope): Expression {
  const known = [...FUNCTIONS, ...scope.profiles];
  if (name === "pi" || scope.variables.includes(name)) {
    throw new Error(`${name} is not a function. To multiply, write ${name}*(...).`);
  }
  if (!known.includes(name)) {
    throw new Error(`there is no function "${name}". ${suggest(name, known)}`);
  }
  if (VARIADIC.includes(name)) {
    if (operands.length < 2 || operands.length > 100) {
      throw new Error(`${name} takes from 2 to 100 arguments.`);
    }
    return operands.reduce((left, right) => call(name, left, right));
  }
  const arity = BINARY.includes(name) ? 2 : 1;
  if (operands.length !== arity) {
    throw new Error(`${name} takes ${arity === 1 ? "one argument" : "two arguments"}.`);
  }
  if (scope.profiles.includes(name)) return { kind: "profile", name, position: operands[0] };
  return call(name === "pow" ? "^" : name === "ln" ? "log" : name, ...operands);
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
    return { kind: "number", value: node.value };
  }
  if (node.type === "Identifier") return translateName(node.name, scope);
  if (node.type === "UnaryExpression" && node.operator === "+") return child(node.argument);
  if (node.type === "UnaryExpression" && node.operator === "-") {
    return call("negate", child(node.argument));
  }
  if (node.type === "BinaryExpression" && OPERATORS.has(node.operator)) {
    return call(node.operator, child(node.left), child(node.right));
  }
  if (node.type === "CallExpression" && node.callee.type === "Identifier") {
    return translateCall((node.callee as jsep.Identifier).name, node.arguments.map(child), scope);
  }
  throw new Error(
    "write one expression of numbers (with a decimal point), names, + - * / ^ and functions. " +
      "For a condition, use step(...).",
  );
}

function parseText(text: string): jsep.Expression {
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

/** Parses a formula, and checks its names. `key` is the path that messages name. */
export function parseFormula(key: string, formula: Formula, scope: Scope): Expression {
  if (typeof formula === "number") return { kind: "number", value: formula };
  try {
    return translate(parseText(plainText(formula)), scope, 0);
  } catch (error) {
    throw badValue(key, formula, messageOf(error));
  }
}

/** The coordinates and parameters that an expression depends on. */
export function variablesOf(expression: Expression, found = new Set<string>()): Set<string> {
  if (expression.kind === "variable") found.add(expression.name);
  if (expression.kind === "profile") variablesOf(expression.position, found);
  if (expression.kind === "call") for (const part of expression.operands) variablesOf(part, found);
  return found;
}

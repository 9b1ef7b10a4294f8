// Dimensional analysis of a formula. A value without a unit is in the model's unit of whatever its
// place needs, so it may be added to anything, and x, t and ne count with or without their units.
import { fixedValue } from "../constant.js";
import type { Expression, OperationName } from "../formula.js";
import { type Dimension, type Kind, KINDS } from "./kinds.js";

/** The dimensions that an expression can be read to have; undefined if any, as for a profile. */
export type Readings = Dimension[] | undefined;

/** What each variable of an expression can be. */
export type Variables = ReadonlyMap<string, Dimension[]>;

const PURE = KINDS.number.dimension;
const MOST_READINGS = 64;
const ALIKE: OperationName[] = ["add", "subtract", "min", "max", "hypot", "mod"];
const COMPARING: OperationName[] = ["less", "lessOrEqual", "equal", "notEqual", "atan2"];

const isSame = (a: Dimension, b: Dimension): boolean =>
  a.every((power, i) => Math.abs(power - b[i]) < 1e-9);
const has = (readings: Dimension[], one: Dimension): boolean =>
  readings.some((each) => isSame(each, one));

export function isPure(dimension: Dimension): boolean {
  return isSame(dimension, PURE);
}

export function kindWith(dimension: Dimension): Kind | undefined {
  return (Object.keys(KINDS) as Kind[]).find((kind) => isSame(KINDS[kind].dimension, dimension));
}

export function describe(readings: Dimension[]): string {
  const kind = readings.map(kindWith).find((each) => each !== undefined && each !== "number");
  return kind ? KINDS[kind].noun : "a mixture of units";
}

/** Whether a formula with these readings may stand where `dimension` is needed. */
export function fits(readings: Readings, dimension: Dimension): boolean {
  return !readings || has(readings, dimension) || has(readings, PURE);
}

function distinct(all: Dimension[]): Readings {
  const readings = all.filter((one, i) => !has(all.slice(0, i), one));
  return readings.length > MOST_READINGS ? undefined : readings;
}

function product(a: Readings, b: Readings, sign: number): Readings {
  if (!a || !b) return undefined;
  return distinct(a.flatMap((x) => b.map((y) => x.map((power, i) => power + sign * y[i]))));
}

/** The readings of a sum, a choice or the sides of a comparison. */
function common(parts: Expression[], variables: Variables): Readings {
  const [a, b] = parts.map((part) => readingsOf(part, variables));
  if (!a || !b) return a?.some(isPure) || b?.some(isPure) ? undefined : (a ?? b);
  // A coordinate on its own is plainly a length, and t a time.
  const adapts = (own: Dimension[], i: number): boolean =>
    own.some(isPure) && (own.length === 1 || parts[i].kind !== "variable");
  const shared = [...a.filter((one) => has(b, one) || adapts(b, 1)), ...(adapts(a, 0) ? b : [])];
  if (shared.length > 0) return distinct(shared);
  throw new Error(`it adds or compares ${describe(a)} and ${describe(b)}. Give both one kind.`);
}

function needPure(readings: Readings, place: string): void {
  if (!readings || readings.some(isPure)) return;
  throw new Error(
    `${place} must be a pure number, and is ${describe(readings)}. Divide it by a value of that ` +
      "kind. A power after a unit is the unit's: the square of 2 cm is (2 cm)^2.",
  );
}

function raised(base: Readings, exponent: number): Readings {
  if (!Number.isNaN(exponent)) return base?.map((one) => one.map((power) => power * exponent));
  needPure(base, "the base of a varying power");
  return [PURE];
}

/** Throws an Error with the remedy if the units within `expression` do not agree. */
export function readingsOf(expression: Expression, variables: Variables): Readings {
  const of = (part: Expression): Readings => readingsOf(part, variables);
  if (expression.kind === "number") return [PURE];
  if (expression.kind === "variable") return variables.get(expression.name) ?? [PURE];
  if (expression.kind === "profile") {
    if (fits(of(expression.position), KINDS.length.dimension)) return undefined;
    throw new Error(`the argument of ${expression.name} must be a length.`);
  }
  if (expression.kind === "if") {
    of(expression.operands[0]);
    return common(expression.operands.slice(1), variables);
  }
  const { name, operands } = expression;
  if (ALIKE.includes(name)) return common(operands, variables);
  if (COMPARING.includes(name)) {
    common(operands, variables);
    return [PURE];
  }
  const [a, b] = operands.map(of);
  if (name === "multiply" || name === "divide") return product(a, b, name === "divide" ? -1 : 1);
  if (name === "negate" || name === "abs") return a;
  if (name === "sqrt") return raised(a, 0.5);
  if (name === "power") {
    needPure(b, "an exponent");
    return raised(a, fixedValue(operands[1]));
  }
  if (name !== "sign" && name !== "step") needPure(a, `the argument of ${name}`);
  return [PURE];
}

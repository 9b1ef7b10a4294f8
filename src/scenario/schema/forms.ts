// What the schema's sections are made of. Each `error` is the remedy that ends the message about a
// bad value.
import * as z from "zod/mini";
import { suggest } from "../../suggest.js";
import { LIMITS } from "../limits.js";
import type { Kind } from "../units/kinds.js";
import { type MeaningOf, withUnits } from "./measured.js";

type Table<Shape extends z.core.$ZodLooseShape> = z.ZodMiniObject<Shape, z.core.$strict>;

export function table<Shape extends z.core.$ZodLooseShape>(shape: Shape): Table<Shape> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? suggest(issue.keys[0], keys)
        : `use a table, with keys from ${keys.join(", ")}.`,
  });
}

export function between(min: number, max: number): z.ZodMiniNumber<number> {
  const error = `use a number from ${min.toExponential()} to ${max.toExponential()}.`;
  return z.number({ error }).check(z.gte(min, { error }), z.lte(max, { error }));
}

export function whole(min: number, max: number): z.ZodMiniNumberFormat {
  const error = `use a whole number from ${min} to ${max}.`;
  return z.int({ error }).check(z.gte(min, { error }), z.lte(max, { error }));
}

export function text(maxLength: number): z.ZodMiniString<string> {
  const error = `use text of at most ${maxLength} characters.`;
  return z.string({ error }).check(z.maxLength(maxLength, { error }));
}

export function choice<const T extends string>(...options: T[]): z.ZodMiniEnum<{ [K in T]: K }> {
  return z.enum(options, { error: `use one of ${options.join(", ")}.` });
}

export function list<T extends z.ZodMiniType>(
  item: T,
  max: number,
  what: string,
): z.ZodMiniArray<T> {
  const error = `use a list of 1 to ${max} ${what}.`;
  return z.array(item, { error }).check(z.minLength(1, { error }), z.maxLength(max, { error }));
}

/** A list that may be empty. */
export function upTo<T extends z.ZodMiniType>(
  item: T,
  max: number,
  what: string,
): z.ZodMiniArray<T> {
  const error = `use a list of at most ${max} ${what}.`;
  return z.array(item, { error }).check(z.maxLength(max, { error }));
}

export function either<A extends z.ZodMiniType, B extends z.ZodMiniType>(
  a: A,
  b: B,
  error: string,
): z.ZodMiniUnion<readonly [A, B]> {
  return z.union([a, b], { error });
}

export function named<T extends z.ZodMiniType>(
  item: T,
): z.ZodMiniRecord<z.ZodMiniString<string>, T> {
  return z.record(z.string(), item, { error: "use a table with one entry per name." });
}

export function about<T extends z.ZodMiniType>(description: string, schema: T): T {
  return schema.check(z.describe(description));
}

export const number = z.number({ error: "use a finite number." });
export const positive = number.check(z.positive({ error: "use a number above 0." }));
export const flag = z.boolean({ error: "use true or false." });

type NumberOrText = z.ZodMiniUnion<readonly [z.ZodMiniNumber<number>, z.ZodMiniString<string>]>;

/** A number or a formula of one kind, or of `"any"`, in which values may have units. */
export function formulaOf(kind: Kind | "any"): NumberOrText {
  const meaning = { kind: kind === "any" ? undefined : kind, fixed: false };
  return either(
    number,
    withUnits(text(LIMITS.formulaLength), () => meaning),
    'use a finite number, or a formula in quotes such as "1 + 0.5*sin(2*pi*x)".',
  );
}

export function formulasOf(
  kind: Kind,
): z.ZodMiniUnion<readonly [NumberOrText, z.ZodMiniArray<NumberOrText>]> {
  return either(
    formulaOf(kind),
    list(formulaOf(kind), 3, "entries, one per axis"),
    "use a finite number or a formula in quotes; in 2D and 3D, a list with one per axis.",
  );
}

/**
 * A number within `range`, which may be written with a unit or as a formula of the constants. The
 * checks after the schema's see only the number.
 */
export function measured(kind: Kind | "any" | MeaningOf, range = number): NumberOrText {
  const meaning: MeaningOf =
    typeof kind === "function"
      ? kind
      : () => ({ kind: kind === "any" ? undefined : kind, fixed: true });
  return either(
    range,
    withUnits(text(LIMITS.formulaLength), meaning),
    "use a finite number, or one with its unit in quotes.",
  );
}

/** A formula that takes no unit. */
export const formula = formulaOf("number");
const cellCount = whole(LIMITS.minCells, LIMITS.cellsPerAxis);
export const cells = either(
  cellCount,
  list(cellCount, 3, "entries, one per axis"),
  "use a whole number; in 2D and 3D, a list with one per axis.",
);
export const times = list(formulaOf("time"), LIMITS.outputTimes, "times");
export const seed = whole(0, 2 ** 32 - 1);

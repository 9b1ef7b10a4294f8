// The keys that take a unit, and what each of them measures.
import type * as z from "zod/mini";
import { isTable } from "../../checks.js";
import type { KeyPath } from "../text/key-path.js";
import type { Kind } from "../units/kinds.js";

/** What a key measures. */
interface Meaning {
  /** Undefined if it may be of any kind. */
  kind: Kind | undefined;
  /** Whether its text is evaluated at once, so that all later checks see a number. */
  fixed: boolean;
  /** Whether a bare number is an angle in degrees, rather than radians. */
  inDegrees?: boolean;
}

/** The meaning of a key, given the table that it is in and the whole scenario. */
export type MeaningOf = (table: Record<string, unknown>, scenario: unknown) => Meaning;

/** A text in a scenario that may hold units. */
export interface Slot extends Meaning {
  path: KeyPath;
  text: string;
}

const MEANINGS = new WeakMap<z.core.$ZodType, MeaningOf>();

/** Marks the schema of a text as one that may hold units. */
export function withUnits<T extends z.ZodMiniString>(text: T, meaning: MeaningOf): T {
  MEANINGS.set(text, meaning);
  return text;
}

/** The schemas of the parts of `value`, by their keys. */
function partsOf(schema: z.core.$ZodType, value: object): [KeyPath[number], z.core.$ZodType][] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (Array.isArray(value)) {
    if (def.type === "tuple") return [...def.items.entries()];
    if (def.type !== "array" || def.element._zod.def.type === "number") return [];
    return value.map((_, index) => [index, def.element]);
  }
  if (def.type === "object") return Object.entries(def.shape);
  return def.type === "record" ? Object.keys(value).map((name) => [name, def.valueType]) : [];
}

/** The texts that may hold units, in a scenario that fits `root`. */
export function slotsOf(root: z.core.$ZodType, scenario: object): Slot[] {
  const slots = new Map<string, Slot>();
  const visit = (schema: z.core.$ZodType, value: unknown, path: KeyPath, table: object): void => {
    const { def } = (schema as z.core.$ZodTypes)._zod;
    if (def.type === "optional") visit(def.innerType, value, path, table);
    else if (def.type === "union") {
      const isKeyword = (form: z.core.$ZodType): boolean =>
        form._zod.values?.has(value as string) ?? false;
      if (!def.options.some(isKeyword))
        for (const form of def.options) visit(form, value, path, table);
    } else if (typeof value === "string") {
      const meaning = MEANINGS.get(schema)?.(table as Record<string, unknown>, scenario);
      if (meaning) slots.set(JSON.stringify(path), { ...meaning, path, text: value });
    } else if (typeof value === "object" && value !== null) {
      for (const [step, part] of partsOf(schema, value)) {
        const member: unknown = Reflect.get(value, step);
        visit(part, member, [...path, step], isTable(value) ? value : table);
      }
    }
  };
  visit(root, scenario, [], scenario);
  return [...slots.values()];
}

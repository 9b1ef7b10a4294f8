// From the lists of values in `vary` to the changes that each point makes.
import { isTable } from "../checks.js";
import { badValue, InputError, show } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import { LIMITS } from "../scenario/limits.js";
import { isKey, mentions } from "../scenario/overrides.js";
import { splitKey, startsWithPath } from "../scenario/text/key-path.js";
import type { Scenario } from "../scenario/types.js";
import { suggest } from "../suggest.js";
import { type SweepResult, type SweepValues, valueText } from "./collection.js";

type Vary = SweepResult["vary"];

export function checkPointCount(count: number): void {
  if (count <= LIMITS.sweepPoints) return;
  throw new InputError(
    `The sweep has ${count} points; the limit is ${LIMITS.sweepPoints}. Use fewer values, or several sweeps.`,
    "vary",
  );
}

/** The checks that need no scenario. */
export function checkVary(vary: unknown): asserts vary is Vary {
  if (!isTable(vary) || Object.keys(vary).length === 0) {
    throw badValue("vary", vary, "give the values by key, as in { epsilon: [0.1, 0.01] }.");
  }
  let count = 1;
  for (const [key, values] of Object.entries(vary)) {
    if (!isKey(key) || key === "__proto__")
      throw new InputError(`${show(key)} is not a key: write it like ions[0].temperature.`, key);
    if (!Array.isArray(values) || values.length === 0)
      throw badValue(key, values, "give a list of the values to try.");
    count *= values.length;
  }
  checkPointCount(count);
  for (const [key, values] of Object.entries(vary as Record<string, unknown[]>)) {
    const seen = new Set<string>();
    for (const value of values) {
      const isWritable = ["string", "boolean", "object"].includes(typeof value) && value !== null;
      if (!isWritable && !Number.isFinite(value))
        throw badValue(key, value, "use a finite number, a formula, a list or a table.");
      const text = valueText(value as object);
      if (seen.has(text)) throw badValue(key, value, "that value is listed twice. Remove one.");
      seen.add(text);
    }
  }
}

/** The key in the scenario that a key of `vary` stands for; undefined for an uncertain parameter. */
function scenarioKey(key: string, base: Scenario): string | undefined {
  if (Object.hasOwn(base.uncertain, key)) return undefined;
  const isConstant = !Object.hasOwn(base, key) && Object.hasOwn(base.constants ?? {}, key);
  return isConstant ? `constants.${key}` : key;
}

/** Refuses keys whose values would change nothing, or undo each other. */
export function checkVariedKeys(vary: Vary, base: Scenario, written: unknown): void {
  const keys = Object.keys(vary).flatMap((key) => scenarioKey(key, base) ?? []);
  for (const [i, key] of keys.entries()) {
    const path = splitKey(key);
    const overlapping = keys
      .slice(0, i)
      .find(
        (other) => startsWithPath(path, splitKey(other)) || startsWithPath(splitKey(other), path),
      );
    if (overlapping !== undefined)
      throw new InputError(`${key} and ${overlapping} set the same value: vary only one.`, key);
    if (path.length !== 2 || path[0] !== "constants") continue;
    const name = String(path[1]);
    if (mentions([written, Object.values(vary)], name)) continue;
    const known = Object.keys(base.constants ?? {});
    const remedy =
      known.length === 0 || known.includes(name) ? "Use it in one." : suggest(name, known);
    throw new InputError(
      `No formula uses ${key}, so varying it would change nothing. ${remedy}`,
      key,
    );
  }
}

/** A point's values, as changes to the scenario and as values of its uncertain parameters. */
export function splitValues(
  values: SweepValues,
  base: Scenario,
): { changes: SweepValues; parameters: ParameterValues } {
  const changes: SweepValues = {};
  const parameters: ParameterValues = {};
  for (const [key, value] of Object.entries(values)) {
    const own = scenarioKey(key, base);
    if (own === undefined) parameters[key] = value as number;
    else changes[own] = value;
  }
  return { changes, parameters };
}

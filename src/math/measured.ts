// Measured values and their errors, as a scenario and `ionwave/uq` both take them.
import { badValue, InputError } from "../errors.js";

export const MAX_MEASURED = 10_000;
/** A sigma below this share of its value is lost in the rounding of the surrogate. */
const FINEST = 1e-12;

function listOf(key: string, given: unknown): unknown[] {
  if (given === undefined) throw new InputError(`${key} is missing.`, key);
  if (!Array.isArray(given) && !ArrayBuffer.isView(given)) return [given];
  const { length } = given as ArrayLike<unknown>;
  if (length > 0 && length <= MAX_MEASURED) return Array.from(given as ArrayLike<unknown>);
  throw new InputError(`${key} has ${length} entries: give 1 to ${MAX_MEASURED}.`, key);
}

/** Finite values, with a sigma above 0 for each. `key` is the path that messages name. */
export function checkedData(
  key: string,
  given: { value?: unknown; sigma?: unknown },
): { value: number[]; sigma: number[] } {
  const [value, sigma] = (["value", "sigma"] as const).map((name) => {
    const list = listOf(`${key}.${name}`, given[name]);
    return list.map((entry, i) => {
      const isNumber = typeof entry === "number" && Number.isFinite(entry);
      if (isNumber && (name === "value" || entry > 0)) return entry;
      const path = `${key}.${name}${typeof given[name] === "object" ? `[${i}]` : ""}`;
      const remedy =
        name === "value" ? "use a finite number." : "use a standard deviation above 0.";
      throw badValue(path, entry, remedy);
    });
  });
  if (sigma.length !== value.length && typeof given.sigma !== "number") {
    throw new InputError(
      `${key}.sigma has ${sigma.length} entries and value has ${value.length}: give as many, or one number.`,
      `${key}.sigma`,
    );
  }
  const each = value.map((_, i) => sigma[i] ?? sigma[0]);
  const tooFine = each.findIndex((one, i) => one < FINEST * Math.abs(value[i]));
  if (tooFine >= 0) {
    const remedy = `that is lost in the rounding of its value, ${value[tooFine]}. Give both in the same unit.`;
    throw badValue(`${key}.sigma`, each[tooFine], remedy);
  }
  return { value, sigma: each };
}

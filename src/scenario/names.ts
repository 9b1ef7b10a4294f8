import { badInput, InputError } from "../errors.js";

/** Checks the names in one section, and returns its entries. */
export function entriesOf<T>(
  section: string,
  table: Record<string, T>,
  limit: number,
  taken: string[],
): [string, T][] {
  const entries = Object.entries(table);
  if (entries.length > limit) {
    throw new InputError(
      `${section} has ${entries.length} entries: use at most ${limit}.`,
      section,
    );
  }
  for (const [name] of entries) {
    if (!/^[\p{L}_][\p{L}\d_]{0,63}$/u.test(name) || name.includes("π")) {
      throw badInput(
        `A name in ${section}`,
        name,
        "use a letter, then letters, digits or _.",
        `${section}.${name}`,
      );
    }
    if (taken.includes(name) || name in Object.prototype) {
      throw badInput(
        `A name in ${section}`,
        name,
        "it has a meaning already. Choose another.",
        `${section}.${name}`,
      );
    }
  }
  return entries;
}

import { InputError } from "../errors.js";
import { isTable } from "../checks.js";
import { UNREADABLE, withPlainLineEnds } from "./table/decode.js";
import { parseJson, visitJsonKeys } from "./text/json.js";
import { joinKey, type KeyPath, splitKey } from "./text/key-path.js";
import { MAX_DEPTH, NOT_UTF8, positionOf, TOO_DEEP } from "./text/syntax.js";
import { parseToml, visitTomlKeys } from "./text/toml.js";

export { decodeText } from "./table/decode.js";

/** Room for an inline profile of a million rows. */
export const MAX_SCENARIO_BYTES = 64 * 1024 * 1024;

/** Undoes what a copy from a web page or a README adds, and keeps every line in its place. */
function cleaned(text: string): string {
  return withPlainLineEnds(text)
    .replace(/[\u00A0\u202F]/g, " ")
    .replace(/^```\w*$/gm, "");
}

function formatOf(text: string): "toml" | "json" {
  return /^[{/]/.test(text.trimStart()) ? "json" : "toml";
}

/** A copy made of ordinary objects, once its depth, keys and text are checked. */
function plainData(value: unknown, path: KeyPath): unknown {
  if (path.length > MAX_DEPTH) throw new InputError(`${TOO_DEEP}.`, joinKey(path));
  if (typeof value === "string" && value.includes(UNREADABLE)) {
    throw new InputError(`${joinKey(path)} cannot be read, as ${NOT_UTF8}`, joinKey(path));
  }
  if (Array.isArray(value)) {
    return value.map((item: unknown, index) =>
      typeof item === "number" ? item : plainData(item, [...path, index]),
    );
  }
  if (typeof value === "bigint") return Number(value);
  if (value instanceof Date) return value.toISOString();
  if (!isTable(value)) return value;
  if (Object.hasOwn(value, "__proto__")) {
    const key = joinKey([...path, "__proto__"]);
    throw new InputError(`${key} is not allowed as a key: use another name.`, key);
  }
  const entries = Object.entries(value);
  return Object.fromEntries(entries.map(([key, item]) => [key, plainData(item, [...path, key])]));
}

/** The unchecked object that TOML or JSON text holds. By default the text tells its format. */
export function parseScenarioText(text: string, format?: "toml" | "json"): unknown {
  if (text.length > MAX_SCENARIO_BYTES) {
    throw new InputError(
      `the scenario has ${text.length} characters, more than the limit of ${MAX_SCENARIO_BYTES}.`,
    );
  }
  const source = cleaned(text);
  if (source.trim() === "") throw new InputError("the scenario is empty.");
  const isJson = (format ?? formatOf(source)) === "json";
  return plainData(isJson ? parseJson(source) : parseToml(source), []);
}

/**
 * The line of a key such as `ions[0].density` in text that parses. For a key that is absent, it is
 * the line of the nearest table around it, if there is one.
 */
export function lineOfKey(text: string, key: string): number | undefined {
  const source = cleaned(text);
  const wanted = splitKey(key);
  let best = { depth: 0, offset: 0 };
  const visitKeys = formatOf(source) === "json" ? visitJsonKeys : visitTomlKeys;
  visitKeys(source, (path, offset) => {
    let depth = 0;
    while (depth < wanted.length && path[depth] === wanted[depth]) depth++;
    if (depth > best.depth) best = { depth, offset };
  });
  return best.depth === 0 ? undefined : positionOf(source, best.offset).line;
}

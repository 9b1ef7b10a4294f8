import { InputError, show } from "../errors.js";
import { isTable } from "../checks.js";
import { parseScenarioText } from "./text.js";
import { withPlace } from "./text/place.js";
import { suggest } from "../suggest.js";
import { joinKey, type KeyPath, splitKey } from "./text/key-path.js";

const KEY = /^[^\s.[\]]+(?:\.[^\s.[\]]+|\[\d+\])*$/;
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
/** Keys whose value is text even when it looks like a number. */
const TEXT_KEYS = new Set<KeyPath[number]>(["title", "file", "encoding"]);

export function isKey(text: string): boolean {
  return KEY.test(text);
}

/** Splits at the commas outside brackets, so that `max(x, 1)` stays whole. */
export function splitList(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const character of text) {
    if ("([{".includes(character)) depth++;
    if (")]}".includes(character)) depth--;
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim());
}

/** A TOML value, in which text needs no quotes, since a shell would eat them. */
export function parseValue(text: string): unknown {
  if (NUMBER.test(text)) return Number(text);
  if (!/^(?:["'[{]|true$|false$|[\d_]+$)/.test(text)) return text;
  try {
    return (parseScenarioText(`value = ${text}`, "toml") as { value: unknown }).value;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isFlatList = /^\[[^[{]*\]$/.test(text);
    if (isFlatList) return splitList(text.slice(1, -1)).map(parseValue);
    throw new InputError(`${show(text)} is not a TOML value: check its brackets and quotes.`);
  }
}

/** `step` as a key of `parent`, which lies at `path`. An array may grow by one entry. */
function keyIn(parent: object, step: string | number, path: KeyPath): string | number {
  const name = joinKey(path);
  if (step === "__proto__") throw new InputError("__proto__ is not allowed as a key.");
  if (!Array.isArray(parent)) {
    if (typeof step === "number") throw new InputError(`${name} is not a list.`);
    return step;
  }
  if (!/^\d+$/.test(String(step))) {
    throw new InputError(`${name} is a list: name an entry, as in ${name}[0].${step}.`);
  }
  if (Number(step) <= parent.length) return Number(step);
  throw new InputError(`${name} has ${parent.length} entries, counted from 0.`);
}

/** Sets the value at `path`, or removes it if `value` is undefined. Returns the path as indexed. */
function assign(root: object, path: KeyPath, value: unknown): KeyPath {
  let parent = root as Record<string | number, unknown>;
  const walked: KeyPath = [];
  for (const [depth, step] of path.slice(0, -1).entries()) {
    const key = keyIn(parent, step, walked);
    walked.push(key);
    // A switch such as `phaseSpace = true` gives way to a table of its settings.
    if (!Object.hasOwn(parent, key) || typeof parent[key] === "boolean") {
      if (value === undefined) return path;
      parent[key] = typeof path[depth + 1] === "number" ? [] : {};
    }
    if (typeof parent[key] !== "object" || parent[key] === null) {
      throw new InputError(`${joinKey(walked)} is ${show(parent[key])}, which has no parts.`);
    }
    parent = parent[key] as typeof parent;
  }
  const key = keyIn(parent, path[path.length - 1], walked);
  if (value !== undefined) parent[key] = value;
  else if (Array.isArray(parent)) parent.splice(Number(key), 1);
  else delete parent[key];
  return [...walked, key];
}

/** Applies `KEY=VALUE` to a scenario as written, and returns the key. `KEY=null` removes it. */
export function applyOverride(input: unknown, override: string): KeyPath {
  const equals = override.indexOf("=");
  const key = override.slice(0, equals).trim();
  const text = override.slice(equals + 1).trim();
  if (equals < 0 || !isKey(key) || text === "") {
    throw new InputError("write KEY=VALUE, as in solver.seed=6 or ions[0].density=1+x.");
  }
  if (!isTable(input)) throw new InputError("the scenario is not a table of keys.");
  const path = splitKey(key);
  if (text === "null") return assign(input, path, undefined);
  const isBareText = TEXT_KEYS.has(path[path.length - 1]) && !/^(["']).*\1$/.test(text);
  return assign(input, path, isBareText ? text : parseValue(text));
}

/** A copy of a scenario as written, with other values for some keys. */
export function withValues<Input>(input: Input, values: Record<string, unknown>): Input {
  const copy = structuredClone(input);
  for (const [key, value] of Object.entries(values))
    assign(copy as object, splitKey(key), structuredClone(value));
  return copy;
}

function constantNames(input: unknown): string[] {
  return isTable(input) && isTable(input.constants) ? Object.keys(input.constants) : [];
}

/** Whether any formula within `value` has `name` in it. */
export function mentions(value: unknown, name: string): boolean {
  if (typeof value === "string") return value.split(/[^\p{L}\d_]|π/u).includes(name);
  if (typeof value !== "object" || value === null) return false;
  return Object.entries(value).some(
    ([key, part]) => key !== "title" && key !== "profiles" && mentions(part, name),
  );
}

/** Applies each override in turn, and returns their keys, by the flags that messages quote. */
export function applyOverrides(input: unknown, overrides: string[]): Map<string, KeyPath> {
  const known = constantNames(input);
  const changes = new Map<string, KeyPath>();
  for (const override of overrides) {
    const place = `--set ${override}`;
    changes.set(
      place,
      withPlace(place, undefined, () => applyOverride(input, override)),
    );
  }
  // A misspelt constant would otherwise be added, and change nothing.
  const added = constantNames(input).filter((name) => !known.includes(name));
  const unused = added.find((name) => !mentions(input, name));
  if (unused === undefined) return changes;
  const remedy = known.length > 0 ? suggest(unused, known) : "Use it in one, or leave it out.";
  const key = `constants.${unused}`;
  throw new InputError(
    `--set ${key}: the scenario has no such constant, and no formula uses it. ${remedy}`,
    key,
  );
}

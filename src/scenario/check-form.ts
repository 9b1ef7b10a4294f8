import type { core } from "zod/mini";
import { isTable } from "../checks.js";
import { badInput, badValue, InputError, show } from "../errors.js";
import { perAxis } from "../grid/grid.js";
import { MAX_MEASURED } from "../math/measured.js";
import { checkProfileSize, type ProfileLists } from "./profiles.js";
import { scenarioSchema } from "./schema.js";
import { valueAt } from "./text/key-path.js";
import type { ScenarioInput } from "./types.js";

type Issue = core.$ZodIssue;

const TOP_VALUES = ["title", "epsilon", "endTime", "magneticField"];

function keyOf(path: PropertyKey[]): string {
  const parts = path.map((part) => (typeof part === "number" ? `[${part}]` : `.${String(part)}`));
  return parts.join("").replace(/^\./, "");
}

function isWrongType(issue: Issue): boolean {
  if (issue.path.length > 0) return false;
  if (issue.code === "invalid_union") return issue.errors.every((form) => form.some(isWrongType));
  if (issue.code === "invalid_value") return issue.values.length === 1;
  return issue.code === "invalid_type" && issue.expected !== "int";
}

/** Where a value may take several forms, complains about the form that it comes nearest to. */
function narrow(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union") return [issue];
  const forms = issue.errors.filter((form) => !form.some(isWrongType));
  const [nearest] = forms.sort((a, b) => a.length - b.length);
  if (!nearest) return [issue];
  return nearest.flatMap((inner) => narrow({ ...inner, path: [...issue.path, ...inner.path] }));
}

function isTypedArray(value: unknown): value is ProfileLists["x"] {
  return ArrayBuffer.isView(value) && "length" in value;
}

/** The input with plain lists for the typed arrays of its profiles, as the schema and JSON need. */
function withPlainLists(input: unknown): unknown {
  if (!isTable(input) || !isTable(input.profiles)) return input;
  const entries = Object.entries(input.profiles).map(([name, profile]): [string, unknown] => {
    if (!isTable(profile)) return [name, profile];
    const plain = { ...profile };
    for (const key of ["x", "value"]) {
      const list = profile[key];
      if (!isTypedArray(list)) continue;
      checkProfileSize(name, { x: list, value: list });
      plain[key] = Array.from(list);
    }
    return [name, plain];
  });
  return { ...input, profiles: Object.fromEntries(entries) };
}

/** The same for the measurements. One entry over the limit is enough for the schema to refuse. */
function withPlainMeasurements(input: unknown): unknown {
  if (!isTable(input) || !Array.isArray(input.measurements)) return input;
  const plain = ([key, list]: [string, unknown]): [string, unknown] => [
    key,
    isTypedArray(list) ? Array.prototype.slice.call(list, 0, MAX_MEASURED + 1) : list,
  ];
  const measurements = input.measurements.map((each: unknown) =>
    isTable(each) ? Object.fromEntries(Object.entries(each).map(plain)) : each,
  );
  return { ...input, measurements };
}

/** Checks keys, types and ranges, and throws an InputError about the first fault. */
export function checkForm(source: unknown): ScenarioInput {
  const input = withPlainMeasurements(withPlainLists(source));
  const parsed = scenarioSchema().safeParse(input);
  if (parsed.success) return parsed.data;

  const issues = parsed.error.issues.flatMap(narrow);
  // A misspelt key also leaves the right one missing, and is the more useful to hear about.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (issue.code === "unrecognized_keys") {
    const key = keyOf([...issue.path, issue.keys[0]]);
    // TOML puts every key into the table that was opened last.
    const remedy = TOP_VALUES.includes(issue.keys[0])
      ? "It is a key of the scenario itself: in TOML, put it above the first [table]."
      : issue.message;
    throw new InputError(`Unknown key ${show(key)}. ${remedy}`, key);
  }
  const key = keyOf(issue.path) || undefined;
  const phrase = key ?? "The scenario";
  const value = valueAt(input, issue.path);
  if (value === undefined) throw new InputError(`${phrase} is missing: ${issue.message}`, key);
  throw badInput(phrase, value, issue.message, key);
}

export function checkAxes(key: string, value: unknown, dimension: number): void {
  if (perAxis(value).length === dimension) return;
  const form = dimension === 1 ? "one value" : `a list of ${dimension}, one per axis`;
  throw badValue(key, value, `domain.length makes this a ${dimension}D scenario, so give ${form}.`);
}

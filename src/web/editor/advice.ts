// Completion and help, both read from the scenario's JSON Schema.
import { FUNCTIONS } from "../../scenario/formula.js";
import { LIMITS } from "../../scenario/limits.js";
import { scenarioJsonSchema } from "../../scenario/schema.js";
import { keyAt, namesIn, type Place, placeAt } from "./place.js";

/** The part of JSON Schema that the scenario's uses. */
interface Schema {
  type?: string;
  description?: string;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | false;
  items?: Schema | Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  enum?: unknown[];
  const?: unknown;
  maxLength?: number;
}

export interface Suggestion {
  label: string;
  /** The text to insert, if it is not the label. */
  apply?: string;
  info?: string;
}

export interface Help {
  key: string;
  text: string;
  /** The page of the manual that tells more. */
  page: string;
}

/** By the key at the top. The others are in scenario.md. */
const MANUAL_PAGES: Record<string, string> = {
  measurements: "fit",
  fit: "fit",
  plasma: "units",
  profiles: "tables",
  uncertain: "uncertainty",
  uq: "uncertainty",
};

let root: Schema | undefined;

/** The schema with all that it may be: the members of its unions, and the items of its lists. */
function formsOf(schema: Schema): Schema[] {
  const inner = [schema.anyOf, schema.oneOf, schema.items].flatMap((each) => each ?? []);
  return [schema, ...inner.flatMap(formsOf)];
}

/** The tables among `forms`, without those that a key such as `kind` has ruled out. */
function tablesAmong(forms: Schema[], given?: Place["given"]): Schema[] {
  const tables = forms.filter(({ type }) => type === "object");
  const fitting = tables.filter(({ properties = {} }) =>
    Object.entries(properties).every(
      ([key, { const: only }]) => only === undefined || !given?.get(key) || given.get(key) === only,
    ),
  );
  return fitting.length > 0 ? fitting : tables;
}

function formsAt(path: string[], given?: Place["given"]): Schema[] {
  let forms = formsOf((root ??= scenarioJsonSchema()));
  path.forEach((name, depth) => {
    const others = new Map(depth === path.length - 1 ? given : undefined);
    others.delete(name);
    forms = tablesAmong(forms, others).flatMap(({ properties = {}, additionalProperties }) => {
      const schema = Object.hasOwn(properties, name) ? properties[name] : additionalProperties;
      return schema ? formsOf(schema) : [];
    });
  });
  return forms;
}

function choicesOf(forms: Schema[]): string[] {
  const values = forms.flatMap(
    (form) => form.enum ?? [form.const ?? (form.type === "boolean" ? [true, false] : [])].flat(),
  );
  return [...new Set(values.map((value) => JSON.stringify(value)))];
}

function keysOf(forms: Schema[], given?: Place["given"]): string[] {
  const keys = tablesAmong(forms, given).flatMap(({ properties = {} }) => Object.keys(properties));
  return [...new Set(keys)].filter((key) => key !== "$schema");
}

function takesFormula(forms: Schema[]): boolean {
  return forms.some(({ maxLength }) => maxLength === LIMITS.formulaLength);
}

function describe(forms: Schema[]): string {
  const descriptions = new Set(forms.flatMap(({ description }) => description ?? []));
  const [choices, keys] = [choicesOf(forms), keysOf(forms)];
  const sentences = [
    ...descriptions,
    takesFormula(forms) && "A number, or a formula in quotes.",
    choices.length > 0 && `Values: ${choices.join(", ")}.`,
    keys.length > 0 && `Keys: ${keys.join(", ")}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function keySuggestions({ path, kind, given, typed, isJson }: Place): Suggestion[] {
  return keysOf(formsAt(path), kind === "key" ? given : undefined).flatMap((label) => {
    const forms = formsAt([...path, label]);
    const isTable = tablesAmong(forms).length > 0;
    if (kind === "heading" ? !isTable : given.has(label)) return [];
    const key = isJson ? `"${label}": ` : `${label} = `;
    // Within quotes, the editor has already closed them.
    const apply = kind === "heading" || /^["']/.test(typed) ? label : key;
    return { label, apply, info: describe(forms) };
  });
}

function valueSuggestions(text: string, { path, given, typed }: Place): Suggestion[] {
  const forms = formsAt(path, given);
  const inString = /^["']/.test(typed);
  const species = path.at(-1) === "species" && path.length > 1 ? namesIn(text, "species") : [];
  const choices = [...choicesOf(forms), ...species.map((name) => JSON.stringify(name))].map(
    (choice) => ({ label: choice.replaceAll('"', ""), apply: choice }),
  );
  if (!inString) return choices;
  const quoted = choices.filter(({ label, apply }) => label !== apply).map(({ label }) => label);
  const own = (): string[] => namesIn(text, "constants", "uncertain", "profiles");
  const names = takesFormula(forms) ? [...own(), "pi", "x", ...FUNCTIONS] : [];
  return [...quoted, ...names].map((label) => ({ label }));
}

/** What may be written at `offset`, in place of the text from `from`. */
export function suggestionsAt(
  text: string,
  offset: number,
): { from: number; options: Suggestion[] } {
  const place = placeAt(text, offset);
  const isFormula = place.kind === "value" && takesFormula(formsAt(place.path));
  const word = (isFormula ? /[\p{L}\d_]*$/u : /[\p{L}\d_-]*$/u).exec(place.typed.slice(-100));
  const from = offset - (word?.[0].length ?? 0);
  const isClosed = /^(["']).*\1$/.test(place.typed);
  if (place.kind === "comment" || isClosed) return { from, options: [] };
  const options = place.kind === "value" ? valueSuggestions(text, place) : keySuggestions(place);
  return { from, options };
}

/** What the schema says of the key at `offset`, or else of the nearest table around it. */
export function helpAt(text: string, offset: number): Help | undefined {
  const { path, given } = keyAt(text, offset);
  for (let depth = path.length; depth > 0; depth--) {
    const known = path.slice(0, depth);
    const help = describe(formsAt(known, depth === path.length ? given : undefined));
    const page = Object.hasOwn(MANUAL_PAGES, path[0]) ? MANUAL_PAGES[path[0]] : "scenario";
    if (help) return { key: known.join("."), text: help, page };
  }
  return undefined;
}

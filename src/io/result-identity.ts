// Whether a stored result answers the same question as a new one, which may then take its place.
import { readFile } from "node:fs/promises";
import { isTable } from "../checks.js";
import { joinKey, type KeyPath } from "../scenario/text/key-path.js";

const KINDS = ["run", "study", "reproduction", "sweep", "comparison", "fit"];
const MOST_KEYS_NAMED = 3;

/** The parts of a run, a study or a reproduction that say what was asked for. */
export interface Identity {
  kind: string;
  scenario?: object;
  parameters?: object;
  convergence?: { cells: unknown };
  recipe?: object;
  vary?: object;
  runs?: { result: Identity }[];
  experiments?: { name: string; epsilons: number[] }[];
}

/** How a stored result differs from the new one. */
export interface Difference {
  kind: string;
  /** The first few keys that differ, in words; empty for a result of another kind. */
  keys: string;
}

function questionOf(result: Identity): unknown {
  const { scenario, parameters, convergence, recipe, experiments, vary, runs } = result;
  const epsilons = experiments?.map(({ name, epsilons }) => [name, epsilons] as const);
  const question = {
    ...scenario,
    ...recipe,
    parameters: parameters ?? runs?.[0].result.parameters,
    vary,
    results: vary ? undefined : runs?.map((run) => questionOf(run.result)),
    levels: convergence?.cells,
    experiments: epsilons && Object.fromEntries(epsilons),
  };
  const plain = (_: string, value: unknown): unknown =>
    value instanceof Float64Array ? Array.from(value) : value;
  return JSON.parse(JSON.stringify(question, plain));
}

function differingKeys(a: unknown, b: unknown, path: KeyPath = []): string[] {
  if (isTable(a) && isTable(b)) {
    const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
    return [...keys].flatMap((key) => differingKeys(a[key], b[key], [...path, key]));
  }
  if (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.some(isTable)) {
    return a.flatMap((item, index) => differingKeys(item, b[index], [...path, index]));
  }
  return JSON.stringify(a) === JSON.stringify(b) ? [] : [joinKey(path)];
}

/** Undefined if the result.json at `path` is of the same kind and scenario as `next`. */
export async function differenceOf(path: string, next: Identity): Promise<Difference | undefined> {
  const unreadable = { kind: "result", keys: "" };
  try {
    const stored = JSON.parse(await readFile(path, "utf8")) as Identity;
    if (!KINDS.includes(stored.kind)) return unreadable;
    if (stored.kind !== next.kind) return { kind: stored.kind, keys: "" };
    const keys = differingKeys(questionOf(stored), questionOf(next));
    if (keys.length === 0) return undefined;
    const more = keys.length > MOST_KEYS_NAMED ? " and more" : "";
    return { kind: stored.kind, keys: keys.slice(0, MOST_KEYS_NAMED).join(", ") + more };
  } catch {
    return unreadable;
  }
}

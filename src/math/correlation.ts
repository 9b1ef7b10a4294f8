// Correlations between parameters, as a Gaussian copula: each parameter keeps its own distribution,
// and the standard normal scores Φ⁻¹(F(value)) of two parameters have the correlation given.
import { checkKeys } from "../checks.js";
import { badValue, InputError, show } from "../errors.js";
import { suggest } from "../suggest.js";
import type { Distribution } from "./distribution.js";
import { dot } from "./vectors.js";

export interface Correlation<Name extends string = string> {
  between: [Name, Name];
  /** Strictly between −1 and 1. */
  value: number;
}

/** Parameters that depend on each other, and on no other. */
export interface CorrelatedGroup {
  /** In the order of their distributions. */
  names: string[];
  /** The rows of the Cholesky factor L, up to the diagonal. The scores are L times independent ones. */
  factor: Float64Array[];
}

const MAX_CORRELATIONS = 20_000;
const MAX_GROUP = 200;
/** A variance this small, of one score given those before it, is 0 but for round-off. */
const LEAST_VARIANCE = 1e-12;

function checkEntry(
  key: string,
  entry: Correlation,
  uncertain: Record<string, Distribution>,
): void {
  checkKeys(key, entry, ["between", "value"]);
  const { between, value } = entry;
  const refuse = (remedy: string): InputError => badValue(`${key}.between`, between, remedy);
  const isPair = Array.isArray(between) && between.length === 2 && between[0] !== between[1];
  if (!isPair || !between.every((name) => typeof name === "string")) {
    throw refuse('name two different parameters, as in ["a", "b"].');
  }
  for (const name of between) {
    if (!Object.hasOwn(uncertain, name)) {
      throw refuse(`there is no parameter ${show(name)}. ${suggest(name, Object.keys(uncertain))}`);
    }
    if (uncertain[name].distribution === "gaussianField") {
      throw refuse(`${name} is a random field, and only numbers can be correlated.`);
    }
  }
  if (typeof value !== "number" || !(Math.abs(value) < 1)) {
    const remedy =
      "use a number strictly between -1 and 1. Two that move as one are one parameter.";
    throw badValue(`${key}.value`, value, remedy);
  }
}

/** By parameter, its correlation with each other that has an entry. */
type Links = Map<string, Map<string, number>>;

function linksOf(key: string, list: Correlation[], uncertain: Record<string, Distribution>): Links {
  if (!Array.isArray(list) || list.length > MAX_CORRELATIONS) {
    const remedy = `give a list of at most ${MAX_CORRELATIONS} like { between: ["a", "b"], value: 0.6 }.`;
    throw badValue(key, list, remedy);
  }
  const links: Links = new Map(Object.keys(uncertain).map((name) => [name, new Map()]));
  for (const [index, entry] of list.entries()) {
    checkEntry(`${key}[${index}]`, entry, uncertain);
    const [a, b] = entry.between;
    if (links.get(a)?.has(b)) {
      throw badValue(`${key}[${index}].between`, entry.between, "give each pair only once.");
    }
    links.get(a)?.set(b, entry.value);
    links.get(b)?.set(a, entry.value);
  }
  return links;
}

function choleskyFactor(key: string, names: string[], links: Links): Float64Array[] {
  const factor: Float64Array[] = [];
  for (const [i, name] of names.entries()) {
    const row = new Float64Array(i + 1);
    factor.forEach((above, j) => {
      row[j] = ((links.get(name)?.get(names[j]) ?? 0) - dot(above, row)) / above[j];
    });
    const variance = 1 - dot(row, row);
    if (variance < LEAST_VARIANCE) {
      throw new InputError(
        `${key} cannot all hold: the correlation matrix of ${names.slice(0, i + 1).join(", ")} is ` +
          "not positive definite. A pair that is not listed has correlation 0: list it, or weaken the others.",
        key,
      );
    }
    row[i] = Math.sqrt(variance);
    factor.push(row);
  }
  return factor;
}

/** Checks a list of correlations, and finds the groups that they join. `key` names it in messages. */
export function correlatedGroups(
  key: string,
  correlations: Correlation[],
  uncertain: Record<string, Distribution>,
): CorrelatedGroup[] {
  const links = linksOf(key, correlations, uncertain);
  const groups: CorrelatedGroup[] = [];
  const placed = new Set<string>();
  for (const start of links.keys()) {
    if (placed.has(start)) continue;
    const members = new Set([start]);
    for (const name of members) {
      placed.add(name);
      for (const [other, value] of links.get(name) ?? []) if (value !== 0) members.add(other);
    }
    if (members.size === 1) continue;
    if (members.size > MAX_GROUP) {
      const problem = `${key} join ${members.size} parameters with ${start}`;
      throw new InputError(`${problem}: join at most ${MAX_GROUP}.`, key);
    }
    const names = [...links.keys()].filter((name) => members.has(name));
    groups.push({ names, factor: choleskyFactor(key, names, links) });
  }
  return groups;
}

// Whether a scenario's species, ends, sources and gas make sense together.
import { badValue, InputError, rounded } from "../errors.js";
import { perAxis } from "../grid/grid.js";
import { suggest } from "../suggest.js";
import { fixedValue } from "./constant.js";
import { checkArgon } from "./cross-section.js";
import { variablesOf } from "./formula.js";
import type { InitialFormulas, KeyedFormula } from "./initial-formulas.js";
import {
  DEFAULT_SPECIES,
  type Inflow,
  type Laboratory,
  LABORATORY_KEYS,
  type Side,
  SIDES,
} from "./laboratory-types.js";
import { hasOutlet } from "./laboratory.js";
import type { Scenario, SolverRules, SolverSettings } from "./types.js";

export function inflowsAt<F>({ boundaries }: Laboratory<F>, side: Side): Inflow<F>[] {
  const end = boundaries?.[side];
  return end?.kind === "open" ? (end.inflow ?? []) : [];
}

export function checkDimension(laboratory: Laboratory, dimension: number): void {
  const key = LABORATORY_KEYS.find(
    (name) => name !== "species" && name !== "electrons" && laboratory[name],
  );
  if (dimension === 1 || key === undefined) return;
  throw new InputError(
    `${key} is for 1D scenarios, and domain.length makes this one ${dimension}D. ` +
      "Remove it, or give the domain one length.",
    key,
  );
}

/** `key` is `solver` or `uq.lowFidelity`. */
export function checkMethod(
  key: string,
  settings: SolverSettings,
  laboratory: Laboratory,
  rules: SolverRules,
): void {
  const used = LABORATORY_KEYS.find((name) => laboratory[name]);
  const instead = rules.methodsInstead(settings, "laboratory");
  if (used && instead) {
    const remedy = `this method takes no ${used}. Use ${instead}.`;
    throw badValue(`${key}.method`, settings.method, remedy);
  }
  if (!laboratory.boundaries) return;
  if (settings.shape === "nearest") {
    throw badValue(`${key}.shape`, "nearest", 'with boundaries, use "quadratic" or "linear".');
  }
  if (settings.field === "penalty") {
    throw badValue(`${key}.field`, "penalty", 'with boundaries, use "newton".');
  }
}

function checkSpecies(scenario: Scenario): void {
  const { ions, sources = [], collisions = [], species: listed = {} } = scenario;
  const named = (key: string, users: { species?: string }[]): [string, string][] =>
    users.map(({ species = DEFAULT_SPECIES }, i) => [`${key}[${i}].species`, species]);
  const supplies = [
    ...named("ions", ions),
    ...SIDES.flatMap((side) => named(`boundaries.${side}.inflow`, inflowsAt(scenario, side))),
    ...named("sources", sources),
  ];
  if (supplies.length === 0) {
    throw new InputError(
      "ions is missing: give a population (in TOML, under [[ions]]), an inflow or a source.",
      "ions",
    );
  }
  const known = [...new Set([...Object.keys(listed), DEFAULT_SPECIES])];
  for (const [key, name] of [...supplies, ...named("collisions", collisions)]) {
    if (known.includes(name)) continue;
    throw badValue(key, name, `[species] does not list it. ${suggest(name, known)}`);
  }
  const present = [...new Set(supplies.map(([, name]) => name))];
  const unused = Object.keys(listed).find((name) => !present.includes(name));
  if (unused !== undefined) {
    throw new InputError(
      `species.${unused} has no ions: write species = "${unused}" in a population, an inflow ` +
        "or a source, or remove it.",
      `species.${unused}`,
    );
  }
  for (const [key, name] of named("collisions", collisions)) {
    if (present.includes(name)) continue;
    throw badValue(key, name, `there are no such ions. Name one of ${present.join(", ")}.`);
  }
}

function checkReplacement(scenario: Scenario): void {
  scenario.sources?.forEach(({ replaceLosses, species = DEFAULT_SPECIES }, i) => {
    if (!replaceLosses) return;
    const key = `sources[${i}].replaceLosses`;
    if (!hasOutlet(scenario)) {
      throw badValue(key, true, "no ion is ever lost. Add a wall or an open end, or remove it.");
    }
    const starts = scenario.ions.some(
      (ions) => (ions.species ?? DEFAULT_SPECIES) === species && ions.density !== 0,
    );
    if (starts) return;
    const remedy = `it keeps the count of "${species}" at its start, which is 0. Add [[ions]].`;
    throw badValue(key, true, remedy);
  });
}

type Bound = "finite" | "0 or more" | "above 0";

/** Refuses a formula that has one value, and the wrong one. A run checks those that vary. */
function checkValue(formula: KeyedFormula | undefined, bound: Bound): void {
  if (!formula || variablesOf(formula.expression).size > 0) return;
  const { key, text, expression } = formula;
  const value = fixedValue(expression);
  const fits = bound === "finite" || value > 0 || (value === 0 && bound === "0 or more");
  if (fits && Number.isFinite(value)) return;
  const wanted = bound === "0 or more" ? bound : `a number that is ${fits ? "finite" : bound}`;
  const lead = typeof text === "number" ? "use" : `that is ${rounded(value)}. Use`;
  throw badValue(key, text, `${lead} ${wanted}.`);
}

function checkEnd(formulas: InitialFormulas, side: Side): void {
  const end = formulas.boundaries?.[side];
  if (!end || end.kind === "mirror") return;
  checkValue(end.potential, "finite");
  if (end.kind === "wall") checkValue(end.capacitance, "0 or more");
  for (const { density, velocity, temperature } of inflowsAt(formulas, side)) {
    checkValue(density, "0 or more");
    checkValue(temperature, "0 or more");
    for (const component of perAxis(velocity)) checkValue(component, "finite");
    const [{ key, text, expression }] = perAxis(velocity);
    const inward = side === "xMin" ? 1 : -1;
    if (inward * fixedValue(expression) < 0 && fixedValue(temperature.expression) === 0) {
      const remedy = `no cold ion enters at ${side} with this x component. Change its sign.`;
      throw badValue(key, text, remedy);
    }
  }
}

function checkValues(formulas: InitialFormulas): void {
  const { electrons, sources = [], magneticField = [], gas, collisions = [] } = formulas;
  checkValue(electrons?.temperature, "above 0");
  for (const side of SIDES) checkEnd(formulas, side);
  for (const { rate, velocity, temperature } of sources) {
    checkValue(rate, "0 or more");
    checkValue(temperature, "0 or more");
    for (const component of perAxis(velocity)) checkValue(component, "finite");
  }
  for (const component of magneticField) checkValue(component, "finite");
  checkValue(gas?.temperature, "0 or more");
  checkValue(gas?.density, "0 or more");
  for (const { frequency, meanFreePath, crossSection } of collisions) {
    checkValue(frequency, "0 or more");
    checkValue(meanFreePath, "above 0");
    if (crossSection && "expression" in crossSection) checkValue(crossSection, "0 or more");
  }
}

export function checkLaboratory(scenario: Scenario, formulas: InitialFormulas): void {
  checkSpecies(scenario);
  checkReplacement(scenario);
  checkValues(formulas);
  checkArgon(scenario);
}

import { badValue, InputError, rounded } from "../errors.js";
import { checkAxes, checkForm } from "./check-form.js";
import { constantOf } from "./constant.js";
import { checkDistribution } from "../math/distribution.js";
import { FUNCTIONS } from "./formula.js";
import { AXES, type Grid, gridOf, perAxis } from "../grid/grid.js";
import { initialFormulas } from "./initial-formulas.js";
import { LIMITS } from "./limits.js";
import { checkMemory } from "../plan/memory.js";
import { checkQuantity, uqSettings } from "./study-settings.js";
import { outputSettings } from "./output-settings.js";
import { checkProfile, type Profile } from "./profiles.js";
import { given, solverSettings } from "./solver-settings.js";
import type { Domain, Formula, Ions, Scenario, ScenarioInput } from "./types.js";
import { scalesOf } from "./units.js";

function domainOf({ length, cells }: ScenarioInput["domain"]): Domain {
  const formulas = perAxis(length);
  checkAxes("domain.cells", cells, formulas.length);
  if (formulas.length === 1) {
    return { length: constantOf("domain.length", formulas[0]), cells: perAxis(cells)[0] };
  }
  return { length: formulas.map((one, axis) => constantOf(`domain.length[${axis}]`, one)), cells };
}

function epsilonOf({ epsilon, plasma }: ScenarioInput): Formula {
  if (plasma) {
    const derived = scalesOf(plasma).debyeLength / plasma.length;
    // A result's scenario carries both, and must read back.
    if (epsilon === undefined || epsilon === derived) return derived;
    throw badValue(
      "epsilon",
      epsilon,
      `plasma already makes it ${rounded(derived)}. Give only one.`,
    );
  }
  if (epsilon === undefined) {
    throw new InputError(
      "epsilon is missing: give the Debye length over the unit of length, or a plasma table.",
      "epsilon",
    );
  }
  if (typeof epsilon === "number" && epsilon < 0) {
    throw badValue("epsilon", epsilon, "use 0 or more.");
  }
  return epsilon;
}

function ionsOf(input: ScenarioInput["ions"], dimension: number): Ions[] {
  return input.map(({ density, velocity = 0, temperature = 0 }, i) => {
    const components = velocity === 0 ? Array<Formula>(dimension).fill(0) : velocity;
    checkAxes(`ions[${i}].velocity`, components, dimension);
    return {
      density,
      velocity: dimension === 1 ? perAxis(components)[0] : components,
      temperature,
    };
  });
}

/** Checks the names in one section, and returns its entries. */
function entriesOf<T>(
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
      throw badValue(`A name in ${section}`, name, "use a letter, then letters, digits or _.");
    }
    if (taken.includes(name) || name in Object.prototype) {
      throw badValue(`A name in ${section}`, name, "it has a meaning already. Choose another.");
    }
  }
  return entries;
}

function profilesOf(input: ScenarioInput, grid: Grid, taken: string[]): Record<string, Profile> {
  const profiles: Record<string, Profile> = {};
  for (const [name, profile] of entriesOf(
    "profiles",
    input.profiles ?? {},
    LIMITS.profiles,
    taken,
  )) {
    if ("file" in profile) {
      throw badValue(
        `profiles.${name}.file`,
        profile.file,
        "no file is read here. Load the scenario with readScenario from ionwave/files, " +
          "or give the x and value lists inline.",
      );
    }
    profiles[name] = checkProfile(name, profile, grid.lengths[0]);
  }
  return profiles;
}

/**
 * Checks a scenario and fills in its fixed defaults. Throws an InputError that names the key.
 *
 * @example
 * const scenario = parseScenario({
 *   epsilon: 0.01,
 *   endTime: 0.2,
 *   domain: { length: 1, cells: 200 },
 *   ions: [{ density: "1 + 0.5*sin(2*pi*x)" }],
 * });
 */
export function parseScenario(source: unknown): Scenario {
  const input = checkForm(source);
  const domain = domainOf(input.domain);
  const grid = gridOf(domain);
  const endTime = constantOf("endTime", input.endTime);
  const solver = solverSettings("solver", input.solver, grid);
  const output = outputSettings(input.output, { endTime, grid, method: solver.method });

  const { uncertain = {}, quantities = {} } = input;
  const builtIn = [
    "pi",
    "true",
    "false",
    "null",
    "this",
    ...FUNCTIONS,
    ...AXES.slice(0, grid.dimension),
  ];
  for (const [name, distribution] of entriesOf(
    "uncertain",
    uncertain,
    LIMITS.parameters,
    builtIn,
  )) {
    checkDistribution(`uncertain.${name}`, distribution);
  }
  for (const [name, quantity] of entriesOf("quantities", quantities, LIMITS.quantities, [])) {
    checkQuantity(`quantities.${name}`, quantity, grid, output.times);
  }

  const scenario: Scenario = {
    title: input.title ?? "",
    epsilon: epsilonOf(input),
    ...given({ plasma: input.plasma }),
    endTime,
    domain,
    ions: ionsOf(input.ions, grid.dimension),
    uncertain,
    profiles: profilesOf(input, grid, [...builtIn, ...Object.keys(uncertain)]),
    solver,
    output,
    quantities,
    uq: uqSettings(input.uq, domain),
  };
  initialFormulas(scenario);
  checkMemory(scenario);
  return scenario;
}

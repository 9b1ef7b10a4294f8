import { badValue, InputError, rounded } from "../errors.js";
import { checkAxes } from "./check-form.js";
import { checkDimension, checkLaboratory, checkMethod, inflowsAt } from "./check-laboratory.js";
import { checkMeasurements } from "./check-measurements.js";
import { quantitiesOf } from "./check-quantities.js";
import { constantOf, constantScope, fixedValue } from "./constant.js";
import { checkDistribution } from "../math/distribution.js";
import { RESERVED_NAMES, type Scope } from "./formula.js";
import { AXES, type Grid, gridOf, perAxis } from "../grid/grid.js";
import { type InitialFormulas, initialFormulas } from "./initial-formulas.js";
import { type Laboratory, type Maxwellian, SIDES } from "./laboratory-types.js";
import { hasOutlet, laboratoryOf, maxwellianOf } from "./laboratory.js";
import { LIMITS } from "./limits.js";
import { entriesOf } from "./names.js";
import { uqSettings } from "./study-settings.js";
import { outputSettings, timeScope } from "./output-settings.js";
import { checkProfile, type Profile } from "./profiles.js";
import { given } from "../checks.js";
import type { Domain, Formula, Ions, Scenario, PlainInput, SolverRules } from "./types.js";
import { scalesOf } from "./units.js";
import { withoutUnits } from "./units/scenario.js";

function domainOf({ length, cells }: PlainInput["domain"], scope: Scope): Domain {
  const formulas = perAxis(length);
  checkAxes("domain.cells", cells, formulas.length);
  if (formulas.length === 1) {
    return { length: constantOf("domain.length", formulas[0], scope), cells: perAxis(cells)[0] };
  }
  return {
    length: formulas.map((one, axis) => constantOf(`domain.length[${axis}]`, one, scope)),
    cells,
  };
}

function epsilonOf({ epsilon, plasma }: PlainInput): Formula {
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

function ionsOf(input: PlainInput): Ions[] {
  return (input.ions ?? []).map((ions, i) => ({
    density: ions.density,
    ...maxwellianOf(`ions[${i}]`, ions, input),
  }));
}

function profilesOf(input: PlainInput, grid: Grid, taken: string[]): Record<string, Profile> {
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
    profiles[name] = checkProfile(name, profile, grid.lengths[0], input.boundaries !== undefined);
  }
  return profiles;
}

/**
 * Defaults and warnings depend on whether ε is a number and a temperature is 0. Where constants
 * decide that, puts the number in the formula's place.
 */
function settleRegime(scenario: Scenario, formulas: InitialFormulas): void {
  const epsilon = fixedValue(formulas.epsilon.expression);
  if (epsilon >= 0 && epsilon < Infinity) scenario.epsilon = epsilon + 0;
  const written = maxwelliansOf<Formula>(scenario);
  maxwelliansOf(formulas).forEach(({ temperature }, i) => {
    if (fixedValue(temperature.expression) === 0) written[i].temperature = 0;
  });
}

function maxwelliansOf<F>(all: Laboratory<F> & { ions: Maxwellian<F>[] }): Maxwellian<F>[] {
  return [...all.ions, ...SIDES.flatMap((side) => inflowsAt(all, side)), ...(all.sources ?? [])];
}

function scenarioOf(input: PlainInput, rules: SolverRules): Scenario {
  const scope = constantScope(input);
  const domain = domainOf(input.domain, scope);
  const laboratory = laboratoryOf(input, scope);
  checkDimension(laboratory, perAxis(domain.length).length);
  const grid = gridOf(domain);
  const endTime = constantOf("endTime", input.endTime, scope);
  const solver = rules.settings("solver", input.solver, grid);
  checkMethod("solver", solver, laboratory, rules);
  const times = timeScope(scope, endTime);
  const output = outputSettings(
    input.output,
    {
      endTime,
      grid,
      kinetic: rules.isKinetic(solver),
      outlet: hasOutlet(laboratory),
      particleMethods: rules.methodsInstead(solver, "particles"),
    },
    times,
  );

  const { uncertain = {} } = input;
  const builtIn = [...RESERVED_NAMES, ...AXES.slice(0, grid.dimension)];
  for (const [name, distribution] of entriesOf(
    "uncertain",
    uncertain,
    LIMITS.parameters,
    builtIn,
  )) {
    checkDistribution(`uncertain.${name}`, distribution);
  }
  const ions = ionsOf(input);
  const scalars = rules.scalarNames(grid.dimension);
  const quantities = quantitiesOf(input, { ...laboratory, ions, output, grid, scalars }, times);

  const scenario: Scenario = {
    title: input.title ?? "",
    epsilon: epsilonOf(input),
    ...given({ plasma: input.plasma }),
    endTime,
    domain,
    ions,
    ...laboratory,
    ...(Object.keys(scope.constants).length > 0 && { constants: scope.constants }),
    ...given({ displayUnits: input.displayUnits }),
    uncertain,
    profiles: profilesOf(input, grid, [...builtIn, ...Object.keys(uncertain)]),
    solver,
    output,
    quantities,
    uq: uqSettings(input.uq, domain, uncertain, rules),
    ...given({ fit: input.fit }),
  };
  const { cells: _, ...lowSolver } = scenario.uq.lowFidelity;
  checkMethod("uq.lowFidelity", { ...solver, ...lowSolver }, laboratory, rules);
  const formulas = initialFormulas(scenario);
  checkLaboratory(scenario, formulas);
  if (scenario.constants) settleRegime(scenario, formulas);
  if (input.measurements) {
    scenario.measurements = checkMeasurements(input.measurements, scenario, times, rules);
  }
  return scenario;
}

/** Checks a scenario and fills in its fixed defaults. Throws an InputError that names the key. */
export function checkScenario(source: unknown, rules: SolverRules): Scenario {
  return withoutUnits(source, (input) => scenarioOf(input, rules));
}

// The form of a scenario.
import * as z from "zod/mini";
import { LIMITS } from "./limits.js";
import {
  about,
  between,
  cells,
  either,
  flag,
  formula,
  formulas,
  named,
  table,
  text,
  times,
  upTo,
  whole,
} from "./schema/forms.js";
import { laboratory, laboratoryOutput, maxwellian } from "./schema/laboratory.js";
import { profile } from "./schema/profile.js";
import { solver, velocityGrid } from "./schema/solver.js";
import { distribution, quantity, uq } from "./schema/study.js";
import type { ScenarioInput } from "./types.js";

function buildSchema(): z.ZodMiniType<ScenarioInput> {
  const plasma = table({
    electronTemperature: about("In eV.", between(1e-6, 1e9)),
    density: about("In particles per cubic metre.", between(1e-6, 1e40)),
    ionMass: about("In atomic mass units.", between(1e-6, 1e20)),
    length: about("The unit of length, in metres.", between(1e-15, 1e25)),
  });
  const ions = table({ density: formula, ...maxwellian });
  const output = table({
    times,
    history: about("Evenly spaced times at which to record the run.", whole(1, LIMITS.history)),
    phaseSpace: either(
      flag,
      z.partial(table({ times, ...velocityGrid })),
      "use true, false or a table.",
    ),
    ...laboratoryOutput,
  });
  return table({
    $schema: z.optional(text(4096)),
    title: z.optional(text(LIMITS.titleLength)),
    epsilon: z.optional(about("Debye length over the unit of length; 0 is quasineutral.", formula)),
    plasma: z.optional(about("Physical units, in place of epsilon.", plasma)),
    endTime: formula,
    domain: about(
      "A box from 0, periodic unless it has boundaries.",
      table({ length: formulas, cells }),
    ),
    ions: z.optional(upTo(ions, LIMITS.populations, "populations (in TOML, each under [[ions]])")),
    ...laboratory,
    constants: z.optional(about("Numbers for every formula, by name.", named(formula))),
    uncertain: z.optional(about("Parameters for formulas, by name.", named(distribution))),
    profiles: z.optional(about("Functions of x for formulas, by name.", named(profile))),
    solver: z.optional(z.partial(table(solver))),
    output: z.optional(z.partial(output)),
    quantities: z.optional(
      about("Numbers that a run, a sweep or a study reports.", named(quantity)),
    ),
    uq: z.optional(z.partial(uq)),
  });
}

let schema: z.ZodMiniType<ScenarioInput> | undefined;

export function scenarioSchema(): z.ZodMiniType<ScenarioInput> {
  schema ??= buildSchema();
  return schema;
}

/** The JSON Schema of scenarios, for editors. */
export function scenarioJsonSchema(): Record<string, unknown> {
  return { title: "ionwave scenario", ...z.toJSONSchema(scenarioSchema(), { target: "draft-7" }) };
}

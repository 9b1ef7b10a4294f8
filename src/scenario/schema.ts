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
  formulaOf,
  formulasOf,
  measured,
  named,
  table,
  text,
  times,
  upTo,
  whole,
} from "./schema/forms.js";
import { laboratory, laboratoryOutput, maxwellian } from "./schema/laboratory.js";
import { inference } from "./schema/measurements.js";
import { profile } from "./schema/profile.js";
import { solver, velocityGrid } from "./schema/solver.js";
import { distribution, quantity, uq } from "./schema/study.js";
import type { ScenarioInput } from "./types.js";

function buildSchema(): z.ZodMiniType<ScenarioInput> {
  const plasma = table({
    electronTemperature: about("In eV.", measured("temperature", between(1e-6, 1e9))),
    density: about("In particles per cubic metre.", measured("density", between(1e-6, 1e40))),
    ionMass: about("In atomic mass units.", measured("mass", between(1e-6, 1e20))),
    length: about("The unit of length, in metres.", measured("length", between(1e-15, 1e25))),
  });
  const ions = table({
    density: about("In the unit of density: a formula of x.", formulaOf("density")),
    ...maxwellian,
  });
  const output = table({
    times: about("When to record the fields; by default at endTime.", times),
    history: about("Evenly spaced times at which to record the run.", whole(1, LIMITS.history)),
    phaseSpace: either(
      flag,
      z.partial(table({ times, ...velocityGrid })),
      "use true, false or a table.",
    ),
    probes: about(
      "Points at which to record every field against time, by name.",
      named(formulasOf("length")),
    ),
    modes: about(
      "How many Fourier modes of the density to follow.",
      either(flag, whole(0, LIMITS.modes), `use true, false or a count up to ${LIMITS.modes}.`),
    ),
    interval: about("The time between two samples of the probes and the modes.", formulaOf("time")),
    ...laboratoryOutput,
  });
  return table({
    $schema: z.optional(text(4096)),
    title: z.optional(about("For the summary and the report.", text(LIMITS.titleLength))),
    epsilon: z.optional(about("Debye length over the unit of length; 0 is quasineutral.", formula)),
    plasma: z.optional(about("Physical units, in place of epsilon.", plasma)),
    endTime: about("In the time that sound takes over the unit of length.", formulaOf("time")),
    domain: about(
      "A box from 0, periodic unless it has boundaries.",
      table({
        length: about("In the unit of length; a list in 2D and 3D.", formulasOf("length")),
        cells: about("A list in 2D and 3D.", cells),
      }),
    ),
    ions: z.optional(
      about(
        "The populations at the start.",
        upTo(ions, LIMITS.populations, "populations (in TOML, each under [[ions]])"),
      ),
    ),
    ...laboratory,
    constants: z.optional(about("Numbers for every formula, by name.", named(formulaOf("any")))),
    displayUnits: z.optional(
      about(
        "The unit in which a constant or parameter is shown. It changes no value.",
        named(text(64)),
      ),
    ),
    uncertain: z.optional(about("Parameters for formulas, by name.", named(distribution))),
    profiles: z.optional(about("Functions of x for formulas, by name.", named(profile))),
    solver: z.optional(
      about("The method and its resolution; all have defaults.", z.partial(table(solver))),
    ),
    output: z.optional(
      about("What to record. None of it changes the solution.", z.partial(output)),
    ),
    quantities: z.optional(
      about("Numbers that a run, a sweep or a study reports.", named(quantity)),
    ),
    uq: z.optional(about("How a study samples the uncertain parameters.", z.partial(uq))),
    ...inference,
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

import * as z from "zod/mini";
import { LIMITS } from "../limits.js";
import {
  about,
  choice,
  either,
  flag,
  formula,
  formulas,
  named,
  number,
  table,
  text,
  upTo,
  whole,
} from "./forms.js";

export const maxwellian = {
  velocity: z.optional(formulas),
  temperature: z.optional(about("Ti/Te: the mass times the variance of the velocity.", formula)),
  species: z.optional(about('A name from species; by default "ions".', text(64))),
};

const electrons = table({
  temperature: about("In the unit Te.", formula),
  massRatio: about("The unit ion mass over the electron's.", formula),
  balance: choice("conserved", "reservoir"),
});

const species = table({
  mass: about("In unit ion masses.", formula),
  charge: about("In elementary charges.", formula),
  atomicNumber: about("For exports to sputtering codes.", whole(1, 118)),
});

const inflow = table({ density: formula, ...maxwellian });

const boundary = z.discriminatedUnion(
  "kind",
  [
    table({ kind: z.literal("mirror") }),
    table({
      kind: z.literal("wall"),
      potential: z.optional(about("Against ground; a formula of t.", formula)),
      capacitance: z.optional(about("Of a blocking capacitor, per area of wall.", formula)),
      floating: z.optional(flag),
    }),
    table({
      kind: z.literal("open"),
      potential: z.optional(about("Against ground; a formula of t.", formula)),
      inflow: z.optional(upTo(inflow, LIMITS.inflows, "tables, as in [{ density = 1 }]")),
    }),
  ],
  { error: 'give a table with kind = "wall", "open" or "mirror".' },
);

const source = table({
  rate: about("Ions per volume and time: a formula of x, t and ne.", formula),
  ...maxwellian,
  fluxWeighted: z.optional(about("Emmert's source.", flag)),
  replaceLosses: z.optional(about("Scales the rate to keep the species' ion count.", flag)),
});

const gas = table({ mass: formula, temperature: formula, density: formula, pressure: formula });

const numbers = z.array(number, { error: "use a list of numbers." });
const frame = choice("centreOfMass", "laboratory");
const crossSection = either(
  formula,
  table({ energy: numbers, value: numbers, frame }),
  'use a number, or { energy = [...], value = [...], frame = "centreOfMass" }.',
);

const collision = table({
  kind: choice("exchange", "elastic"),
  species: maxwellian.species,
  frequency: z.optional(formula),
  meanFreePath: z.optional(formula),
  crossSection: z.optional(crossSection),
});

export const laboratory = {
  electrons: z.optional(z.partial(electrons)),
  species: z.optional(about("Kinds of ion, by name.", named(z.partial(species)))),
  boundaries: z.optional(
    about(
      "Both ends of the axis, which is periodic without them.",
      z.partial(table({ xMin: boundary, xMax: boundary })),
    ),
  ),
  sources: z.optional(upTo(source, LIMITS.sources, "sources (in TOML, each under [[sources]])")),
  magneticField: z.optional(
    about(
      "Uniform: the gyrofrequency of mass 1 and charge 1, by component.",
      z.tuple([formula, formula, formula], { error: "give three components, as [x, y, z]." }),
    ),
  ),
  gas: z.optional(about("What the ions collide with.", z.partial(gas))),
  collisions: z.optional(
    upTo(collision, LIMITS.collisions, "collisions (in TOML, each under [[collisions]])"),
  ),
};

export const laboratoryOutput = {
  average: either(
    z.literal(true),
    z.partial(table({ from: about("The start of the window, which ends at endTime.", formula) })),
    "use true, or { from = ... }.",
  ),
  distribution: about(
    "The bins of the ions that reach each end.",
    z.partial(
      table({
        energyCells: whole(1, LIMITS.energyCells),
        angleCells: whole(1, LIMITS.angleCells),
        energyRange: z.tuple([formula, formula], { error: "use [lowest, highest]." }),
      }),
    ),
  ),
};

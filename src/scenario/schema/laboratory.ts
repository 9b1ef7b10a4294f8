import * as z from "zod/mini";
import { LIMITS } from "../limits.js";
import {
  about,
  choice,
  either,
  flag,
  formula,
  formulaOf,
  formulasOf,
  named,
  number,
  positive,
  table,
  text,
  upTo,
  whole,
} from "./forms.js";
import { column, tableFormat } from "./profile.js";

export const maxwellian = {
  velocity: z.optional(about("The drift, in sound speeds; by default 0.", formulasOf("velocity"))),
  temperature: z.optional(
    about("Ti/Te: the mass times the variance of the velocity.", formulaOf("temperature")),
  ),
  species: z.optional(about('A name from species; by default "ions".', text(64))),
};

const electrons = table({
  temperature: about("In the unit Te.", formulaOf("temperature")),
  massRatio: about("The unit ion mass over the electron's.", formula),
  balance: about(
    "Whether electrons that are lost are counted, or replaced.",
    choice("conserved", "reservoir"),
  ),
});

const species = table({
  mass: about("In unit ion masses.", formulaOf("mass")),
  charge: about("In elementary charges.", formula),
  atomicNumber: about("For exports to sputtering codes.", whole(1, 118)),
});

const inflow = table({
  density: about("Of the plasma beyond the end: a formula of t.", formulaOf("density")),
  ...maxwellian,
});

const boundary = z.discriminatedUnion(
  "kind",
  [
    table({ kind: z.literal("mirror") }),
    table({
      kind: z.literal("wall"),
      potential: z.optional(about("Against ground; a formula of t.", formulaOf("potential"))),
      capacitance: z.optional(
        about("Of a blocking capacitor, per area of wall.", formulaOf("capacitance")),
      ),
      floating: z.optional(about("The wall draws no net current.", flag)),
    }),
    table({
      kind: z.literal("open"),
      potential: z.optional(about("Against ground; a formula of t.", formulaOf("potential"))),
      inflow: z.optional(
        about(
          "Drifting Maxwellians beyond the end, whose ions enter.",
          upTo(inflow, LIMITS.inflows, "tables, as in [{ density = 1 }]"),
        ),
      ),
    }),
  ],
  { error: 'give a table with kind = "wall", "open" or "mirror".' },
);

const source = table({
  rate: about("Ions per volume and time: a formula of x, t and ne.", formulaOf("rate")),
  ...maxwellian,
  fluxWeighted: z.optional(about("Emmert's source.", flag)),
  replaceLosses: z.optional(about("Scales the rate to keep the species' ion count.", flag)),
});

const gas = table({
  mass: about("In unit ion masses; by default 1.", formulaOf("mass")),
  temperature: about("In the unit Te; by default 0.", formulaOf("temperature")),
  density: about("For cross sections; in the unit of density.", formulaOf("density")),
  pressure: about("With a temperature, in place of density.", formulaOf("pressure")),
});

const numbers = z.array(number, { error: "use a list of numbers." });
const frame = about("Of the table's energies.", choice("centreOfMass", "laboratory"));
const tableUnits = {
  energyUnit: z.optional(about('Such as "eV".', text(64))),
  valueUnit: z.optional(about('Such as "m^2" or "1e-16 cm^2".', text(64))),
};
const crossSection = z.union(
  [
    z.literal("phelps-argon"),
    formulaOf("area"),
    table({
      file: about("An LXCat file, or a table of energy and cross section.", text(4096)),
      frame: z.optional(frame),
      process: z.optional(about("Part of the header of a block in an LXCat file.", text(500))),
      energy: z.optional(column),
      value: z.optional(column),
      ...tableUnits,
      ...tableFormat,
    }),
    table({ energy: numbers, value: numbers, frame, ...tableUnits }),
    table({ builtIn: z.literal("phelps-argon"), energyScale: positive, areaScale: positive }),
  ],
  { error: 'use an area, "phelps-argon", or { file = "..." }.' },
);

const collision = table({
  kind: about(
    "Charge exchange, or scattering that is isotropic in the centre of mass.",
    choice("exchange", "elastic"),
  ),
  species: maxwellian.species,
  frequency: z.optional(about("Collisions per ion and time.", formulaOf("frequency"))),
  meanFreePath: z.optional(about("In place of frequency.", formulaOf("length"))),
  crossSection: z.optional(
    about("In place of frequency; it needs the gas's density.", crossSection),
  ),
});

const field = formulaOf("magneticField");
const energy = formulaOf("temperature");

export const laboratory = {
  electrons: z.optional(about("The Boltzmann electrons.", z.partial(electrons))),
  species: z.optional(about("Kinds of ion, by name.", named(z.partial(species)))),
  boundaries: z.optional(
    about(
      "Both ends of the axis, which is periodic without them.",
      z.partial(
        table({
          xMin: about("The end at x = 0.", boundary),
          xMax: about("The end at the domain's length.", boundary),
        }),
      ),
    ),
  ),
  sources: z.optional(
    about(
      "Ions that are made within the domain.",
      upTo(source, LIMITS.sources, "sources (in TOML, each under [[sources]])"),
    ),
  ),
  magneticField: z.optional(
    about(
      "Uniform: the gyrofrequency of mass 1 and charge 1, by component.",
      z.tuple([field, field, field], { error: "give three components, as [x, y, z]." }),
    ),
  ),
  gas: z.optional(about("What the ions collide with.", z.partial(gas))),
  collisions: z.optional(
    about(
      "Of the ions with the gas.",
      upTo(collision, LIMITS.collisions, "collisions (in TOML, each under [[collisions]])"),
    ),
  ),
};

export const laboratoryOutput = {
  average: either(
    z.literal(true),
    z.partial(
      table({
        from: about("The start of the window, which ends at endTime.", formulaOf("time")),
        steady: about("False for a transient, whose drift is then no cause for a warning.", flag),
      }),
    ),
    "use true, or { from = ... }.",
  ),
  distribution: about(
    "The bins of the ions that reach each end.",
    z.partial(
      table({
        energyCells: about("Bins in the energy of impact.", whole(1, LIMITS.energyCells)),
        angleCells: about("Bins in the angle from the normal.", whole(1, LIMITS.angleCells)),
        energyRange: about(
          "The lowest and the highest energy of the bins.",
          z.tuple([energy, energy], { error: "use [lowest, highest]." }),
        ),
      }),
    ),
  ),
};

import * as z from "zod/mini";
import { SIDES, WALL_VALUES } from "../laboratory-types.js";
import { LIMITS } from "../limits.js";
import { kindOfOutput } from "../units/kinds.js";
import {
  about,
  between,
  cells,
  choice,
  either,
  flag,
  formulaOf,
  list,
  measured,
  number,
  positive,
  seed,
  table,
  text,
  whole,
} from "./forms.js";
import { solver } from "./solver.js";

const entry = measured("any");
const bounds = { min: z.optional(entry), max: z.optional(entry) };

export const distribution = z.discriminatedUnion(
  "distribution",
  [
    table({ distribution: z.literal("uniform"), min: entry, max: entry }),
    table({ distribution: z.literal("logUniform"), min: entry, max: entry }),
    table({ distribution: z.literal("triangular"), min: entry, mode: entry, max: entry }),
    table({ distribution: z.literal("normal"), mean: entry, std: entry, ...bounds }),
    table({
      distribution: z.literal("lognormal"),
      logMean: z.optional(about("The mean of the natural logarithm; with logStd.", number)),
      logStd: z.optional(number),
      mean: z.optional(about("With std, in place of logMean and logStd.", entry)),
      std: z.optional(entry),
      ...bounds,
    }),
    table({
      distribution: z.literal("gaussianField"),
      std: entry,
      correlationLength: measured("length"),
      cutoff: z.optional(number),
    }),
  ],
  {
    error:
      'give a table with distribution = "uniform", "logUniform", "triangular", "normal", "lognormal" or "gaussianField".',
  },
);

/** An integral has no unit that a scenario can spell. */
const threshold = measured(({ field, value, reduce }) => {
  const name = String(value ?? field);
  if (name === "meanAngle") return { kind: "angle", fixed: true, inDegrees: true };
  return { kind: (reduce !== "integral" && kindOfOutput(name)) || "number", fixed: true };
});
const coordinate = measured("length");

export const quantity = table({
  field: z.optional(about("A field such as density, or a number that a run records.", text(64))),
  mode: z.optional(about("In place of field: a Fourier mode, from 1.", whole(1, LIMITS.modes))),
  wall: z.optional(about("In place of field: a wall or an open end.", choice(...SIDES))),
  value: z.optional(
    about(
      `Of a mode: frequency, growthRate or dampingRate. Of a wall: ${WALL_VALUES.join(", ")}.`,
      text(64),
    ),
  ),
  species: z.optional(about("Of these ions alone.", text(64))),
  average: z.optional(about("In place of time: the mean over output.average.", flag)),
  from: z.optional(about("The first time of a mode's fit.", formulaOf("time"))),
  to: z.optional(about("The last time of a mode's fit.", formulaOf("time"))),
  at: z.optional(either(coordinate, list(coordinate, 3, "coordinates"), "use a position.")),
  reduce: z.optional(choice("max", "min", "integral")),
  time: z.optional(formulaOf("time")),
  threshold: z.optional(about("A study gives the chance of exceeding this.", threshold)),
});

const correlation = table({
  between: z.tuple([text(64), text(64)], { error: 'name two parameters, as in ["a", "b"].' }),
  value: number,
});

export const uq = table({
  method: choice("bifidelity", "sampling"),
  surrogate: about(
    'Choose among the forms of surrogate, or keep to the "projection" of the paper.',
    choice("auto", "projection"),
  ),
  candidates: about("The number of low-fidelity runs.", whole(4, LIMITS.candidates)),
  sequence: choice("quasi-random", "random"),
  highFidelityRuns: about(
    "The surrogate's points, or all the samples of plain sampling.",
    whole(1, LIMITS.samples),
  ),
  validationRuns: about(
    "Fresh high-fidelity runs that measure the surrogate's error.",
    whole(2, LIMITS.samples),
  ),
  tolerance: about(
    "Add runs until the mean density's half-interval is this small.",
    measured("density", positive),
  ),
  maxRuns: about("The most high-fidelity samples for tolerance.", whole(1, LIMITS.samples)),
  quantiles: about(
    "A list of probabilities.",
    z.array(between(1e-4, 1 - 1e-4)).check(z.maxLength(20, "use at most 20.")),
  ),
  sensitivity: about("Compute Sobol indices.", flag),
  includeDiscretisation: about(
    "Correct the means for the grid, and put its error in their intervals.",
    flag,
  ),
  correlations: about(
    "Correlations between the normal scores of parameters: a Gaussian copula.",
    z.array(correlation, { error: 'use a list like [{ between = ["a", "b"], value = 0.6 }].' }),
  ),
  seed,
  lowFidelity: about(
    "The cheap model: any keys of solver, and cells.",
    z.partial(table({ ...solver, cells })),
  ),
});

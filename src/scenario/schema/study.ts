import * as z from "zod/mini";
import { LIMITS } from "../limits.js";
import {
  about,
  between,
  cells,
  choice,
  either,
  flag,
  formula,
  list,
  number,
  positive,
  seed,
  table,
  text,
  whole,
} from "./forms.js";
import { solver } from "./solver.js";

const bounds = { min: z.optional(number), max: z.optional(number) };

export const distribution = z.discriminatedUnion(
  "distribution",
  [
    table({ distribution: z.literal("uniform"), min: number, max: number }),
    table({ distribution: z.literal("logUniform"), min: number, max: number }),
    table({ distribution: z.literal("triangular"), min: number, mode: number, max: number }),
    table({ distribution: z.literal("normal"), mean: number, std: number, ...bounds }),
    table({
      distribution: z.literal("lognormal"),
      logMean: z.optional(about("The mean of the natural logarithm; with logStd.", number)),
      logStd: z.optional(number),
      mean: z.optional(about("With std, in place of logMean and logStd.", number)),
      std: z.optional(number),
      ...bounds,
    }),
    table({
      distribution: z.literal("gaussianField"),
      std: number,
      correlationLength: number,
      cutoff: z.optional(number),
    }),
  ],
  {
    error:
      'give a table with distribution = "uniform", "logUniform", "triangular", "normal", "lognormal" or "gaussianField".',
  },
);

export const quantity = table({
  field: text(64),
  at: z.optional(either(number, list(number, 3, "coordinates"), "use a position.")),
  reduce: z.optional(choice("max", "min", "integral")),
  time: z.optional(formula),
  threshold: z.optional(number),
});

const correlation = table({
  between: z.tuple([text(64), text(64)], { error: 'name two parameters, as in ["a", "b"].' }),
  value: number,
});

export const uq = table({
  method: choice("bifidelity", "sampling"),
  candidates: whole(4, LIMITS.candidates),
  sequence: choice("quasi-random", "random"),
  highFidelityRuns: whole(1, LIMITS.samples),
  validationRuns: whole(2, LIMITS.samples),
  tolerance: about("Add runs until the mean density's half-interval is this small.", positive),
  maxRuns: about("The most high-fidelity samples for tolerance.", whole(1, LIMITS.samples)),
  quantiles: z.array(between(1e-4, 1 - 1e-4)).check(z.maxLength(20, "use at most 20.")),
  sensitivity: flag,
  includeDiscretisation: about(
    "Correct the means for the grid, and put its error in their intervals.",
    flag,
  ),
  correlations: about(
    "Correlations between the normal scores of parameters: a Gaussian copula.",
    z.array(correlation, { error: 'use a list like [{ between = ["a", "b"], value = 0.6 }].' }),
  ),
  seed,
  lowFidelity: z.partial(table({ ...solver, cells })),
});

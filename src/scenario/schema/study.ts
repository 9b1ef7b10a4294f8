import * as z from "zod/mini";
import { LIMITS } from "../limits.js";
import {
  about,
  between,
  cells,
  choice,
  either,
  flag,
  list,
  number,
  positive,
  seed,
  table,
  text,
  whole,
} from "./forms.js";
import { solver } from "./solver.js";

export const distribution = z.discriminatedUnion(
  "distribution",
  [
    table({ distribution: z.literal("uniform"), min: number, max: number }),
    table({
      distribution: z.literal("normal"),
      mean: number,
      std: number,
      min: z.optional(number),
      max: z.optional(number),
    }),
    table({ distribution: z.literal("lognormal"), logMean: number, logStd: number }),
    table({
      distribution: z.literal("gaussianField"),
      std: number,
      correlationLength: number,
      cutoff: z.optional(number),
    }),
  ],
  {
    error: 'give a table with distribution = "uniform", "normal", "lognormal" or "gaussianField".',
  },
);

export const quantity = table({
  field: text(64),
  at: z.optional(either(number, list(number, 3, "coordinates"), "use a position.")),
  reduce: z.optional(choice("max", "min", "integral")),
  time: z.optional(number),
  threshold: z.optional(number),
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
  seed,
  lowFidelity: z.partial(table({ ...solver, cells })),
});

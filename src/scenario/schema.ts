// The form of a scenario. Each `error` is the remedy that ends the message about a bad value.
import * as z from "zod/mini";
import { LIMITS } from "./limits.js";
import { METHODS } from "./methods.js";
import { suggest } from "../suggest.js";
import type { Method, ScenarioInput } from "./types.js";

type Table<Shape extends z.core.$ZodLooseShape> = z.ZodMiniObject<Shape, z.core.$strict>;

function table<Shape extends z.core.$ZodLooseShape>(shape: Shape): Table<Shape> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? suggest(issue.keys[0], keys)
        : `use a table, with keys from ${keys.join(", ")}.`,
  });
}

function between(min: number, max: number): z.ZodMiniNumber<number> {
  const error = `use a number from ${min.toExponential()} to ${max.toExponential()}.`;
  return z.number({ error }).check(z.gte(min, { error }), z.lte(max, { error }));
}

function whole(min: number, max: number): z.ZodMiniNumberFormat {
  const error = `use a whole number from ${min} to ${max}.`;
  return z.int({ error }).check(z.gte(min, { error }), z.lte(max, { error }));
}

function text(maxLength: number): z.ZodMiniString<string> {
  const error = `use text of at most ${maxLength} characters.`;
  return z.string({ error }).check(z.maxLength(maxLength, { error }));
}

function choice<const T extends string>(...options: T[]): z.ZodMiniEnum<{ [K in T]: K }> {
  return z.enum(options, { error: `use one of ${options.join(", ")}.` });
}

function list<T extends z.ZodMiniType>(item: T, max: number, what: string): z.ZodMiniArray<T> {
  const error = `use a list of 1 to ${max} ${what}.`;
  return z.array(item, { error }).check(z.minLength(1, { error }), z.maxLength(max, { error }));
}

function either<A extends z.ZodMiniType, B extends z.ZodMiniType>(
  a: A,
  b: B,
  error: string,
): z.ZodMiniUnion<readonly [A, B]> {
  return z.union([a, b], { error });
}

function named<T extends z.ZodMiniType>(item: T): z.ZodMiniRecord<z.ZodMiniString<string>, T> {
  return z.record(z.string(), item, { error: "use a table with one entry per name." });
}

function about<T extends z.ZodMiniType>(description: string, schema: T): T {
  return schema.check(z.describe(description));
}

function buildSchema(): z.ZodMiniType<ScenarioInput> {
  const number = z.number({ error: "use a finite number." });
  const positive = number.check(z.positive({ error: "use a number above 0." }));
  const flag = z.boolean({ error: "use true or false." });
  const formula = either(
    number,
    text(LIMITS.formulaLength),
    'use a finite number, or a formula in quotes such as "1 + 0.5*sin(2*pi*x)".',
  );
  const formulas = either(
    formula,
    list(formula, 3, "entries, one per axis"),
    "use a finite number or a formula in quotes; in 2D and 3D, a list with one per axis.",
  );
  const cellCount = whole(LIMITS.minCells, LIMITS.cellsPerAxis);
  const cells = either(
    cellCount,
    list(cellCount, 3, "entries, one per axis"),
    "use a whole number; in 2D and 3D, a list with one per axis.",
  );
  const times = list(number, LIMITS.outputTimes, "times");
  const seed = whole(0, 2 ** 32 - 1);
  const velocityGrid = {
    velocityCells: whole(8, LIMITS.velocityCells),
    velocityRange: z.tuple([number, number], { error: "use [lowest, highest]." }),
    kernelWidth: positive,
  };
  const solver = {
    method: choice(...(Object.keys(METHODS) as Method[])),
    particles: about("In all populations together.", whole(1, LIMITS.particles)),
    shape: choice("nearest", "linear", "quadratic"),
    loading: choice("quiet", "random"),
    smoothing: about("Passes of the (1/4, 1/2, 1/4) filter.", whole(0, LIMITS.smoothing)),
    field: choice("newton", "penalty"),
    precision: choice("double", "single"),
    timeStep: positive,
    cfl: about("In place of timeStep: cells crossed per step by the fastest signal.", positive),
    repetitions: whole(1, LIMITS.repetitions),
    seed,
    ...velocityGrid,
  };
  const distribution = z.discriminatedUnion(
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
      error:
        'give a table with distribution = "uniform", "normal", "lognormal" or "gaussianField".',
    },
  );
  const numbers = z.array(number, { error: "use a list of numbers." });
  const column = either(text(500), whole(1, 100_000), "use a column's name or number.");
  const profile = either(
    table({ x: numbers, value: numbers }),
    table({
      file: text(4096),
      x: z.optional(column),
      value: z.optional(column),
      xUnit: z.optional(positive),
      valueUnit: z.optional(positive),
      decimal: z.optional(choice(".", ",")),
      delimiter: z.optional(text(16)),
      encoding: z.optional(text(64)),
    }),
    'use { x = [...], value = [...] }, or { file = "...", x = "...", value = "..." }.',
  );
  const quantity = table({
    field: text(64),
    at: z.optional(either(number, list(number, 3, "coordinates"), "use a position.")),
    reduce: z.optional(choice("max", "min", "integral")),
    time: z.optional(number),
    threshold: z.optional(number),
  });
  const plasma = table({
    electronTemperature: about("In eV.", between(1e-6, 1e9)),
    density: about("In particles per cubic metre.", between(1e-6, 1e40)),
    ionMass: about("In atomic mass units.", between(1e-6, 1e20)),
    length: about("The unit of length, in metres.", between(1e-15, 1e25)),
  });
  const ions = table({
    density: formula,
    velocity: z.optional(formulas),
    temperature: z.optional(about("Ti/Te: the variance of the velocity.", formula)),
  });
  const output = table({
    times,
    history: about("Evenly spaced times at which to record the run.", whole(1, LIMITS.history)),
    phaseSpace: either(
      flag,
      z.partial(table({ times, ...velocityGrid })),
      "use true, false or a table.",
    ),
  });
  const uq = table({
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
  return table({
    $schema: z.optional(text(4096)),
    title: z.optional(text(LIMITS.titleLength)),
    epsilon: z.optional(about("Debye length over the unit of length; 0 is quasineutral.", formula)),
    plasma: z.optional(about("Physical units, in place of epsilon.", plasma)),
    endTime: formula,
    domain: about("A periodic box, from 0.", table({ length: formulas, cells })),
    ions: list(ions, LIMITS.populations, "populations (in TOML, each under [[ions]])"),
    uncertain: z.optional(about("Parameters for formulas, by name.", named(distribution))),
    profiles: z.optional(about("Functions of x for formulas, by name.", named(profile))),
    solver: z.optional(z.partial(table(solver))),
    output: z.optional(z.partial(output)),
    quantities: z.optional(about("Numbers whose distribution a study reports.", named(quantity))),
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

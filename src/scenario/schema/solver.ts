import * as z from "zod/mini";
import { LIMITS } from "../limits.js";
import { about, choice, measured, positive, seed, whole } from "./forms.js";
import { METHOD_NAMES } from "./method-names.js";

export const velocityGrid = {
  velocityCells: about("Cells along the velocity axis.", whole(8, LIMITS.velocityCells)),
  velocityRange: about(
    "The lowest and highest velocity of the grid.",
    z.tuple([measured("velocity"), measured("velocity")], { error: "use [lowest, highest]." }),
  ),
  kernelWidth: about(
    "The half-width, in velocity, that cold ions are given.",
    measured("velocity", positive),
  ),
};
export const solver = {
  method: about(
    "The numerical scheme; the default suits any Debye length.",
    choice(...METHOD_NAMES),
  ),
  particles: about("In all populations together.", whole(1, LIMITS.particles)),
  shape: about(
    "Of a particle on the grid; by default quadratic.",
    choice("nearest", "linear", "quadratic"),
  ),
  loading: about("How particles are placed; by default quiet.", choice("quiet", "random")),
  smoothing: about("Passes of the (1/4, 1/2, 1/4) filter.", whole(0, LIMITS.smoothing)),
  field: about("How the field equation is solved; by default newton.", choice("newton", "penalty")),
  precision: about("Of the particles; by default double.", choice("double", "single")),
  timeStep: about("By default it follows the fastest signal.", measured("time", positive)),
  cfl: about("In place of timeStep: cells crossed per step by the fastest signal.", positive),
  repetitions: about(
    "Runs with independent random streams, which give a standard error.",
    whole(1, LIMITS.repetitions),
  ),
  seed: about("Of the random streams.", seed),
  ...velocityGrid,
};

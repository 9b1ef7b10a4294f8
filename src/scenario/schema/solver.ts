import * as z from "zod/mini";
import { LIMITS } from "../limits.js";
import { about, choice, number, positive, seed, whole } from "./forms.js";

export const METHOD_NAMES = ["ap-pic2", "ap-pic", "pic", "dvm", "euler", "euler-poisson"] as const;

export const velocityGrid = {
  velocityCells: whole(8, LIMITS.velocityCells),
  velocityRange: z.tuple([number, number], { error: "use [lowest, highest]." }),
  kernelWidth: positive,
};
export const solver = {
  method: choice(...METHOD_NAMES),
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

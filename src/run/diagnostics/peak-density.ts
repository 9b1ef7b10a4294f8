import { largest } from "../../math/vectors.js";
import type { Diagnostic } from "./diagnostic.js";

export const peakDensity: Diagnostic = {
  name: "peakDensity",
  label: "Peak density",
  symbol: "max n",
  unit: "density",
  shape: "scalar",
  measure: ({ density }) => largest(density),
};

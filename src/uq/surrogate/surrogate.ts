// A surrogate is a weighted sum of high-fidelity runs, with weights that follow from the snapshot
// and add up to 1, so that what is the same in every run stays constant.
import { addScaled, dot } from "../../math/vectors.js";
import type { SurrogateForm } from "../types.js";
import { expand, type Expansion } from "./basis.js";
import { KernelBasis } from "./kernel.js";
import { project, type Span } from "./projection.js";
import type { Remainder } from "./transport.js";

/** What a surrogate of each form combines, and how. */
export const FORM_WORDS: Record<SurrogateForm, string> = {
  projection: "the fields, by projection",
  kernel: "the fields, by kernel weights",
  particles: "the particles",
  quantiles: "the fields, and the quantile functions of the energy distributions",
};

/** `centres` are the selected points, along the directions of the span. */
export interface Kernel {
  length: number;
  centres: number[][];
}

/** Its modes go with a snapshot's coordinates in the span, or with a `kernel`, in that basis. */
export interface Surrogate extends Span, Expansion {
  kernel?: Kernel;
}

/** The coordinates for the modes, from those in the span and the squared distance from it. */
export type Locator = (inSpan: number[], beyond: number) => number[];

export function locatorOf(kernel: Kernel | undefined): Locator {
  if (!kernel) return (inSpan) => inSpan;
  const basis = new KernelBasis(kernel.centres, kernel.length);
  return (inSpan, beyond) => basis.coordinates(inSpan, beyond);
}

/** The map from a snapshot, which it overwrites, to the coordinates for the modes. */
export function snapshotLocator(
  surrogate: Span & Pick<Surrogate, "kernel">,
): (snapshot: Float64Array) => number[] {
  const locate = locatorOf(surrogate.kernel);
  return (snapshot) => locate(project(surrogate, snapshot), dot(snapshot, snapshot));
}

export function outputAt(
  expansion: Expansion,
  remainder: Remainder | undefined,
  coordinates: number[],
): Float64Array {
  const values = expand(expansion, coordinates);
  if (remainder) addScaled(values, 1, remainder.at(coordinates));
  return values;
}

import type { Warning } from "../../errors.js";
import type { ParameterValues } from "../../math/distribution.js";
import { createSketch } from "./snapshot.js";
import { outputAt, snapshotLocator, type Surrogate } from "./surrogate.js";
import { Remainder, type Transport } from "./transport.js";
import type { Interval, Verdict } from "../types.js";

/** A surrogate with all that it takes to evaluate it, given the low-fidelity model. */
export interface SavedSurrogate extends Surrogate {
  /** What each low-fidelity field is multiplied by in a snapshot. */
  weights: number[];
  /** The least and greatest value of each parameter among the candidates. */
  ranges: Record<string, Interval>;
  /** Of selected point k, for the k modes before and at it. Absent in version 0.1.0. */
  coordinates?: number[][];
  /** Of each selected run, if the weights apply to those. */
  states?: Float64Array[];
  /** Stands for the scenario that was studied. Absent in version 0.1.0. */
  digest?: string;
}

/** Widens `ranges` to hold a point. A random field has one range for all its coefficients. */
export function includePoint(ranges: Map<string, Interval>, point: ParameterValues): void {
  for (const [name, value] of Object.entries(point)) {
    const range = ranges.get(name) ?? { lower: Infinity, upper: -Infinity };
    for (const entry of typeof value === "number" ? [value] : value) {
      range.lower = Math.min(range.lower, entry);
      range.upper = Math.max(range.upper, entry);
    }
    ranges.set(name, range);
  }
}

/** The map from a low-fidelity output, with fields of the given sizes, to the surrogate's. */
export function surrogateFunction(
  surrogate: SavedSurrogate,
  sizes: number[],
  transport?: Transport,
): (low: Float64Array) => Float64Array {
  const { weights, coordinates, states } = surrogate;
  const [sketch, locate] = [createSketch(weights, sizes), snapshotLocator(surrogate)];
  const remainder =
    transport && coordinates && states && new Remainder(transport, coordinates, states);
  return (low) => outputAt(surrogate, remainder, locate(sketch(low)));
}

export function qualityWarnings(verdict: Verdict | undefined): Warning[] {
  if (verdict?.level !== "poor") return [];
  return [{ code: "poor-surrogate", message: `The study's verdict is poor. ${verdict.message}` }];
}

import type { Warning } from "../../errors.js";
import type { ParameterValues } from "../../math/distribution.js";
import { createSketch } from "./snapshot.js";
import type { Surrogate } from "./projection.js";
import { expand, project } from "./projection.js";
import type { Interval, Verdict } from "../types.js";

/** A surrogate with all that it takes to evaluate it, given the low-fidelity model. */
export interface SavedSurrogate extends Surrogate {
  /** What each low-fidelity field is multiplied by in a snapshot. */
  weights: number[];
  /** The least and greatest value of each parameter among the candidates. */
  ranges: Record<string, Interval>;
  /** Of selected point k, along the k directions before and at it. Absent in version 0.1.0. */
  coordinates?: number[][];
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

/** The surrogate at the point where the low-fidelity model gave `low`. */
export function evaluateSurrogate(
  surrogate: Surrogate & { weights: number[] },
  low: Float64Array,
  sizes = [low.length],
): Float64Array {
  const snapshot = createSketch(surrogate.weights, sizes)(low);
  return expand(surrogate, project(surrogate, snapshot));
}

export function qualityWarnings(verdict: Verdict | undefined): Warning[] {
  if (verdict?.level !== "poor") return [];
  return [{ code: "poor-surrogate", message: `The study's verdict is poor. ${verdict.message}` }];
}

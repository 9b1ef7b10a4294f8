import { gridOf } from "../grid/grid.js";
import { scalarNames } from "../run/diagnostics/diagnostics.js";
import type { Scales } from "../scenario/units.js";
import type { ResultBase } from "../study/result.js";
import { integralMeasure, type Measure, measureOf, outputMeasure } from "./measures.js";

const RATE_LABELS: Record<string, string> = {
  frequency: "frequency ω",
  growthRate: "growth rate γ",
  dampingRate: "damping rate −γ",
};

/** Of an angular frequency, or of a rate of growth. */
export function rateMeasure(label: string, scales?: Scales): Measure {
  return { ...measureOf("frequency", scales), label };
}

export function quantityMeasure({ scenario, scales }: ResultBase, name: string): Measure {
  const { field, reduce, mode, value = "" } = scenario.quantities[name];
  if (field === undefined) return rateMeasure(`${RATE_LABELS[value]} of mode ${mode}`, scales);
  const { dimension } = gridOf(scenario.domain);
  const measure = outputMeasure(field, dimension, scales);
  if (scalarNames(dimension).includes(field)) return measure;
  if (reduce === "integral") return integralMeasure(measure, dimension, scales);
  return reduce ? { ...measure, label: `${reduce} of ${measure.label}` } : measure;
}

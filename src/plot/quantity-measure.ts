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
  const { field, wall, species, average, reduce, mode, value = "" } = scenario.quantities[name];
  const ions = species === undefined ? "" : ` of ${species}`;
  if (wall) {
    const measure = measureOf(value, scales);
    return { ...measure, label: `${measure.label}${ions} at ${wall}` };
  }
  if (field === undefined) return rateMeasure(`${RATE_LABELS[value]} of mode ${mode}`, scales);
  const { dimension } = gridOf(scenario.domain);
  const own = outputMeasure(field, dimension, scales);
  if (scalarNames(dimension).includes(field)) return own;
  const measure = { ...own, label: `${average ? "averaged " : ""}${own.label}${ions}` };
  if (reduce === "integral") return integralMeasure(measure, dimension, scales);
  return reduce ? { ...measure, label: `${reduce} of ${measure.label}` } : measure;
}

import { gridOf } from "../grid/grid.js";
import { scalarNames } from "../run/diagnostics/diagnostics.js";
import type { ResultBase } from "../study/result.js";
import { integralMeasure, type Measure, outputMeasure } from "./measures.js";

export function quantityMeasure({ scenario, scales }: ResultBase, name: string): Measure {
  const { field, reduce } = scenario.quantities[name];
  const { dimension } = gridOf(scenario.domain);
  const measure = outputMeasure(field, dimension, scales);
  if (scalarNames(dimension).includes(field)) return measure;
  if (reduce === "integral") return integralMeasure(measure, dimension, scales);
  return reduce ? { ...measure, label: `${reduce} of ${measure.label}` } : measure;
}

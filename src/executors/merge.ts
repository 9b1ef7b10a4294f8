import { fieldsOf } from "../run/fields.js";
import type { RecordLayout } from "../run/record.js";
import { distinctWarnings } from "../errors.js";
import type { JobResult } from "./job.js";

/** Every field at every output time, end to end. */
function flatFields(layout: RecordLayout, record: Float64Array): Float64Array {
  const rows = layout
    .views(record)
    .outputs.flatMap(({ observation }) => Object.values(fieldsOf(observation)));
  const flat = new Float64Array(rows.length * layout.grid.size);
  rows.forEach((row, i) => flat.set(row, i * layout.grid.size));
  return flat;
}

/**
 * The result of two ranges of repetitions together, by Chan's update of the mean and the scatter.
 * Round-off depends on the order, so callers merge in the order of the repetitions.
 */
export function mergeResults(layout: RecordLayout, a: JobResult, b: JobResult): JobResult {
  const repetitions = a.repetitions + b.repetitions;
  const share = b.repetitions / repetitions;
  const mean = new Float64Array(a.mean.length);
  for (let i = 0; i < mean.length; i++) mean[i] = a.mean[i] + share * (b.mean[i] - a.mean[i]);

  const [fieldsA, fieldsB] = [flatFields(layout, a.mean), flatFields(layout, b.mean)];
  const scatter = new Float64Array(fieldsA.length);
  for (let i = 0; i < scatter.length; i++) {
    const gap = fieldsB[i] - fieldsA[i];
    scatter[i] = gap * gap * a.repetitions * share;
  }
  for (const part of [a.scatter, b.scatter]) {
    for (let i = 0; i < part.length; i++) scatter[i] += part[i];
  }
  return {
    repetitions,
    mean,
    scatter,
    warnings: distinctWarnings([...a.warnings, ...b.warnings]),
    particleSteps: a.particleSteps + b.particleSteps,
    seconds: a.seconds + b.seconds,
  };
}

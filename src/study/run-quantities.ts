// A scenario's `[quantities]`, for one run.
import type { JobResult } from "../executors/job.js";
import type { RecordLayout } from "../run/record.js";
import type { Scenario } from "../scenario/types.js";
import { readOutputs } from "./outputs.js";
import type { RunResult } from "./result.js";
import { quantityError, rowQuantities } from "./row-quantities.js";
import { ModeRecord, waveError } from "./waves/modes.js";

export function runQuantities(
  scenario: Scenario,
  layout: RecordLayout,
  ensemble: JobResult,
): Pick<RunResult, "quantities" | "quantityErrors"> {
  if (Object.keys(scenario.quantities).length === 0) return {};
  const { means, errors } = readOutputs(scenario, layout, ensemble);
  const values: [string, number][] = [];
  const known: [string, number][] = [];
  for (const [name, quantity] of Object.entries(rowQuantities(scenario))) {
    const row = means[quantity.row];
    const value = quantity.value(row);
    values.push([name, value]);
    const asked = scenario.quantities[name];
    const fit = asked.mode && ModeRecord.of(scenario, layout, ensemble.mean)?.fit(asked);
    const errorRow = fit ? Float64Array.of(waveError(fit, asked)) : errors?.[quantity.row];
    const error = errorRow ? quantityError(asked, quantity, row, errorRow) : 0;
    if (error > 0) known.push([name, error]);
  }
  return {
    quantities: Object.fromEntries(values),
    ...(known.length > 0 && { quantityErrors: Object.fromEntries(known) }),
  };
}

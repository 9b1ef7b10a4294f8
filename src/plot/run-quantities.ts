import type { RunResult } from "../study/result.js";
import type { Content } from "./html.js";
import { section, table } from "./layout.js";
import { readingSeries, withError } from "./reading-table.js";

/** For each of a run's quantities: its name, its value, its unit and what it is. */
export function quantityRows(run: RunResult): string[][] {
  return readingSeries([run])
    .filter(({ source }) => source === "quantity")
    .map(({ name, measure, values, errors }) => [
      name,
      withError(values[0], errors[0], 6),
      measure.unit,
      measure.label,
    ]);
}

export function runQuantitiesSection(run: RunResult): Content {
  const rows = quantityRows(run);
  return (
    rows.length > 0 && section("Quantities", table(["Quantity", "Value", "Unit", "Meaning"], rows))
  );
}

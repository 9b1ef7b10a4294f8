import type { RunResult } from "../study/result.js";
import type { Content } from "./html.js";
import { paragraph, section, table } from "./layout.js";
import { readingSeries, readingText, withError } from "./reading-table.js";

/** For each of a run's quantities: its name, its value, its unit, what it is, and its theory if it has one. */
export function quantityRows(run: RunResult): string[][] {
  return readingSeries([run])
    .filter(({ source }) => source === "quantity")
    .map((series) => [
      series.name,
      readingText(series, 0, 6),
      series.measure.unit,
      series.measure.label,
      withError(series.theory[0], 0, 5),
    ]);
}

export function runQuantitiesSection(run: RunResult): Content {
  const rows = quantityRows(run);
  const theory = rows.some((row) => row.at(-1)) ? "Kinetic theory" : "";
  return (
    rows.length > 0 &&
    section(
      "Quantities",
      table(["Quantity", "Value", "Unit", "Meaning", theory], rows),
      run.quantityErrors &&
        paragraph(
          "A ± is one standard error, or the error of a fit. The grid's error is not in it.",
        ),
    )
  );
}

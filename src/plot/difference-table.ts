// The differences between compared results, as the rows that the summary and the report share.
import type { Comparison, FieldDifference } from "../study/collection.js";
import type { Result } from "../study/result-json.js";
import { formatNumber } from "./format.js";
import { formatTime, measureOf } from "./measures.js";
import { inCommonUnits } from "./reading-table.js";

export type Drawn = FieldDifference & { values: Float64Array };

export function referenceOf({ runs }: Comparison): Result {
  return inCommonUnits(runs.map(({ result }) => result))[0];
}

export function drawnOf({ differences }: Comparison): Drawn[] {
  return differences.filter((difference): difference is Drawn => difference.values !== undefined);
}

export function whenOf({ time }: FieldDifference, { scales }: Result): string {
  return time === undefined ? "average" : formatTime(time, scales);
}

/** A header, and a row for each field of each result at the last time that it shares with the first. */
export function differenceRows(comparison: Comparison): string[][] {
  const reference = referenceOf(comparison);
  const drawn = drawnOf(comparison);
  const rows = drawn.map((difference) => {
    const { run, field, rootMeanSquare, largest, noise } = difference;
    const { factor, unit } = measureOf(field, reference.scales);
    return [
      comparison.runs[run].label,
      reference.scales ? `${field} (${unit})` : field,
      whenOf(difference, reference),
      ...[rootMeanSquare, largest, noise].map((size) =>
        size === undefined ? "" : formatNumber(size * factor),
      ),
    ];
  });
  const noise = drawn.some((each) => each.noise !== undefined) ? "noise" : "";
  return [["", "field", "time", "rms", "largest", noise], ...rows];
}

// The differences between compared results, as a table and as figures.
import { cellCentres, gridOf } from "../grid/grid.js";
import type { Comparison, FieldDifference } from "../study/collection.js";
import type { Result } from "../study/result-json.js";
import { dimensionOf, fieldMap, positionAxis } from "./field-maps.js";
import { formatNumber } from "./format.js";
import type { Content, Html } from "./html.js";
import { figureGrid, paragraph, section, table } from "./layout.js";
import { lineChart } from "./line-chart.js";
import { formatTime, measureOf, nameOf } from "./measures.js";
import { inCommonUnits } from "./reading-table.js";

type Drawn = FieldDifference & { values: Float64Array };

function referenceOf({ runs }: Comparison): Result {
  return inCommonUnits(runs.map(({ result }) => result))[0];
}

function drawnOf({ differences }: Comparison): Drawn[] {
  return differences.filter((difference): difference is Drawn => difference.values !== undefined);
}

function whenOf({ time }: FieldDifference, { scales }: Result): string {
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

function differenceChart(comparison: Comparison, reference: Result, group: Drawn[]): Html {
  const [{ field, time }] = group;
  return lineChart({
    title: `Difference in ${time === undefined ? "average " : ""}${nameOf(field)}`,
    x: positionAxis(reference),
    y: { ...measureOf(field, reference.scales), label: "difference" },
    lines: group.map((difference) => ({
      label: `${comparison.runs[difference.run].label}, ${whenOf(difference, reference)}`,
      colour: difference.run,
      x: cellCentres(gridOf({ ...reference.scenario.domain, cells: difference.cells }), 0),
      y: difference.values,
    })),
  });
}

function differenceFigures(comparison: Comparison): Html[] {
  const reference = referenceOf(comparison);
  const drawn = drawnOf(comparison).filter(({ largest }) => largest > 0);
  if (dimensionOf(reference) > 1) {
    return drawn.map(({ run, field, values, cells, largest }) =>
      fieldMap(reference, {
        title: `Difference in ${nameOf(field)}: ${comparison.runs[run].label}`,
        label: "difference",
        range: [-largest, largest],
        field,
        values,
        cells,
      }),
    );
  }
  const idOf = ({ field, time }: Drawn): string => `${field} ${time === undefined}`;
  return Array.from(new Set(drawn.map(idOf)), (id) =>
    differenceChart(
      comparison,
      reference,
      drawn.filter((each) => idOf(each) === id),
    ),
  );
}

export function differencesSection(comparison: Comparison): Content {
  const [header, ...rows] = differenceRows(comparison);
  if (rows.length === 0) return undefined;
  return section(
    `Differences from ${comparison.runs[0].label}`,
    paragraph(
      "Where grids differ, the finer is interpolated onto the coarser. ",
      header.includes("noise") && "Noise is the rms difference that the standard errors explain.",
    ),
    figureGrid(differenceFigures(comparison)),
    table(header, rows),
  );
}

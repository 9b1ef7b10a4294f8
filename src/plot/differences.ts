// The report's section on the differences between compared results.
import { cellCentres, gridOf } from "../grid/grid.js";
import type { Comparison } from "../study/collection.js";
import type { Result } from "../study/result-json.js";
import { differenceRows, type Drawn, drawnOf, referenceOf, whenOf } from "./difference-table.js";
import { dimensionOf, fieldMap, positionAxis } from "./field-maps.js";
import type { Content, Html } from "./html.js";
import { figureGrid, paragraph, section, table } from "./layout.js";
import { lineChart } from "./line-chart.js";
import { measureOf, nameOf } from "./measures.js";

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

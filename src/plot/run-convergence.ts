import { perAxis } from "../grid/grid.js";
import type { RunResult } from "../study/result.js";
import { shownFields } from "./shown-fields.js";
import { formatNumber } from "./format.js";
import type { Content } from "./html.js";
import { figureGrid, paragraph, section, table } from "./layout.js";
import { type Line, lineChart } from "./line-chart.js";
import { formatTime, measureOf, nameOf } from "./measures.js";

export function convergenceSection(run: RunResult): Content {
  const { convergence, scales } = run;
  if (!convergence) return undefined;
  const { time, expectedOrder, differences, order, error } = convergence;
  const cells = convergence.cells.slice(0, -1).map((level) => perAxis(level)[0]);
  const shown = shownFields(run, run.fields);
  // A little above the density's curve, so that neither hides the other.
  const guide = cells.map((n) => 1.5 * differences.density[0] * (cells[0] / n) ** expectedOrder);
  const lines: Line[] = [
    ...shown.map((field) => ({
      label: nameOf(field),
      x: cells,
      y: differences[field],
      dots: true,
    })),
    { label: `order ${expectedOrder}`, x: cells, y: guide, dashed: true, colour: 7 },
  ];
  const chart = lineChart({
    title: "Difference from the next finer run",
    x: { label: "cells along x", log: true },
    y: { label: "RMS difference, dimensionless", log: true },
    lines,
  });
  const ofWalls = Object.keys(order).filter((name) => name.includes("."));
  const rows = [...shown, ...ofWalls].map((field) => {
    const [value, side] = field.split(".").toReversed();
    const { factor, unit } = measureOf(value, scales);
    return [
      nameOf(value) + (side ? ` at ${side}` : ""),
      order[field] === null ? "at round-off" : formatNumber(order[field]),
      `${formatNumber(error[field] * factor, 2)} ${unit}`,
    ];
  });
  return section(
    "Convergence",
    paragraph(`${run.average ? "Averaged until" : "At"} ${formatTime(time, scales)}, with the cells and the time step halved from run to
      run. The error is an estimate for the coarsest run, which the rest of this report shows.`),
    figureGrid(chart, table(["", "Observed order", "RMS error"], rows)),
  );
}

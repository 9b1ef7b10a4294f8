// A study's statistics of what reaches its walls, and of its averaged fields.
import type { Side } from "../scenario/laboratory-types.js";
import type { Statistics, StudyResult } from "../study/study-result.js";
import type { Axis } from "./axis.js";
import { positionAxis } from "./field-maps.js";
import { asRows, shownFields, shownValues } from "./shown-fields.js";
import type { Content, Html } from "./html.js";
import { figureGrid, paragraph, section, table } from "./layout.js";
import { lineChart } from "./line-chart.js";
import { measureOf, titleOf, wallMeasure } from "./measures.js";
import { shownSides } from "./reading-table.js";
import { withUnit } from "./run-walls.js";
import { estimate } from "./study-statistics.js";
import {
  describeEnd,
  describeWindow,
  occupiedBins,
  perUnit,
  spectrumMeasure,
  wallStatisticsRows,
} from "./wall-readings.js";

/** The mean of the row that `rowOf` picks, with its spread and its interval. */
function spreadChart<Outputs>(
  chart: { title: string; x: Axis; y: Axis },
  x: Float64Array,
  { mean, std, meanInterval }: Statistics<Outputs>,
  rowOf: (outputs: Outputs) => Float64Array,
  least = -Infinity,
): Html {
  const [centre, width] = [rowOf(mean), rowOf(std)];
  const [lower, upper] = [-1, 1].map((side) =>
    centre.map((value, i) => Math.max(least, value + side * width[i])),
  );
  const interval = { lower: rowOf(meanInterval.lower), upper: rowOf(meanInterval.upper) };
  return lineChart({
    ...chart,
    lines: [{ label: "mean", x, y: centre }],
    bands: [
      { label: "± standard deviation", x, lower, upper },
      { label: "95% interval of the mean", x, ...interval, colour: 1, opacity: 0.55 },
    ],
  });
}

function spectrum({ walls, scales }: StudyResult, side: Side, over: "energy" | "angle"): Content {
  const wall = walls?.[side];
  const centres = wall?.[over];
  if (!wall || !centres || centres.length < 2) return undefined;
  const bins = over === "energy" ? occupiedBins([wall.mean.fluxByEnergy]) : [0, centres.length];
  const title = `${over === "energy" ? "Energy" : "Angle"} distribution at ${side}`;
  return spreadChart(
    { title, x: wallMeasure(over, scales), y: spectrumMeasure(over, scales) },
    centres.slice(...bins),
    wall,
    ({ fluxByEnergy, fluxByAngle = fluxByEnergy }) =>
      perUnit(over === "energy" ? fluxByEnergy : fluxByAngle, centres).slice(...bins),
    0,
  );
}

export function studyWallSections(study: StudyResult): Content {
  const { average, scenario, scales } = study;
  if (!average || !study.walls) return undefined;
  return shownSides(study).map((side) => {
    const rows = wallStatisticsRows(study, side, withUnit).map(
      ([name, mean, interval, spread, spreadInterval]) => [
        name,
        estimate(mean, interval),
        estimate(spread, spreadInterval),
      ],
    );
    return section(
      `At the ${describeEnd(scenario, side)}`,
      paragraph(`Means over ${describeWindow(average, scales)}. Under each estimate stands its 95%
        interval. The spread of a distribution includes the noise of counting ions in its bins.`),
      table(["", "Mean", "Spread"], rows),
      figureGrid(spectrum(study, side, "energy"), spectrum(study, side, "angle")),
    );
  });
}

export function studyAverageSection(study: StudyResult): Content {
  const { average, scales } = study;
  if (!average) return undefined;
  const figures = shownFields(study, asRows(average.mean)).map((field) =>
    spreadChart(
      { title: `${titleOf(field)}, averaged`, x: positionAxis(study), y: measureOf(field, scales) },
      study.axes.x,
      average,
      (fields) => shownValues(field, fields[field], average.mean.density),
    ),
  );
  return section(
    "Time averages",
    paragraph(`Over ${describeWindow(average, scales)}.`),
    figureGrid(figures),
  );
}

import type { StudyResult, Validation } from "../study/study-result.js";
import { settles } from "../study/window-outputs.js";
import { rangeOf } from "./axis.js";
import { dimensionOf, fieldMap, positionAxis } from "./field-maps.js";
import { shownFields } from "./shown-fields.js";
import { formatNumber, formatPercent } from "./format.js";
import type { Content, Html } from "./html.js";
import { figureGrid, paragraph, section, table } from "./layout.js";
import { lineChart } from "./line-chart.js";
import { formatTime, measureOf, nameOf, titleOf } from "./measures.js";
import { formatPoint } from "./readings.js";

function errorTable(study: StudyResult, validation: Validation, fields: string[]): Html {
  const rows = fields.map((field) => {
    const { factor, unit } = measureOf(field, study.scales);
    const relative = validation.relativeError[field];
    return [
      nameOf(field),
      `${formatNumber(validation.error[field] * factor, 2)} ${unit}`,
      relative === null ? "does not vary" : formatPercent(relative, 2),
      study.fieldVerdicts?.[field].level,
    ];
  });
  return table(
    ["Field", "RMS error", "Share of the spread", study.fieldVerdicts ? "Verdict" : ""],
    rows,
  );
}

function errorChart({ errorByRank }: Validation, fields: string[]): Html {
  return lineChart({
    title: "Error against the number of runs",
    x: { label: "high-fidelity runs in the surrogate, r", whole: true },
    y: { label: "RMS error, dimensionless", log: true },
    lines: fields.map((field) => ({
      label: nameOf(field),
      x: errorByRank[field].map((_, i) => i + 1),
      y: errorByRank[field],
      dots: errorByRank[field].length <= 40,
    })),
  });
}

function comparisonProfile(study: StudyResult, { comparison }: Validation, field: string): Html {
  const { high, bifidelity, low, lowAxes } = comparison;
  const last = high[field].length - 1;
  return lineChart({
    title: `${titleOf(field)} at three fidelities`,
    x: positionAxis(study),
    y: measureOf(field, study.scales),
    lines: [
      { label: "low fidelity", x: lowAxes.x, y: low[field][last], colour: 7 },
      { label: "high fidelity", x: study.axes.x, y: high[field][last], colour: 0 },
      {
        label: "bi-fidelity",
        x: study.axes.x,
        y: bifidelity[field][last],
        colour: 1,
        dashed: true,
      },
    ],
  });
}

function comparisonMaps(study: StudyResult, { comparison }: Validation): Html[] {
  const last = study.times.length - 1;
  const [low, high, bifidelity] = [comparison.low, comparison.high, comparison.bifidelity].map(
    (fields) => fields.density[last],
  );
  const { x, y, z } = comparison.lowAxes;
  const cells = [x, y, z].filter((axis) => axis !== undefined).map((axis) => axis.length);
  const common = { field: "density", range: rangeOf([low, high, bifidelity]) };
  return [
    fieldMap(study, { ...common, title: "Low fidelity", values: low, cells }),
    fieldMap(study, { ...common, title: "High fidelity", values: high }),
    fieldMap(study, { ...common, title: "Bi-fidelity", values: bifidelity }),
  ];
}

export function validationSections(study: StudyResult): Content {
  const { validation } = study;
  if (!validation) return undefined;
  const fields = shownFields(study, study.mean);
  const time = settles(study.scenario)
    ? "Averaged over time"
    : `At ${formatTime(study.times[study.times.length - 1], study.scales)}`;
  const comparison =
    dimensionOf(study) === 1
      ? fields.map((field) => comparisonProfile(study, validation, field))
      : comparisonMaps(study, validation);
  return [
    section(
      "Error of the surrogate",
      paragraph(`Measured on ${validation.runs} high-fidelity runs that it was not built from.`),
      figureGrid(errorChart(validation, fields), errorTable(study, validation, fields)),
    ),
    section(
      "Three fidelities at one point",
      paragraph(`${time}, with ${formatPoint(validation.comparison.parameters, study.scenario)}.`),
      figureGrid(comparison),
    ),
  ];
}

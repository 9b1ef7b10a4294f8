import { perAxis } from "../grid/grid.js";
import type { RunResult } from "../study/result.js";
import { probeFields } from "../study/waves/probes.js";
import type { Probe } from "../study/waves/types.js";
import { shownFields, shownValues } from "./shown-fields.js";
import type { Content, Html } from "./html.js";
import { figureGrid, paragraph, section } from "./layout.js";
import { lineChart } from "./line-chart.js";
import { distributionMeasure, formatValue, measureOf, timeLabels, titleOf } from "./measures.js";
import { spreadIndices } from "./thin.js";

const MOST_PROBES = 8;
const MOST_TIMES = 6;

function distributionChart(
  { scales }: RunResult,
  name: string,
  { distribution }: Probe,
): Html | undefined {
  if (!distribution) return undefined;
  const { times, v, density } = distribution;
  const labels = timeLabels(times, scales);
  return lineChart({
    title: `Velocity distribution at ${name}`,
    x: { ...measureOf("velocity", scales), label: "velocity v" },
    y: distributionMeasure(scales),
    lines: spreadIndices(times.length, MOST_TIMES).map((t) => ({
      label: labels[t],
      x: v,
      y: density[t],
    })),
  });
}

export function probesSection(run: RunResult): Content {
  const { scales } = run;
  const all = Object.entries(run.probes ?? {});
  if (all.length === 0) return undefined;
  const probes = spreadIndices(all.length, MOST_PROBES).map((i) => all[i]);
  const traces = probes.map(([, probe]) => new Map(probeFields(probe)));
  const rows = Array.from(traces[0].keys(), (field): [string, Float64Array[]] => [
    field,
    traces.flatMap((each) => each.get(field) ?? []),
  ]);
  const labels = probes.map(([name, { position }]) => {
    const place = perAxis(position).map((coordinate) => formatValue(coordinate, "length", scales));
    return `${name} (${place.join(", ")})`;
  });
  const fields = Object.fromEntries(rows);
  const isHot = shownFields(run, run.fields).includes("temperature");
  const shown = Object.keys(fields).filter((field) => field !== "temperature" || isHot);
  const charts = shown.map((field) =>
    lineChart({
      title: `${titleOf(field)} at the probes`,
      x: measureOf("time", scales),
      y: measureOf(field, scales),
      lines: probes.map(([, { times }], i) => ({
        label: labels[i],
        x: times,
        y: shownValues(field, fields[field][i], fields.density[i]),
      })),
    }),
  );
  return section(
    "Probes",
    probes.length < all.length &&
      paragraph(`${probes.length} of the ${all.length} probes are shown.`),
    figureGrid(
      charts,
      probes.map(([name, probe]) => distributionChart(run, name, probe)),
    ),
  );
}

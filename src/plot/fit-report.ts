import { gridOf } from "../grid/grid.js";
import { largest, smallest } from "../math/vectors.js";
import { COORDINATES, type Coordinate, type Measurement } from "../scenario/measurement-types.js";
import type { FitResult } from "../study/fit.js";
import { priorShareBelow } from "../uq/inference/coordinates.js";
import { correlationOf } from "../uq/inference/marginals.js";
import type { Axis, Range } from "./axis.js";
import { closingSections, overview, warningNotices } from "./common-sections.js";
import { type PosteriorReading, readPosterior } from "./fit-readings.js";
import { formatCount, formatFixed, formatNumber } from "./format.js";
import { heatMap } from "./heat-map.js";
import type { Content, Html } from "./html.js";
import { facts, figureGrid, paragraph, section, table } from "./layout.js";
import { lineChart } from "./line-chart.js";
import { formatTime, type Measure, measureOf, outputMeasure, positionMeasure } from "./measures.js";
import { quantityMeasure } from "./quantity-measure.js";
import { verdictNotice } from "./study-statistics.js";

const BINS = { marginal: 80, pair: 40 };
const MOST = { marginals: 24, pairs: 15, measurements: 24 };
/** A marginal is drawn over the whole prior, unless that is more than this many times as wide. */
const WIDEST = 8;

function fitHead(fit: FitResult): Content {
  const { misfit, modelRuns, widening, effectiveSamples } = fit;
  return [
    verdictNotice(fit),
    warningNotices(fit),
    overview(fit),
    facts([
      ["Measured values", formatCount(misfit.points)],
      ["χ²", formatNumber(misfit.chiSquare)],
      ["High-fidelity runs", formatCount(modelRuns.highFidelity)],
      ["Low-fidelity runs", formatCount(modelRuns.lowFidelity)],
      ["Widening by surrogate and noise", `× ${formatNumber(widening)}`],
      ["Effective samples", formatCount(effectiveSamples)],
    ]),
  ];
}

function binOf(value: number, [low, high]: Range, bins: number): number {
  return Math.max(0, Math.min(bins - 1, Math.floor((bins * (value - low)) / (high - low))));
}

function spanOf(samples: Float64Array): Range {
  const [low, high] = [smallest(samples), largest(samples)];
  const pad = high > low ? 0 : Math.abs(low) * 1e-9 || 1e-9;
  return [low - pad, high + pad];
}

function marginalChart(samples: Float64Array, { unknown, measure }: PosteriorReading): Html {
  const { min = unknown.quantile(1e-3), max = unknown.quantile(1 - 1e-3) } = unknown.bounds;
  const [first, last] = spanOf(samples);
  const reach = max - min > WIDEST * (last - first) ? (last - first) / 2 : Infinity;
  const range: Range = [
    Math.min(first, Math.max(min, first - reach)),
    Math.max(last, Math.min(max, last + reach)),
  ];
  const width = (range[1] - range[0]) / BINS.marginal;
  const edges = Array.from({ length: BINS.marginal + 1 }, (_, k) => range[0] + k * width);
  const shares = new Float64Array(BINS.marginal);
  for (const value of samples) shares[binOf(value, range, BINS.marginal)] += 1 / samples.length;
  const below = edges.map((edge) => priorShareBelow(unknown, edge));
  const x = edges.slice(1).flatMap((edge, k) => [edges[k], edge]);
  const density = x.map((_, i) => shares[i >> 1] / width);
  const prior = edges.slice(1).map((_, k) => (below[k + 1] - below[k]) / width);
  const centres = edges.slice(1).map((edge) => edge - width / 2);
  return lineChart({
    title: `Posterior of ${unknown.name}`,
    x: measure,
    y: {
      label: "probability density",
      unit: measure.unit && `per ${measure.unit}`,
      factor: 1 / measure.factor,
    },
    lines: [
      { label: "posterior", x, y: density },
      { label: "prior", x: centres, y: prior, dashed: true },
    ],
    bands: [{ x, lower: x.map(() => 0), upper: density }],
  });
}

function posteriorSection(fit: FitResult): Content {
  const readings = readPosterior(fit);
  const remarks = readings.some(({ remark }) => remark !== "") ? "Note" : "";
  return section(
    "Posterior",
    table(
      ["Parameter", "Mean", "Spread", "95% interval", "Prior's 95%", remarks],
      readings.map(({ name, mean, std, interval, priorInterval, remark }) => [
        name,
        mean,
        std,
        interval,
        priorInterval,
        remark,
      ]),
    ),
    figureGrid(
      readings
        .slice(0, MOST.marginals)
        .map((each) => marginalChart(fit.samples[each.unknown.name], each)),
    ),
  );
}

function pairChart({ samples }: FitResult, pair: PosteriorReading[], correlation: number): Html {
  const [a, b] = pair.map(({ unknown }) => samples[unknown.name]);
  const [across, up] = [a, b].map(spanOf);
  const shares = new Float64Array(BINS.pair * BINS.pair);
  a.forEach((value, i) => {
    shares[binOf(value, across, BINS.pair) * BINS.pair + binOf(b[i], up, BINS.pair)] +=
      100 / a.length;
  });
  return heatMap({
    title: `${pair.map(({ unknown }) => unknown.name).join(" and ")} (r = ${formatFixed(correlation, Math.abs(correlation) > 0.99 ? 4 : 2)})`,
    x: { ...pair[0].measure, range: across },
    y: { ...pair[1].measure, range: up },
    colour: { label: "samples in a cell", unit: "%" },
    raster: { columns: BINS.pair, rows: BINS.pair, at: (i, j) => shares[i * BINS.pair + j] },
  });
}

function pairsSection(fit: FitResult): Content {
  const readings = readPosterior(fit);
  const pairs = readings.flatMap((a, i) =>
    readings.slice(i + 1).map((b) => ({
      pair: [a, b],
      correlation: correlationOf(fit.samples[a.unknown.name], fit.samples[b.unknown.name]),
    })),
  );
  if (pairs.length === 0) return undefined;
  const isCut = pairs.length > MOST.pairs;
  if (isCut) pairs.sort((a, b) => Math.abs(b.correlation) - Math.abs(a.correlation));
  return section(
    "Pairs",
    isCut && paragraph(`The ${MOST.pairs} most correlated of ${pairs.length} pairs.`),
    figureGrid(
      pairs.slice(0, MOST.pairs).map(({ pair, correlation }) => pairChart(fit, pair, correlation)),
    ),
  );
}

function valueMeasure(fit: FitResult, measurement: Measurement): Measure {
  const { scales, scenario } = fit;
  if ("quantity" in measurement) return quantityMeasure(fit, measurement.quantity);
  const own =
    "field" in measurement
      ? outputMeasure(measurement.field, gridOf(scenario.domain).dimension, scales)
      : {
          label: "flux per energy",
          unit: scales ? "m⁻² s⁻¹ eV⁻¹" : "n₀cₛ/Tₑ",
          factor: scales ? (scales.density * scales.velocity) / scales.temperature : 1,
        };
  return measurement.arbitraryUnits ? { label: own.label, unit: "arbitrary", factor: 1 } : own;
}

function coordinateMeasure(name: Coordinate, { scales }: FitResult): Measure {
  if (name === "time") return measureOf("time", scales);
  if (name === "energy") return { ...measureOf("temperature", scales), label: "ion energy" };
  return positionMeasure(name, scales);
}

function measurementTitle({ scales }: FitResult, measurement: Measurement): string {
  if ("quantity" in measurement) return measurement.quantity;
  if ("wall" in measurement)
    return `Energies of ${measurement.species ?? "the ions"} at ${measurement.wall}`;
  const { field, time, average, species } = measurement;
  const times = new Set([time ?? []].flat());
  const when = times.size === 1 ? ` at ${formatTime([...times][0], scales)}` : "";
  return `Measured ${average ? "average " : ""}${field}${species ? ` of ${species}` : ""}${when}`;
}

/** Against the one coordinate that varies, or else against the values' numbers. */
function measurementChart(fit: FitResult, measurement: Measurement, index: number): Html {
  const { value, sigma } = measurement;
  const lists: Record<string, unknown> = { ...measurement };
  const varying = COORDINATES.filter((name) => new Set([lists[name]].flat()).size > 1);
  const isCurve = varying.length === 1;
  const along = isCurve ? (lists[varying[0]] as number[]) : [...value.keys()];
  const order = [...value.keys()].sort((a, b) => along[a] - along[b]);
  const sorted = (values: ArrayLike<number>): number[] => order.map((i) => values[i]);
  const { mean, interval } = fit.predicted[index];
  const x = sorted(along);
  const band = { lower: sorted(interval.lower), upper: sorted(interval.upper) };
  const bars = {
    lower: order.map((i) => value[i] - sigma[i]),
    upper: order.map((i) => value[i] + sigma[i]),
  };
  const numbered: Axis = { label: "entry", whole: true, range: [-0.5, value.length - 0.5] };
  return lineChart({
    title: measurementTitle(fit, measurement),
    x: isCurve ? coordinateMeasure(varying[0], fit) : numbered,
    y: valueMeasure(fit, measurement),
    lines: [
      isCurve
        ? { label: "model", x, y: sorted(mean) }
        : { label: "model, 95%", x: x.map((i) => i + 0.15), y: mean, bars: band, unjoined: true },
      { label: "measured, ± sigma", x, y: sorted(value), bars, unjoined: true },
    ],
    bands: isCurve ? [{ label: "95%", x, ...band, opacity: 0.3 }] : [],
  });
}

function dataSection(fit: FitResult): Content {
  const { measurements = [] } = fit.scenario;
  const hidden = measurements.length - MOST.measurements;
  return section(
    "Measurements and model",
    paragraph(`The band holds 95% of what the model gives at the measured points, over the
      posterior, with the surrogate's error and the particle noise.`),
    figureGrid(
      measurements.slice(0, MOST.measurements).map((each, i) => measurementChart(fit, each, i)),
    ),
    hidden > 0 && paragraph(`measurements.csv has the other ${hidden}.`),
  );
}

export const FIT_PARTS: ((fit: FitResult) => Content)[] = [
  fitHead,
  posteriorSection,
  dataSection,
  pairsSection,
  closingSections,
];

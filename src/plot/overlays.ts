// Several results in one figure, each in a colour of its own.
import { gridOf } from "../grid/grid.js";
import { resampler } from "../grid/resample.js";
import type { Comparison } from "../study/collection.js";
import { type Profiles, profilesAt, sharedTimes } from "../study/compare.js";
import type { Result } from "../study/result-json.js";
import type { RunResult } from "../study/result.js";
import type { Probe } from "../study/waves/types.js";
import { rangeOf } from "./axis.js";
import { dimensionOf, fieldMap } from "./field-maps.js";
import { shownFields } from "./shown-fields.js";
import type { Content, Html } from "./html.js";
import { figureGrid, paragraph, section } from "./layout.js";
import { around, lineChart } from "./line-chart.js";
import {
  distributionMeasure,
  factorInto,
  formatTime,
  type Measure,
  measureOf,
  positionMeasure,
  titleOf,
} from "./measures.js";
import { inCommonUnits } from "./reading-table.js";
import { amplitudeMeasure, logAxisFor } from "./run-modes.js";

const MOST_PROBES = 4;

export type Members = Comparison["runs"];

interface Curve {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  errors?: ArrayLike<number>;
}

/** A figure with one curve of each result that has it. */
export interface Overlay {
  title: string;
  x(result: Result): Measure;
  y(result: Result): Measure;
  log?: boolean;
  curve(result: Result, index: number): Curve | undefined;
}

export function commonMembers(members: Members): Members {
  const results = inCommonUnits(members.map(({ result }) => result));
  return members.map(({ label }, i) => ({ label, result: results[i] }));
}

/** Results may count in different units, so each curve is taken to those of the first. */
export function overlayChart(members: Members, overlay: Overlay): Html | undefined {
  const [across, up] = [overlay.x(members[0].result), overlay.y(members[0].result)];
  const scaled = (values: ArrayLike<number>, factor: number): Float64Array =>
    Float64Array.from(values, (value) => factor * value);
  const lines = members.flatMap(({ label, result }, colour) => {
    const curve = overlay.curve(result, colour);
    if (!curve) return [];
    const factor = factorInto(overlay.y(result), up);
    const x = scaled(curve.x, factorInto(overlay.x(result), across));
    const errors = curve.errors && scaled(curve.errors, factor);
    return [{ label, colour, x, y: scaled(curve.y, factor), errors }];
  });
  if (lines.length === 0) return undefined;
  return lineChart({
    title: overlay.title,
    x: { ...across, factor: 1 },
    y: {
      ...up,
      factor: 1,
      ...(overlay.log &&
        logAxisFor(
          lines.map(({ y }) => y),
          1,
        )),
    },
    lines,
    bands: lines.flatMap(({ x, y, errors, colour }) =>
      errors ? [{ x, colour, ...around(y, errors) }] : [],
    ),
  });
}

/** For each result, the last output time that all share; failing that, its own last. */
function shownTimes(members: Members): { indices: number[]; isShared: boolean } {
  const [{ result: first }] = members;
  const pairs = members.map(({ result }) => new Map(sharedTimes(first, result)));
  const shared = first.times.findLastIndex((_, i) => pairs.every((pair) => pair.has(i)));
  const indices = members.map(({ result }, i) => pairs[i].get(shared) ?? result.times.length - 1);
  return { indices, isShared: shared >= 0 };
}

function fieldsWorthShowing(members: Members, profiles: (Profiles | undefined)[]): string[] {
  const names = members.flatMap(({ result }, i) => {
    const fields = Object.entries(profiles[i]?.fields ?? {}).map(
      ([name, row]): [string, Float64Array[]] => [name, [row]],
    );
    return fields.length > 0 ? shownFields(result, Object.fromEntries(fields)) : [];
  });
  return [...new Set(names)];
}

function densityMaps(members: Members, profiles: (Profiles | undefined)[]): Content {
  const ratio = ({ scales }: Result): number => scales?.density ?? 1;
  const ends = members.flatMap(({ result }, i) =>
    profiles[i] ? rangeOf([profiles[i].fields.density]).map((end) => end * ratio(result)) : [],
  );
  const [low, high] = rangeOf([ends]);
  return members.map(({ label, result }, i) => {
    const values = profiles[i]?.fields.density;
    const range: [number, number] = [low / ratio(result), high / ratio(result)];
    return (
      values && fieldMap(result, { title: `Density, ${label}`, field: "density", values, range })
    );
  });
}

/** In 2D and 3D, the line along x through the middle of the box. */
function alongX(result: Result, values: Float64Array): Float64Array {
  const grid = gridOf(result.scenario.domain);
  return resampler(
    grid,
    grid.cells.map((count, axis) => (axis === 0 ? count : 1)),
    "linear",
  )(values);
}

export function profileFigures(
  members: Members,
  profiles: (Profiles | undefined)[],
  when: string,
): Content {
  const isLine = members.every(({ result }) => dimensionOf(result) === 1);
  const charts = fieldsWorthShowing(members, profiles).map((field) =>
    overlayChart(members, {
      title: `${titleOf(field)}${when}`,
      x: ({ scales }) => positionMeasure("x", scales),
      y: ({ scales }) => measureOf(field, scales),
      curve(result, i) {
        const [values, errors] = [profiles[i]?.fields[field], profiles[i]?.errors?.[field]];
        if (!values) return undefined;
        const y = alongX(result, values);
        return { x: result.axes.x, y, errors: errors && alongX(result, errors) };
      },
    }),
  );
  return [
    !isLine && paragraph("Curves run along x, through the middle of the box."),
    profiles.some((each) => each?.errors) && paragraph("Bands are one standard error."),
    figureGrid(charts, !isLine && densityMaps(members, profiles)),
  ];
}

export function profilesSection(given: Members): Html {
  const members = commonMembers(given);
  const { indices, isShared } = shownTimes(members);
  const times = members.map(({ result }, i) => formatTime(result.times[indices[i]], result.scales));
  const labelled = members.map(({ label, result }, i) => ({
    label: isShared ? label : `${label}, ${times[i]}`,
    result,
  }));
  const profiles = members.map(({ result }, i) => profilesAt(result, indices[i]));
  return section("Fields", profileFigures(labelled, profiles, isShared ? `, ${times[0]}` : ""));
}

function runOf(result: Result): RunResult | undefined {
  return result.kind === "run" ? result : undefined;
}

function probeOverlays(members: Members): Overlay[] {
  const names = new Set(members.flatMap(({ result }) => Object.keys(runOf(result)?.probes ?? {})));
  return [...names].slice(0, MOST_PROBES).flatMap((name): Overlay[] => {
    const probeOf = (result: Result): Probe | undefined =>
      new Map(Object.entries(runOf(result)?.probes ?? {})).get(name);
    const traces = (["density", "potential"] as const).map((field): Overlay => ({
      title: `${titleOf(field)} at ${name}`,
      x: ({ scales }) => measureOf("time", scales),
      y: ({ scales }) => measureOf(field, scales),
      curve(result) {
        const probe = probeOf(result);
        return probe && { x: probe.times, y: probe[field] };
      },
    }));
    const distribution: Overlay = {
      title: `Last velocity distribution at ${name}`,
      x: ({ scales }) => ({ ...measureOf("velocity", scales), label: "velocity v" }),
      y: ({ scales }) => distributionMeasure(scales),
      curve(result) {
        const own = probeOf(result)?.distribution;
        return own && { x: own.v, y: own.density[own.times.length - 1] };
      },
    };
    return [...traces, distribution];
  });
}

/** The modes that a quantity names, or that have a good fit. */
function modeOverlays(members: Members): Overlay[] {
  const numbers = members.flatMap(({ result }) => [
    ...Object.values(result.scenario.quantities).flatMap(({ mode }) => mode ?? []),
    ...(runOf(result)?.modes?.fits ?? []).flatMap(({ mode, doubt }) => (doubt ? [] : mode)),
  ]);
  return [...new Set(numbers)].slice(0, MOST_PROBES).map((mode) => ({
    title: `Amplitude of mode ${mode}`,
    x: ({ scales }) => measureOf("time", scales),
    y: amplitudeMeasure,
    log: true,
    curve(result) {
      const modes = runOf(result)?.modes;
      const amplitude = modes?.amplitude.at(mode - 1);
      return modes && amplitude && { x: modes.times, y: amplitude };
    },
  }));
}

export function tracesSection(given: Members): Content {
  const members = commonMembers(given);
  const overlays = [...modeOverlays(members), ...probeOverlays(members)];
  const charts = overlays.flatMap((overlay) => overlayChart(members, overlay) ?? []);
  return charts.length > 0 && section("Modes and probes", figureGrid(charts));
}

// A run's Fourier modes: their amplitudes and fits, the ω–k spectrum, and kinetic theory.
import { largest } from "../math/vectors.js";
import type { RunResult } from "../study/result.js";
import type { ModeFit, Modes, Wave } from "../study/waves/types.js";
import { type Axis, rangeOf } from "./axis.js";
import { heatMap } from "./heat-map.js";
import type { Content, Html } from "./html.js";
import { figureGrid, folded, notice, paragraph, section, table } from "./layout.js";
import { type Line, lineChart } from "./line-chart.js";
import { type Measure, measureOf } from "./measures.js";
import { fitRows } from "./mode-table.js";
import { rateMeasure } from "./quantity-measure.js";
import { undersamplingNotice } from "./undersampling.js";

const MOST_CURVES = 6;
/** Several standing waves with more crests than this hide each other. */
const MOST_CRESTS = 10;
/** The spectrum's colours span this ratio of powers. */
const DEPTH = 1e-4;

export function amplitudeMeasure({ scales }: Pick<RunResult, "scales">): Measure {
  return { ...measureOf("density", scales), label: "amplitude" };
}

/** A log axis for amplitudes. It cuts off the dips at a standing wave's zeros, which would fill it. */
export function logAxisFor(
  amplitudes: Float64Array[],
  factor: number,
): Pick<Axis, "log" | "limits"> {
  const crests = amplitudes.flatMap((row) => {
    const stretch = Math.ceil(row.length / 8);
    return Array.from({ length: Math.floor(row.length / stretch) }, (_, i) =>
      largest(row.subarray(i * stretch, (i + 1) * stretch)),
    );
  });
  const [crest] = rangeOf([crests], 0);
  const [low, high] = rangeOf(amplitudes, 0);
  if (!(low < crest / 20)) return { log: true };
  return { log: true, limits: [(factor * crest) / 20, 2 * factor * high] };
}

function envelope({ from, to, amplitude }: ModeFit, { growthRate }: Wave): Pick<Line, "x" | "y"> {
  const x = Array.from({ length: 17 }, (_, i) => from + ((to - from) * i) / 16);
  return { x, y: x.map((time) => amplitude * Math.exp(growthRate * (time - from))) };
}

function amplitudeChart(run: RunResult, { times, amplitude, fits }: Modes): Html {
  const peaks = amplitude.map(largest);
  const strongest = [...peaks.keys()].sort((a, b) => peaks[b] - peaks[a]).slice(0, 3);
  const chosen =
    fits.length > 0 ? fits.map(({ mode }) => mode - 1) : strongest.sort((a, b) => a - b);
  const shown = chosen.slice(0, MOST_CURVES);
  const isAlone = shown.length === 1;
  const curves = shown.map((i): Line => {
    const y = amplitude[i];
    const crests = [...y.keys()].filter((t) => y[t] > y[t - 1] && y[t] >= y[t + 1]);
    const label = `mode ${i + 1}`;
    if (isAlone || crests.length <= MOST_CRESTS) return { label, x: times, y };
    return {
      label: `${label}, crests`,
      x: crests.map((t) => times[t]),
      y: crests.map((t) => y[t]),
    };
  });
  const fitted = fits.slice(0, MOST_CURVES).flatMap((fit, colour): Line[] => {
    if (fit.doubt) return [];
    const line = { ...envelope(fit, fit), dashed: true };
    if (!isAlone) return [{ ...line, colour }];
    const theory = fit.theory && {
      ...envelope(fit, fit.theory),
      label: "kinetic theory",
      colour: 2,
    };
    return [...(theory ? [theory] : []), { ...line, label: "fit", colour: 1 }];
  });
  const measure = amplitudeMeasure(run);
  return lineChart({
    title: "Mode amplitudes",
    x: measureOf("time", run.scales),
    y: {
      ...measure,
      ...logAxisFor(
        shown.map((i) => amplitude[i]),
        measure.factor,
      ),
    },
    lines: [...curves, ...fitted],
  });
}

function spectrumMap(run: RunResult, modes: Modes): Html | undefined {
  const { spectrum, wavenumbers, theory, firstAliased = Infinity } = modes;
  const peaks = spectrum?.power.map(largest) ?? [];
  const last = peaks.findLastIndex((each) => each > DEPTH * Math.max(...peaks));
  const columns = Math.min(wavenumbers.length, firstAliased - 1, last + 3);
  if (!spectrum || columns === 0) return undefined;
  const { frequencies } = spectrum;
  const power = spectrum.power.slice(0, columns);
  const peak = Math.max(...power.map(largest));
  if (!(peak > 0)) return undefined;
  const zero = frequencies.length / 2;
  const shows = (j: number): boolean => power.some((row) => row[j] > 10 * DEPTH * peak);
  const widest = frequencies.reduce(
    (most, _, j) => (shows(j) ? Math.max(most, Math.abs(j - zero)) : most),
    4,
  );
  const reach = Math.min(zero - 1, Math.ceil(1.3 * widest));
  const top = (reach + 0.5) * (frequencies[1] - frequencies[0]);
  const x = wavenumbers.slice(0, columns);
  // A browser blurs a few wide pixels into each other, and modes are distinct.
  const repeat = Math.ceil(96 / columns);
  const { unit, factor } = amplitudeMeasure(run);
  return heatMap({
    title: "Spectrum of the density",
    x: { ...measureOf("wavenumber", run.scales), range: [0.5 * x[0], (columns + 0.5) * x[0]] },
    y: { ...rateMeasure("frequency ω", run.scales), range: [-top, top] },
    colour: {
      label: "power",
      unit: run.scales ? "m⁻⁶" : `${unit}²`,
      factor: factor * factor,
      log: true,
      range: [DEPTH * peak, peak],
    },
    raster: {
      columns: columns * repeat,
      rows: 2 * reach + 1,
      at: (i, j) => power[Math.floor(i / repeat)][zero - reach + j],
    },
    lines: theory && [
      {
        label: "kinetic theory",
        x,
        y: x.map((_, i) => theory[i].frequency),
        colour: 1,
        dashed: true,
      },
    ],
  });
}

function dispersionChart(run: RunResult, { wavenumbers, fits, theory }: Modes): Html | undefined {
  const good = fits.filter(({ doubt }) => !doubt);
  if (good.length < 2) return undefined;
  const count = Math.min(wavenumbers.length, 2 + Math.max(...good.map(({ mode }) => mode)));
  const x = good.map(({ mode }) => wavenumbers[mode - 1]);
  const lines: Line[] = [
    { label: "measured", x, y: good.map((fit) => fit.frequency), unjoined: true },
  ];
  if (theory) {
    const y = theory.slice(0, count).map(({ frequency }) => frequency);
    lines.push({ label: "kinetic theory", x: wavenumbers.slice(0, count), y, dashed: true });
  }
  return lineChart({
    title: "Dispersion relation",
    x: measureOf("wavenumber", run.scales),
    y: rateMeasure("frequency ω", run.scales),
    lines,
  });
}

/** Whether the run is about its waves: a quantity names one, or theory describes one. */
export function isAboutWaves({ scenario, modes }: RunResult): boolean {
  const isNamed = Object.values(scenario.quantities).some(({ mode }) => mode);
  return isNamed || (modes?.fits ?? []).some(({ theory, doubt }) => theory && !doubt);
}

export function modesSection(run: RunResult): Content {
  const { modes } = run;
  if (!modes || modes.times.length < 3 || !modes.amplitude.some((row) => largest(row) > 0))
    return undefined;
  const { fits, firstAliased } = modes;
  const [header, ...rows] = fitRows(run);
  const poor = fits.filter(({ doubt }) => doubt);
  const doubts = Array.from(new Set(poor.map(({ doubt }) => doubt)), (doubt) => {
    const numbers = poor.filter((fit) => fit.doubt === doubt).map(({ mode }) => mode);
    return paragraph(`The fit of mode ${numbers.join(", and of ")} is poor: ${doubt}`);
  });
  const content = [
    firstAliased !== undefined &&
      notice(
        "fair",
        `Mode ${firstAliased} swings faster than it is sampled.`,
        "The spectrum stops before it. For more, use a smaller output.interval.",
      ),
    undersamplingNotice(run, modes.times),
    figureGrid(amplitudeChart(run, modes), spectrumMap(run, modes), dispersionChart(run, modes)),
    rows.length > 0 && [
      table(
        header.map((name) => name.replace(/^./, (first) => first.toUpperCase())),
        rows,
      ),
      paragraph(
        "Each mode is fitted as exp(ikx − iωt + γt). The errors are those of the fit, without the grid's.",
      ),
      doubts,
    ],
  ];
  // A sheath or a shock has modes too, but they say little.
  const isOfInterest = fits.length > poor.length || isAboutWaves(run);
  return section("Waves", isOfInterest ? content : folded("Fourier modes of the density", content));
}

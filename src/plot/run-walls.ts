// What reaches each wall of a run: its values, its distribution in energy and angle, and its history.
import type { WallIons, WallResult } from "../run/averages/means.js";
import type { Side } from "../scenario/laboratory-types.js";
import type { RunResult } from "../study/result.js";
import { marginalsOf, outletsOf, withSpecies } from "../study/window-outputs.js";
import { type Axis, edgesOf, rangeOf } from "./axis.js";
import { formatFixed, formatNumber } from "./format.js";
import { heatMap } from "./heat-map.js";
import type { Content, Html } from "./html.js";
import { figureGrid, folded, paragraph, section, table } from "./layout.js";
import { type Line, lineChart } from "./line-chart.js";
import { type Measure, measureOf, nameOf, wallMeasure } from "./measures.js";
import { shownSides } from "./reading-table.js";
import { historyTitle, undersamplingNotice } from "./undersampling.js";
import {
  describeEnd,
  describeWindow,
  driftNote,
  occupiedBins,
  perUnit,
  spectrumMeasure,
  wallRows,
} from "./wall-readings.js";

const MOST_MAPS = 6;
/** Of the table of energy against angle. */
const BANDS = { energy: 12, angle: 9 };
const GREY = 7;
/** The share of a history in which a wall charges up. */
const START = 0.1;

/** Ions that reach an end. `colour` is that of their species throughout the report. */
interface Arrivals {
  species?: string;
  ions: WallIons;
  colour: number;
}

export const withUnit = (name: string, { unit }: Measure): string => `${nameOf(name)} (${unit})`;

/** All ions, and then each species if there are several. */
function arrivalsAt(wall: WallResult): Arrivals[] {
  const sets = withSpecies<WallIons>(wall);
  if (sets.length <= 2) return [{ ions: wall, colour: 0 }];
  return sets
    .map(([species, ions], i) => ({ species, ions, colour: i === 0 ? GREY : i - 1 }))
    .filter(({ ions }) => ions.ionFlux > 0);
}

/** With several species each is scaled to its own flux, so that a rare one shows too. */
function spectrum(
  { scales }: RunResult,
  side: Side,
  arrivals: Arrivals[],
  over: "energy" | "angle",
): Content {
  const centres = arrivals[0].ions.distribution[over];
  if (centres.length < 2) return undefined;
  const isMixed = arrivals.length > 1;
  const fluxes = arrivals.map(({ ions: { distribution, ionFlux } }) =>
    marginalsOf(distribution)[over === "energy" ? "fluxByEnergy" : "fluxByAngle"].map(
      (flux) => flux / (isMixed ? ionFlux : 1),
    ),
  );
  const bins = over === "energy" ? occupiedBins(fluxes) : [0, centres.length];
  const x = wallMeasure(over, scales);
  const share = {
    label: `share of its own flux per ${over === "angle" ? "degree" : x.unit}`,
    factor: 1 / x.factor,
  };
  return lineChart({
    title: `${over === "energy" ? "Energy" : "Angle"} distribution at ${side}`,
    x,
    y: isMixed ? share : spectrumMeasure(over, scales),
    lines: arrivals.map(({ species, colour }, i): Line => ({
      label: isMixed ? (species ?? "all ions") : undefined,
      x: centres.slice(...bins),
      y: perUnit(fluxes[i], centres).slice(...bins),
      colour,
      dashed: isMixed && species === undefined,
    })),
  });
}

function energyAngleMap({ scales }: RunResult, side: Side, { species, ions }: Arrivals): Html {
  const { energy, angle, flux } = ions.distribution;
  const [first, end] = occupiedBins([marginalsOf(ions.distribution).fluxByEnergy]);
  const area = (energy[1] - energy[0]) * (angle[1] - angle[0]);
  return heatMap({
    title: `Energy and angle of ${species ?? "ions"} at ${side}`,
    x: { ...wallMeasure("angle", scales), range: edgesOf(angle) },
    y: { ...wallMeasure("energy", scales), range: edgesOf(energy.subarray(first, end)) },
    colour: { ...spectrumMeasure("energy", scales), label: "flux per energy and degree" },
    raster: {
      columns: angle.length,
      rows: end - first,
      at: (j, i) => flux[(first + i) * angle.length + j] / area,
    },
  });
}

/** At most `count` runs of whole bins, as first and end. */
function bandsOf([first, end]: number[], count: number): [number, number][] {
  const width = Math.ceil((end - first) / count);
  return Array.from({ length: Math.ceil((end - first) / width) }, (_, k) => [
    first + k * width,
    Math.min(end, first + (k + 1) * width),
  ]);
}

function energyAngleTable({ scales }: RunResult, { species, ions }: Arrivals): Html {
  const { energy, angle, flux } = ions.distribution;
  const { unit, factor } = wallMeasure("energy", scales);
  const label = (centres: Float64Array, [first, end]: number[], scale: number): string =>
    [first, end]
      .map((bin) =>
        formatNumber(
          Math.max(0, scale * (centres[0] + (bin - 0.5) * (centres[1] - centres[0]))),
          4,
        ),
      )
      .join("–");
  const angles = bandsOf([0, angle.length], BANDS.angle);
  const energies = bandsOf(
    occupiedBins([marginalsOf(ions.distribution).fluxByEnergy]),
    BANDS.energy,
  );
  const rows = energies.map((band) => {
    const shares = [...angles, [0, angle.length]].map(([first, end]) => {
      let sum = 0;
      for (let i = band[0]; i < band[1]; i++)
        for (let j = first; j < end; j++) sum += flux[i * angle.length + j];
      return sum > 0 ? formatFixed((100 * sum) / ions.ionFlux, 2) : "";
    });
    return [label(energy, band, factor), ...shares];
  });
  return folded(
    `Percent of the flux of ${species ?? "ions"}, by energy and angle`,
    table(
      [`Energy (${unit})`, ...angles.map((band) => `${label(angle, band, 1)}°`), "Any angle"],
      rows,
    ),
  );
}

/** The electrons that first charge a wall may dwarf all later flux, and then leave the chart. */
function fluxAxis({ scales }: RunResult, { ionFlux, electronFlux }: WallResult["history"]): Axis {
  const flux = measureOf("flux", scales);
  const [, later] = rangeOf([ionFlux, electronFlux.slice(START * electronFlux.length)]);
  const isDwarfed = later > 0 && rangeOf([electronFlux])[1] > 5 * later;
  return isDwarfed ? { ...flux, limits: [undefined, 1.2 * later * flux.factor] } : flux;
}

function historyCharts(
  run: RunResult,
  side: Side,
  { history }: WallResult,
  undersampled: boolean,
): Html[] {
  const { scales } = run;
  const { times: x, ionFlux, electronFlux, potential, meanEnergy } = history;
  const chart = (title: string, y: Axis, lines: Line[]): Html =>
    lineChart({
      title: historyTitle(`${title} at ${side} against time`, undersampled),
      x: measureOf("time", scales),
      y,
      lines,
    });
  return [
    chart("Flux", fluxAxis(run, history), [
      { label: "electrons", x, y: electronFlux, colour: GREY },
      { label: "ions", x, y: ionFlux, colour: 0 },
    ]),
    chart("Potential", measureOf("potential", scales), [{ x, y: potential }]),
    chart("Mean energy", measureOf("meanEnergy", scales), [
      { x, y: meanEnergy.map((energy, i) => (ionFlux[i] > 0 ? energy : NaN)) },
    ]),
  ];
}

function valueTable(run: RunResult, side: Side): Html {
  const [[, all, ...species], ...rows] = wallRows(run, side, withUnit);
  return table(["", all || "Mean", ...species], rows);
}

function wallSection(run: RunResult, side: Side): Content {
  const wall = run.walls?.[side];
  if (!wall || !run.average) return undefined;
  const arrivals = wall.ionFlux > 0 ? arrivalsAt(wall) : [];
  const { energy, angle } = wall.distribution;
  const mapped =
    energy.length > 1 && angle.length > 1
      ? arrivals.slice(arrivals.length > 1 ? 1 : 0).slice(0, MOST_MAPS)
      : [];
  const doubt = undersamplingNotice(run, wall.history.times);
  return section(
    `At the ${describeEnd(run.scenario, side)}`,
    paragraph(`Means over ${describeWindow(run.average, run.scales)}. A ± is one standard error,
      without the grid's error. ${driftNote(run.scenario)}`),
    valueTable(run, side),
    figureGrid(
      arrivals.length > 0 && [
        spectrum(run, side, arrivals, "energy"),
        spectrum(run, side, arrivals, "angle"),
      ],
      mapped.map((each) => energyAngleMap(run, side, each)),
      historyCharts(run, side, wall, doubt !== undefined),
    ),
    doubt,
    mapped.map((each) => energyAngleTable(run, each)),
  );
}

export function wallSections(run: RunResult): Content {
  if (!run.walls) return undefined;
  const shown = shownSides(run);
  const others = outletsOf(run.scenario).filter((side) => !shown.includes(side));
  return [
    shown.map((side) => wallSection(run, side)),
    others.map((side) =>
      folded(`What leaves through the ${describeEnd(run.scenario, side)}`, valueTable(run, side)),
    ),
  ];
}

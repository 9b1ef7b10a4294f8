import { type Range, rangeOf, widened } from "../../plot/axis.js";
import type { Setting } from "../../plot/shown-fields.js";
import type { Line } from "../../plot/line-chart.js";
import { measureOf, wallMeasure } from "../../plot/measures.js";
import { historyTitle } from "../../plot/undersampling.js";
import { curveScene, type View } from "./scene.js";
import type { LiveFrame } from "./session.js";
import { SteadyRange } from "./steady-range.js";
import type { LiveWall } from "./wall-watch.js";

/** In frames. Sums over time do not swing, so their axes may shrink at once. */
const PATIENCE = 1;
/** The share of a history that does not set its axis: the first flux of electrons dwarfs the rest. */
const START = 0.1;

function historyView(
  { scenario, scales }: Setting,
  title: string,
  kind: "flux" | "potential",
  linesOf: (walls: LiveWall[]) => Line[],
): View {
  const steady = new SteadyRange(PATIENCE);
  const time = { ...measureOf("time", scales), range: [0, scenario.endTime] as Range };
  return ({ walls }) => {
    const lines = linesOf(walls);
    const later = lines.map(({ y }) => Array.from(y).slice(START * y.length));
    const range = steady.include(rangeOf(kind === "flux" ? [[0], ...later] : later));
    const heading = historyTitle(title, walls[0].undersampled);
    return curveScene(heading, time, { ...measureOf(kind, scales), range }, lines);
  };
}

function fluxLines(walls: LiveWall[]): Line[] {
  return walls.flatMap(({ side, history: { times: x, ionFlux, electronFlux } }, colour) => [
    { label: `ions, ${side}`, x, y: ionFlux, colour },
    { label: `electrons, ${side}`, x, y: electronFlux, colour, dashed: true },
  ]);
}

function potentialLines(walls: LiveWall[]): Line[] {
  return walls.map(({ side, history }) => ({
    label: side,
    x: history.times,
    y: history.potential,
  }));
}

/** Species keep the colours that they have in phase space. */
function energyLines({ walls, species }: LiveFrame): Line[] {
  return walls.flatMap(({ side, energy, distributions }, end) =>
    distributions.map((y, i) =>
      distributions.length > 1
        ? {
            label: `${species[i][0]}, ${side}`,
            x: energy,
            y,
            colour: i,
            dashed: end < walls.length - 1,
          }
        : { label: side, x: energy, y, colour: end },
    ),
  );
}

function energyView({ scales }: Setting, { energy }: LiveWall): View {
  const steady = new SteadyRange(PATIENCE);
  const across = {
    ...wallMeasure("energy", scales),
    range: widened(rangeOf([energy]), 0.5 / energy.length),
  };
  const flux = measureOf("flux", scales);
  const up = {
    label: "dΓ/dE",
    unit: `${flux.unit}/${across.unit}`,
    factor: flux.factor / across.factor,
  };
  return (frame) => {
    const lines = energyLines(frame);
    const range = steady.include(rangeOf([[0], ...lines.map(({ y }) => y)]));
    return curveScene("Impact energies", across, { ...up, range }, lines);
  };
}

/** The figures of what reaches the walls or open ends, if the run has any. */
export function wallViews(setting: Setting, { walls }: LiveFrame): View[] {
  if (walls.length === 0) return [];
  const isWall = setting.scenario.boundaries?.[walls[0].side].kind === "wall";
  const end = isWall ? "Wall" : "End";
  // At an open end the electrons' thermal flux would dwarf the ions'.
  const shownFluxes = (all: LiveWall[]): Line[] =>
    fluxLines(all).filter(({ dashed }) => isWall || !dashed);
  return [
    historyView(setting, `${end} fluxes`, "flux", shownFluxes),
    historyView(setting, `${end} potential`, "potential", potentialLines),
    energyView(setting, walls[0]),
  ];
}

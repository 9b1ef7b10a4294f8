import { gridOf } from "../../grid/grid.js";
import type { Cell } from "../../io/csv.js";
import { type Axis, rangeOf, rulerOf } from "../../plot/axis.js";
import { channelsOf, paletteOf, shadesOf } from "../../plot/colour-map.js";
import { positionAxis, sliceOf } from "../../plot/field-maps.js";
import type { Setting } from "../../plot/shown-fields.js";
import { cellOf, figureOf, headingOf } from "../../plot/figure.js";
import { drawFrame } from "../../plot/frame.js";
import { centresOf, heatMap, imageMark } from "../../plot/heat-map.js";
import type { Html } from "../../plot/html.js";
import { legend, seriesColour } from "../../plot/legend.js";
import { distributionMeasure, measureOf, titleOf } from "../../plot/measures.js";
import { SERIES_COLOURS } from "../../plot/palette.js";
import { coarsened, pixelsOf } from "../../plot/thin.js";
import { create } from "../dom.js";
import { BINS, type PhaseImage } from "./phase-image.js";
import { boxOf, curveScene, paint, type Scene, type View } from "./scene.js";
import type { LiveFrame } from "./session.js";
import { SteadyRange } from "./steady-range.js";
import { wallViews } from "./wall-views.js";

const MOST_PIXELS = 256;
/** In frames: longer than a standing wave stays near 0. */
const CURVE_PATIENCE = 90;
const STILL_WIDTH = 640;

/** Where species overlap, their colours mix in proportion. */
function tinted({ width, height, layers }: PhaseImage, colours: string[]): ImageData {
  const image = new ImageData(width, height);
  const { data } = image;
  layers.forEach(({ opacity }, index) => {
    const channels = channelsOf(colours[index % colours.length]);
    for (let i = 0; i < opacity.length; i++) {
      if (opacity[i] === 0) continue;
      const share = opacity[i] / (opacity[i] + data[4 * i + 3]);
      for (let c = 0; c < 3; c++) data[4 * i + c] += share * (channels[c] - data[4 * i + c]);
      data[4 * i + 3] = Math.max(data[4 * i + 3], opacity[i]);
    }
  });
  return image;
}

function* phaseRows({ x, y }: Scene, { layers }: PhaseImage, f: Axis): Generator<Cell[]> {
  yield [headingOf(x), headingOf(y), ...layers.map(({ species }) => headingOf(f, species))];
  for (const [j, v] of centresOf(y.range, BINS.up).entries()) {
    for (const [i, place] of centresOf(x.range, BINS.across).entries()) {
      const values = layers.map(({ distribution }) => cellOf(distribution[j * BINS.across + i], f));
      yield [cellOf(place, x), cellOf(v, y), ...values];
    }
  }
}

function phaseStill(title: string, scene: Scene, rows: () => Iterable<Cell[]>): Html {
  const [canvas, box] = [create("canvas"), boxOf(scene, STILL_WIDTH)];
  paint(canvas, scene, { box, scale: 1, colours: SERIES_COLOURS });
  const marks = [imageMark(canvas.toDataURL(), box)];
  const chart = drawFrame(rulerOf(scene.x), rulerOf(scene.y), marks, box);
  return figureOf({ title, axes: [], draw: () => [chart, legend(scene.keys ?? [])], rows });
}

function phaseSpaceView(setting: Setting, first: PhaseImage): View {
  const velocity = { ...measureOf("velocity", setting.scales), label: "velocity v" };
  return ({ phaseSpace = first }) => {
    const rows = (): Iterable<Cell[]> =>
      phaseRows(scene, phaseSpace, distributionMeasure(setting.scales));
    const scene: Scene = {
      title: "Phase space of the ions",
      x: positionAxis(setting),
      y: { ...velocity, range: phaseSpace.velocityRange },
      height: 270,
      wide: true,
      image: (colours) => tinted(phaseSpace, colours),
      keys: phaseSpace.layers.map(({ species }, i) => ({
        label: species,
        colour: seriesColour(i),
        dot: true,
      })),
      still: (title) => phaseStill(title, scene, rows),
    };
    return scene;
  };
}

function curveView(setting: Setting, field: string, cells: number): View {
  const steady = new SteadyRange(CURVE_PATIENCE);
  const across = positionAxis(setting);
  const x = centresOf(across.range, cells);
  return ({ fields, species }) => {
    const own = species.length > 1 && field !== "potential";
    const lines = own
      ? species.map(([label, each]) => ({ label, x, y: each[field] }))
      : [{ x, y: fields[field] }];
    const range = steady.include(rangeOf(lines.map(({ y }) => y)));
    return curveScene(
      titleOf(field),
      across,
      { ...measureOf(field, setting.scales), range },
      lines,
    );
  };
}

function colouredImage(shades: Uint8Array, width: number, palette: Uint8Array): ImageData {
  const pixels = new Uint8ClampedArray(4 * shades.length).fill(255);
  for (let i = 0; i < shades.length; i++) {
    for (let channel = 0; channel < 3; channel++) {
      pixels[4 * i + channel] = palette[3 * shades[i] + channel];
    }
  }
  return new ImageData(pixels, width);
}

function mapView(setting: Setting, field: string, cells: number[]): View {
  const steady = new SteadyRange(1);
  const palette = paletteOf("viridis");
  const [x, y] = [positionAxis(setting, 0), positionAxis(setting, 1)];
  return ({ fields }) => {
    const raster = sliceOf(fields[field], cells.slice(0, 2));
    const image = coarsened(raster, MOST_PIXELS);
    const values = pixelsOf(image);
    const colour = { ...measureOf(field, setting.scales), range: steady.include(values) };
    return {
      title: titleOf(field) + (cells.length === 3 ? ", middle of z" : ""),
      x,
      y,
      height: "to scale",
      image: () => colouredImage(shadesOf(values, colour.range), image.columns, palette),
      colourBar: colour,
      still: (title) => heatMap({ title, x, y, colour, raster, toScale: true }),
    };
  };
}

/** The figures that suit a run, judged by its first frame. */
export function viewsOf(setting: Setting, first: LiveFrame): View[] {
  const fields = Object.keys(first.fields);
  const { cells } = gridOf(setting.scenario.domain);
  if (cells.length > 1) return fields.map((field) => mapView(setting, field, cells));
  const curves = [
    ...fields.map((field) => curveView(setting, field, cells[0])),
    ...wallViews(setting, first),
  ];
  return first.phaseSpace ? [phaseSpaceView(setting, first.phaseSpace), ...curves] : curves;
}

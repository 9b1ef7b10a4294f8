import { rulerOf } from "../../plot/axis.js";
import { paletteOf, shadesOf } from "../../plot/colour-map.js";
import { positionAxis, type Setting, sliceOf } from "../../plot/field-maps.js";
import { colourBar } from "../../plot/heat-map.js";
import { measureOf, titleOf } from "../../plot/measures.js";
import { coarsened, outlineIndices, pixelsOf } from "../../plot/thin.js";
import { gridOf } from "../../grid/grid.js";
import { create, fill } from "../dom.js";
import { SteadyRange } from "./steady-range.js";
import type { LiveFrame } from "./session.js";
import { Stage } from "./stage.js";

/** One animated figure. */
export interface View {
  figure: HTMLElement;
  draw(frame: LiveFrame): void;
}

const MOST_PIXELS = 256;
/** In frames: longer than a standing wave stays near 0. */
const CURVE_PATIENCE = 90;

function phaseSpaceView(setting: Setting): View {
  const stage = new Stage("Phase space of the ions", 300);
  stage.figure.className = "wide";
  const velocity = { ...measureOf("velocity", setting.scales), label: "velocity v" };
  let image: ImageData | undefined;
  const draw = ({ phaseSpace }: LiveFrame): void => {
    if (!phaseSpace) return;
    const { opacity, width, height, velocityRange } = phaseSpace;
    const { context } = stage;
    stage.setAxes(positionAxis(setting), { ...velocity, range: velocityRange });
    stage.clear(width, height);
    image ??= new ImageData(width, height);
    const { data } = image;
    for (let i = 0; i < opacity.length; i++) data[4 * i + 3] = opacity[i];
    context.putImageData(image, 0, 0);
    context.globalCompositeOperation = "source-in";
    context.fillStyle = stage.colour;
    context.fillRect(0, 0, width, height);
  };
  return { figure: stage.figure, draw };
}

function curveView(setting: Setting, field: string): View {
  const stage = new Stage(titleOf(field), 200);
  const steady = new SteadyRange(CURVE_PATIENCE);
  const draw = ({ fields }: LiveFrame): void => {
    const values = fields[field];
    const [low, high] = steady.include(values);
    const { canvas, context } = stage;
    stage.setAxes(positionAxis(setting), {
      ...measureOf(field, setting.scales),
      range: [low, high],
    });
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) =>
      Math.round(size * devicePixelRatio),
    );
    stage.clear(width, height);
    context.beginPath();
    for (const i of outlineIndices(values)) {
      const depth = (high - values[i]) / (high - low);
      context.lineTo((width * (i + 0.5)) / values.length, height * depth);
    }
    context.strokeStyle = stage.colour;
    context.lineWidth = 1.7 * devicePixelRatio;
    context.lineJoin = "bevel";
    context.stroke();
  };
  return { figure: stage.figure, draw };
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

function mapView(setting: Setting, field: string): View {
  const { cells, dimension } = gridOf(setting.scenario.domain);
  const stage = new Stage(titleOf(field) + (dimension === 3 ? ", middle of z" : ""), "to scale");
  const bar = stage.figure.appendChild(create("div"));
  const steady = new SteadyRange(1);
  const palette = paletteOf("viridis");
  let barRange = "";
  const draw = ({ fields }: LiveFrame): void => {
    const raster = coarsened(sliceOf(fields[field], cells), MOST_PIXELS);
    const values = pixelsOf(raster);
    const range = steady.include(values);
    const box = stage.setAxes(positionAxis(setting, 0), positionAxis(setting, 1));
    if (range.join() !== barRange) {
      fill(bar, colourBar(rulerOf({ ...measureOf(field, setting.scales), range }), "viridis", box));
      barRange = range.join();
    }
    stage.clear(raster.columns, raster.rows);
    stage.context.putImageData(
      colouredImage(shadesOf(values, range), raster.columns, palette),
      0,
      0,
    );
  };
  return { figure: stage.figure, draw };
}

/** The figures that suit a run, judged by its first frame. */
export function viewsOf(setting: Setting, first: LiveFrame): View[] {
  const fields = Object.keys(first.fields);
  if (gridOf(setting.scenario.domain).dimension > 1) {
    return fields.map((field) => mapView(setting, field));
  }
  const curves = fields.map((field) => curveView(setting, field));
  return first.phaseSpace ? [phaseSpaceView(setting), ...curves] : curves;
}

// One figure of the live view at one instant. The screen, the video and a saved file all draw this.
import { type Axis, type Range, type Ruler, rulerOf } from "../../plot/axis.js";
import { type Box, boxFor, drawFrame } from "../../plot/frame.js";
import { boxToScale, colourBar } from "../../plot/heat-map.js";
import type { Content, Html } from "../../plot/html.js";
import { DASHES, type Key, legend } from "../../plot/legend.js";
import { type Line, lineChart, lineKeys } from "../../plot/line-chart.js";
import { outlineIndices } from "../../plot/thin.js";
import type { LiveFrame } from "./session.js";

/** One animated figure. */
export type View = (frame: LiveFrame) => Scene;

export interface Scene {
  title: string;
  x: Axis & { range: Range };
  y: Axis & { range: Range };
  /** The height of the chart. */
  height: number | "to scale";
  /** Takes a whole row. */
  wide?: boolean;
  lines?: Line[];
  /** Fills the frame. `colours` are those of the series, as `#rrggbb`. */
  image?(colours: string[]): ImageData;
  colourBar?: Axis;
  /** The legend, if it is not that of the lines. */
  keys?: Key[];
  /** The scene as a figure to save. */
  still(title: string): Html;
}

/** A saved figure spans all its data, and needs no steady range. */
export function curveScene(title: string, x: Scene["x"], y: Scene["y"], lines: Line[]): Scene {
  const still = (caption: string): Html =>
    lineChart({ title: caption, x, y: { ...y, range: undefined }, lines });
  return { title, x, y, height: 200, lines, still };
}

function keysOf({ keys, lines = [] }: Scene): Key[] {
  return keys ?? lineKeys(lines);
}

/** Text that changes whenever the backdrop does. */
export function backdropKey(scene: Scene, width: number): string {
  return JSON.stringify([scene.x, scene.y, scene.colourBar, keysOf(scene), width]);
}

export function boxOf(scene: Scene, width: number): Box {
  const { height } = scene;
  const [x, y]: Ruler[] = [rulerOf(scene.x), rulerOf(scene.y)];
  return height === "to scale" ? boxToScale(x, y, { width }) : boxFor(y, { width, height });
}

/** All that seldom changes: the axes, the colour bar and the legend. */
export function backdropOf(scene: Scene, box: Box): Content {
  return [
    drawFrame(rulerOf(scene.x), rulerOf(scene.y), [], box),
    scene.colourBar && colourBar(rulerOf(scene.colourBar), "viridis", box),
    legend(keysOf(scene)),
  ];
}

export function frameSize(box: Box): [width: number, height: number] {
  return [
    box.width - box.marginLeft - box.marginRight,
    box.height - box.marginTop - box.marginBottom,
  ];
}

export function contextOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext("2d");
  if (context) return context;
  throw new Error("This browser cannot draw on a canvas.");
}

/** Gives the canvas this many pixels, and blanks it. */
function cleared(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
): CanvasRenderingContext2D {
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
  const context = contextOf(canvas);
  context.clearRect(0, 0, width, height);
  return context;
}

/** Draws the data on a canvas that is to lie on the frame, with `scale` pixels to the box's unit. */
export function paint(
  canvas: HTMLCanvasElement,
  scene: Scene,
  { box, scale, colours }: { box: Box; scale: number; colours: string[] },
): void {
  const image = scene.image?.(colours);
  if (image) return cleared(canvas, image.width, image.height).putImageData(image, 0, 0);
  const [width, height] = frameSize(box).map((side) => Math.round(side * scale));
  const context = cleared(canvas, width, height);
  const [[left, right], [low, high]] = [scene.x.range, scene.y.range];
  Object.assign(context, { lineWidth: 1.7 * scale, lineJoin: "bevel" });
  scene.lines?.forEach(({ x, y, colour, dashed }, index) => {
    context.beginPath();
    let isInGap = true;
    for (const i of outlineIndices(y)) {
      const across = (width * (x[i] - left)) / (right - left);
      context[isInGap ? "moveTo" : "lineTo"](across, (height * (high - y[i])) / (high - low));
      isInGap = Number.isNaN(y[i]);
    }
    context.strokeStyle = colours[(colour ?? index) % colours.length];
    context.setLineDash(dashed ? DASHES.split(" ").map((length) => scale * Number(length)) : []);
    context.stroke();
  });
}

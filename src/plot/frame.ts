import * as Plot from "@observablehq/plot";
import { figureDocument } from "#document";
import type { Ruler } from "./axis.js";
import { Html, type View } from "./html.js";

/** Sizes are in the units of the SVG, which the page scales to the room that it has. */
export interface Box {
  width: number;
  height: number;
  marginTop: number;
  marginRight: number;
  marginBottom: number;
  marginLeft: number;
}

export const CHARACTER_WIDTH = 7.5;

/** The size of a chart, with room on the left for the labels of its ticks. */
export function boxFor(y: Ruler, { width = 420, height = 270 }: View = {}): Box {
  const longest = Math.max(4, ...y.tickLabels.map((label) => label.length));
  const marginLeft = Math.round(30 + CHARACTER_WIDTH * longest);
  return { width, height, marginTop: 10, marginRight: 14, marginBottom: 44, marginLeft };
}

function scaleOf(ruler: Ruler): Plot.ScaleOptions {
  return {
    type: ruler.log ? "log" : "linear",
    domain: ruler.range,
    ticks: ruler.ticks,
    tickFormat: (tick: number) => ruler.tickLabels[ruler.ticks.indexOf(tick)],
    tickSize: 4,
    label: ruler.label,
    labelAnchor: "center",
    labelArrow: "none",
  };
}

/** About the width that a chart takes beside its frame. */
const MARGINS = 80;

/** The scale of a horizontal axis. Where long labels would overlap, only some ticks have one. */
export function scaleAcross(ruler: Ruler, width = 420): Plot.ScaleOptions {
  const { ticks, tickLabels } = ruler;
  const longest = Math.max(...tickLabels.map((label) => label.length));
  const stride = Math.ceil((CHARACTER_WIDTH * (longest + 2) * ticks.length) / (width - MARGINS));
  if (stride <= 1) return scaleOf(ruler);
  // Centred, so that the labels keep off the ends; but two are needed to read a scale.
  const step = Math.min(stride, ticks.length - 1);
  const first = Math.floor(((ticks.length - 1) % step) / 2);
  return scaleOf({
    ...ruler,
    tickLabels: tickLabels.map((label, i) => (i % step === first ? label : "")),
  });
}

export function drawSvg(description: string, options: Plot.PlotOptions): Html {
  const svg = Plot.plot({ ...options, document: figureDocument(), className: "chart" });
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", description);
  // One style sheet serves all charts.
  svg.querySelector("style")?.remove();
  return new Html(svg.outerHTML);
}

/** Marks within a frame with labelled axes. */
export function drawFrame(x: Ruler, y: Ruler, marks: Plot.Markish[], box = boxFor(y)): Html {
  return drawSvg(`${y.label} against ${x.label}`, {
    ...box,
    x: scaleAcross(x, box.width),
    y: scaleOf(y),
    marks: [
      Plot.gridX(x.ticks, { strokeOpacity: 0.08 }),
      Plot.gridY(y.ticks, { strokeOpacity: 0.08 }),
      ...marks,
      Plot.frame({ strokeOpacity: 0.35 }),
    ],
  });
}

import * as Plot from "@observablehq/plot";
import { type Axis, type Range, type Ruler, rangeOf, rulerOf } from "./axis.js";
import { paletteOf, type Scheme, SHADES, shadesOf } from "./colour-map.js";
import { type Box, boxFor, drawFrame, drawSvg, scaleAcross } from "./frame.js";
import type { Html } from "./html.js";
import { figure } from "./layout.js";
import { pngUrl } from "./png.js";
import { coarsened, pixelsOf, type Raster } from "./thin.js";

export interface HeatMap {
  title: string;
  /** The ranges are the outer edges of the raster. */
  x: Axis & { range: Range };
  y: Axis & { range: Range };
  colour: Axis;
  raster: Raster;
  /** Centres the colours on 0. */
  signed?: boolean;
  /** Draws both axes to one scale, unless that would leave a sliver. */
  toScale?: boolean;
}

const MOST_PIXELS = 256;

function imageMark(url: string, box: Box): Plot.Markish {
  return Plot.image([0], {
    src: url,
    frameAnchor: "middle",
    width: box.width - box.marginLeft - box.marginRight,
    height: box.height - box.marginTop - box.marginBottom,
    preserveAspectRatio: "none",
  });
}

/** A box whose frame has the proportions of the two ranges, within reason. */
export function boxToScale(x: Ruler, y: Ruler): Box {
  const box = boxFor(y);
  const ratio = (y.range[1] - y.range[0]) / (x.range[1] - x.range[0]);
  const frameWidth = box.width - box.marginLeft - box.marginRight;
  const frameHeight = Math.round(frameWidth * Math.min(1.5, Math.max(0.3, ratio)));
  return { ...box, height: frameHeight + box.marginTop + box.marginBottom };
}

/** A colour bar as wide as the frame of `above`. */
export function colourBar(ruler: Ruler, scheme: Scheme, above: Box): Html {
  const box = { ...above, height: 60, marginTop: 6 };
  const ramp = Uint8Array.from({ length: SHADES }, (_, shade) => shade);
  return drawSvg(`Colour scale of ${ruler.label}`, {
    ...box,
    x: scaleAcross(ruler),
    marks: [imageMark(pngUrl(ramp, SHADES, paletteOf(scheme)), box)],
  });
}

export function heatMap(map: HeatMap): Html {
  const raster = coarsened(map.raster, MOST_PIXELS);
  const pixels = pixelsOf(raster);
  const [low, high] = map.colour.range ?? rangeOf([pixels]);
  const size = Math.max(-low, high);
  const colour = rulerOf({ ...map.colour, range: map.signed ? [-size, size] : [low, high] });
  const scheme = map.signed ? "burd" : "viridis";
  const url = pngUrl(shadesOf(pixels, colour.range), raster.columns, paletteOf(scheme));
  const [x, y] = [rulerOf(map.x), rulerOf(map.y)];
  const box = map.toScale ? boxToScale(x, y) : boxFor(y);
  const svg = drawFrame(x, y, [imageMark(url, box)], box);
  return figure(map.title, svg, colourBar(colour, scheme, box));
}

// Several maps in one frame, each in a colour of its own.
import type { Cell } from "../io/csv.js";
import { type Axis, type Range, rangeOf, rulerOf } from "./axis.js";
import { channelsOf, SHADES, shadesOf } from "./colour-map.js";
import { cellOf, figureOf, headingOf } from "./figure.js";
import { boxFor, drawFrame } from "./frame.js";
import { centresOf, imageMark } from "./heat-map.js";
import type { Content, Html, View } from "./html.js";
import { legend } from "./legend.js";
import { SERIES_COLOURS } from "./palette.js";
import { pngUrl } from "./png.js";
import { coarsened, pixelsOf, type Raster } from "./thin.js";

export interface LayerMap {
  title: string;
  /** The ranges are the outer edges of the rasters, which are all of one size. */
  x: Axis & { range: Range };
  y: Axis & { range: Range };
  value: Axis;
  layers: { label: string; raster: Raster }[];
}

const MOST_PIXELS = 256;
/** On a side, in the data that a page holds. */
const MOST_PAGE_CELLS = 48;
/** So that one layer shows through another. */
const MOST_OPACITY = 0.85;

const colourOf = (layer: number): string => SERIES_COLOURS[layer % SERIES_COLOURS.length];

/** Each layer is shaded by its own peak, so that a faint one shows too. */
function imageOf(raster: Raster, colour: string): string {
  const image = coarsened(raster, MOST_PIXELS);
  const pixels = pixelsOf(image);
  const channels = channelsOf(colour);
  return pngUrl(
    shadesOf(pixels, [0, rangeOf([pixels])[1] || 1]),
    image.columns,
    Uint8Array.from({ length: 3 * SHADES }, (_, i) => channels[i % 3]),
    Uint8Array.from(
      { length: SHADES },
      (_, shade) => 255 * MOST_OPACITY * Math.sqrt(shade / SHADES),
    ),
  );
}

function draw({ x, y, layers }: LayerMap, view: View): Content {
  const [across, up] = [rulerOf(x), rulerOf(y)];
  const box = boxFor(up, view);
  const marks = layers.map(({ raster }, i) => imageMark(imageOf(raster, colourOf(i)), box));
  const keys = layers.map(({ label }, i) => ({
    label,
    colour: colourOf(i),
    opacity: MOST_OPACITY,
  }));
  return [drawFrame(across, up, marks, box), legend(keys)];
}

function* rowsOf({ x, y, value, layers }: LayerMap, most = Infinity): Generator<Cell[]> {
  const rasters = layers.map(({ raster }) => (most < Infinity ? coarsened(raster, most) : raster));
  yield [headingOf(x), headingOf(y), ...layers.map(({ label }) => headingOf(value, label))];
  const ups = centresOf(y.range, rasters[0].rows);
  for (const [i, across] of centresOf(x.range, rasters[0].columns).entries()) {
    for (const [j, up] of ups.entries())
      yield [
        cellOf(across, x),
        cellOf(up, y),
        ...rasters.map((raster) => cellOf(raster.at(i, j), value)),
      ];
  }
}

export function layerMap(map: LayerMap): Html {
  const { columns, rows } = map.layers[0].raster;
  return figureOf(
    { title: map.title, axes: [], draw: (view) => draw(map, view), rows: () => rowsOf(map) },
    { rows: rowsOf(map, MOST_PAGE_CELLS), thinned: Math.max(columns, rows) > MOST_PAGE_CELLS },
  );
}

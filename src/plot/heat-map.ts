import * as Plot from "@observablehq/plot";
import { InputError } from "../errors.js";
import type { Cell } from "../io/csv.js";
import {
  type Axis,
  type Range,
  type Ruler,
  rangeOf,
  rulerOf,
  shareOf,
  valueAt,
  viewedAxis,
} from "./axis.js";
import { paletteOf, type Scheme, SHADES, shadesOf } from "./colour-map.js";
import { cellOf, figureOf, headingOf } from "./figure.js";
import { digitsToShow } from "./format.js";
import { type Box, boxFor, drawFrame, drawSvg, scaleAcross } from "./frame.js";
import type { Content, Html, View } from "./html.js";
import { legend } from "./legend.js";
import { type Line, lineKeys, lineMarks } from "./line-chart.js";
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
  /** Curves drawn over the map. */
  lines?: Line[];
}

const MOST_PIXELS = 256;
/** On a side, where the reader has chosen the view. */
const MOST_VIEWED_PIXELS = 1024;
/** A page holds a map's data whole up to this many cells. */
const MOST_NUMBERS = 33_000;
/** A log scale of colour spans no more than this, unless it is given limits. */
const LOG_DEPTH = 1e-6;

/** An image over the frame, or over the shares `across` and `up` of it. */
export function imageMark(
  url: string,
  box: Box,
  across: Range = [0, 1],
  up: Range = [0, 1],
): Plot.Markish {
  const width = box.width - box.marginLeft - box.marginRight;
  const height = box.height - box.marginTop - box.marginBottom;
  return Plot.image([0], {
    src: url,
    frameAnchor: "middle",
    width: width * (across[1] - across[0]),
    height: height * (up[1] - up[0]),
    dx: (width * (across[0] + across[1] - 1)) / 2,
    dy: (height * (1 - up[0] - up[1])) / 2,
    preserveAspectRatio: "none",
  });
}

/** A box whose frame has the proportions of the two ranges, within reason. */
export function boxToScale(x: Ruler, y: Ruler, view: View = {}): Box {
  const box = boxFor(y, view);
  if (view.height !== undefined) return box;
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
    x: scaleAcross(ruler, box.width),
    marks: [imageMark(pngUrl(ramp, SHADES, paletteOf(scheme)), box)],
  });
}

export function centresOf([low, high]: Range, count: number): number[] {
  return Array.from({ length: count }, (_, i) => low + ((i + 0.5) * (high - low)) / count);
}

/** One side of a map's image. */
interface Side {
  ruler: Ruler;
  /** The shares of the ruler that the map covers. */
  span: Range;
  /** The cell at each pixel. Absent where the image has the map's own cells. */
  cells?: number[];
}

function sideOf(own: HeatMap["x"], change: View["x"], count: number): Side {
  const centres = [centresOf(own.range, count)];
  const ruler = rulerOf(viewedAxis(own, change, [own.range]), centres);
  if (!change) return { ruler, span: [0, 1] };
  const [low, high] = own.range;
  const [from, to] = [Math.max(low, ruler.range[0]), Math.min(high, ruler.range[1])];
  if (!(from < to)) throw new InputError(`The limits of ${ruler.label} leave out the whole map.`);
  const span: Range = [shareOf(ruler, from), shareOf(ruler, to)];
  const cells = centresOf(span, MOST_VIEWED_PIXELS).map((share) =>
    Math.min(count - 1, Math.floor((count * (valueAt(ruler, share) - low)) / (high - low))),
  );
  return { ruler, span, cells };
}

function colourRuler(map: HeatMap, view: View, pixels: Float64Array): Ruler {
  const axis = viewedAxis(map.colour, view.colour, [pixels]);
  const [low, high] = axis.range ?? rangeOf([pixels]);
  const size = Math.max(-low, high);
  if (!axis.log) return rulerOf({ ...axis, range: map.signed ? [-size, size] : [low, high] });
  const least = low > 0 ? low : Math.max(rangeOf([pixels], 0)[0], LOG_DEPTH * high);
  return rulerOf({ ...axis, range: [least, high] });
}

function draw(map: HeatMap, view: View): Content {
  const { raster, lines = [] } = map;
  const [x, y] = [sideOf(map.x, view.x, raster.columns), sideOf(map.y, view.y, raster.rows)];
  const seen: Raster = {
    columns: x.cells?.length ?? raster.columns,
    rows: y.cells?.length ?? raster.rows,
    at: (i, j) => raster.at(x.cells?.[i] ?? i, y.cells?.[j] ?? j),
  };
  const image = coarsened(seen, view.width === undefined ? MOST_PIXELS : MOST_VIEWED_PIXELS);
  const pixels = pixelsOf(image);
  const colour = colourRuler(map, view, pixels);
  const scheme = map.signed && !colour.log ? "burd" : "viridis";
  const shares = pixels.map((value) => shareOf(colour, value));
  const url = pngUrl(shadesOf(shares, [0, 1]), image.columns, paletteOf(scheme));
  const box = map.toScale ? boxToScale(x.ruler, y.ruler, view) : boxFor(y.ruler, view);
  const marks = [
    imageMark(url, box, x.span, y.span),
    lineMarks(lines, { x: x.ruler, y: y.ruler, clip: true }),
  ];
  return [
    drawFrame(x.ruler, y.ruler, marks, box),
    colourBar(colour, scheme, box),
    legend(lineKeys(lines)),
  ];
}

/** A matrix, with x in its first row and y in its first column. */
function* rowsOf(map: HeatMap, raster: Raster, digits?: number): Generator<Cell[]> {
  const { x, y, colour } = map;
  const across = centresOf(x.range, raster.columns);
  const corner = `${headingOf(colour)} by ${headingOf(y)} down and ${headingOf(x)} across`;
  const rounded = (cell: Cell, precision?: number): Cell =>
    typeof cell === "number" && precision ? Number(cell.toPrecision(precision)) : cell;
  // The centres are worked out from the edges, and their last digits are round-off.
  yield [corner, ...across.map((place) => rounded(cellOf(place, x), 13))];
  for (const [j, place] of centresOf(y.range, raster.rows).entries()) {
    const values = across.map((_, i) => rounded(cellOf(raster.at(i, j), colour), digits));
    yield [rounded(cellOf(place, y), 13), ...values];
  }
}

/** The rows that a page holds: six digits of the map's variation, in blocks if it is large. */
function pageRows(map: HeatMap): Iterable<Cell[]> {
  const { columns, rows } = map.raster;
  const most = Math.max(Math.sqrt(MOST_NUMBERS), MOST_NUMBERS / Math.min(columns, rows));
  const raster = coarsened(map.raster, Math.floor(most));
  const [low, high] = rangeOf([pixelsOf(raster)]);
  return rowsOf(map, raster, 4 + digitsToShow(Math.max(-low, high), high - low, 2));
}

export function heatMap(map: HeatMap): Html {
  const { columns, rows } = map.raster;
  return figureOf(
    {
      title: map.title,
      axes: ["x", "y", "colour"],
      draw: (view) => draw(map, view),
      rows: () => rowsOf(map, map.raster),
    },
    { rows: pageRows(map), thinned: columns * rows > MOST_NUMBERS },
  );
}

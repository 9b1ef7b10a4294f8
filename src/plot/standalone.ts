// A figure of a page as one SVG file. A report's buttons and `ionwave plot` both run this, so it
// measures no text and uses only what linkedom has of the DOM.
import { INK, SERIES_COLOURS } from "./palette.js";

export interface Standalone {
  svg: string;
  width: number;
  height: number;
  /** Where the first chart begins, under the title. */
  chartTop: number;
}

export const FONT = "DejaVu Sans";
export const PADDING = 10;
const TITLE = { size: 14, line: 19 };
const LEGEND = { size: 12, line: 18, swatch: 25, gap: 12 };
const MOST_TITLE_LINES = 3;

/** Attributes that only a page has a use for. */
const DROPPED = /^(aria-|class$|role$)/;

/** Control characters and halves of surrogate pairs would make the file invalid XML. */
function escaped(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function fixedColour(colour: string): string {
  const series = /^var\(--series-(\d)\)$/.exec(colour);
  if (series) return SERIES_COLOURS[Number(series[1])];
  return colour === "currentColor" ? INK : colour;
}

function xmlOf(node: Node): string {
  if (node.nodeType === node.TEXT_NODE) return escaped(node.textContent ?? "");
  if (node.nodeType !== node.ELEMENT_NODE) return "";
  const element = node as Element;
  const attributes = Array.from(element.attributes, ({ name, value }) => {
    if (DROPPED.test(name)) return "";
    // Drawing programs from before SVG 2 know no plain href.
    return ` ${name === "href" ? "xlink:href" : name}="${escaped(fixedColour(value))}"`;
  });
  // linkedom gives every tag in lower case.
  const tag = element.localName.replace("clippath", "clipPath");
  return `<${tag}${attributes.join("")}>${contentOf(element)}</${tag}>`;
}

function contentOf(element: Element): string {
  return Array.from(element.childNodes, xmlOf).join("");
}

/** A little more than the width of a text in the font. */
function widthOf(text: string, size: number): number {
  let ems = 0;
  for (const character of text) {
    if (/[ !'(),./:;[\]fijlrt|-]/.test(character)) ems += 0.38;
    else if (/[%=@MWmw±×−]/.test(character)) ems += 0.95;
    else ems += character >= "\u2e80" ? 1 : /\p{Lu}/u.test(character) ? 0.75 : 0.64;
  }
  return ems * size;
}

/** Text in lines no wider than `room`, broken at spaces where it has any. */
function wrapped(text: string, size: number, room: number): string[] {
  const lines = [""];
  for (const character of text.trim().replace(/\s+/g, " ")) {
    const line = lines[lines.length - 1] + character;
    const space = line.lastIndexOf(" ");
    if (widthOf(line, size) <= room) lines[lines.length - 1] = line;
    else if (space > 0) lines.splice(-1, 1, line.slice(0, space), line.slice(space + 1));
    else lines.push(character);
  }
  return lines.filter(Boolean);
}

function textAt(x: number, y: number, size: number, text: string): string {
  return `<text x="${x}" y="${y}" font-size="${size}">${escaped(text)}</text>`;
}

/** A part of the file, and the height at which the next begins. */
type Block = [xml: string, bottom: number];

function titleBlock(title: string, width: number): Block {
  const lines = wrapped(title, TITLE.size, width);
  if (lines.length > MOST_TITLE_LINES) lines.splice(MOST_TITLE_LINES - 1, Infinity, "…");
  const xml = lines.map((line, i) => textAt(0, TITLE.size + i * TITLE.line, TITLE.size, line));
  return [xml.join(""), lines.length * TITLE.line];
}

function sizeOf(chart: Element): number[] {
  return ["width", "height"].map((side) => Number(chart.getAttribute(side)));
}

function chartBlock(chart: Element, top: number): Block {
  const group = `<g transform="translate(0,${top})" font-size="13" text-anchor="middle">`;
  return [`${group}${contentOf(chart)}</g>`, top + sizeOf(chart)[1]];
}

function legendBlock(items: Element[], top: number, width: number): Block {
  let [xml, x, y, bottom] = ["", 0, top + 4, top];
  for (const item of items) {
    const lines = wrapped(item.textContent, LEGEND.size, width - LEGEND.swatch);
    const room = LEGEND.swatch + Math.max(0, ...lines.map((line) => widthOf(line, LEGEND.size)));
    if (x > 0 && x + room > width) [x, y] = [0, bottom];
    const swatch = item.querySelector("svg");
    if (swatch) xml += `<g transform="translate(${x},${y + 3})">${contentOf(swatch)}</g>`;
    for (const [i, line] of lines.entries()) {
      xml += textAt(x + LEGEND.swatch, y + LEGEND.size + i * LEGEND.line, LEGEND.size, line);
    }
    bottom = Math.max(bottom, y + lines.length * LEGEND.line);
    x += Math.ceil(room) + LEGEND.gap;
  }
  return [xml, bottom];
}

export function captionOf(figure: Element): string {
  return figure.querySelector("figcaption")?.textContent ?? "";
}

/** The title, the charts and the legend of a `<figure>`, in fixed colours on white. */
export function standaloneOf(figure: Element): Standalone {
  const title = captionOf(figure);
  const charts = Array.from(figure.querySelectorAll("svg.chart"));
  const inner = Math.max(...charts.map((chart) => sizeOf(chart)[0]));
  const blocks = [titleBlock(title, inner)];
  const bottom = (): number => blocks[blocks.length - 1][1];
  for (const chart of charts) blocks.push(chartBlock(chart, bottom()));
  blocks.push(legendBlock(Array.from(figure.querySelectorAll(".legend li")), bottom(), inner));
  const [width, height] = [inner, bottom()].map((side) => Number((side + 2 * PADDING).toFixed(2)));
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"`,
    ` width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`,
    ` font-family="${FONT}, Verdana, sans-serif" fill="${INK}" role="img">`,
    `<title>${escaped(title)}</title><rect width="${width}" height="${height}" fill="#fff"/>`,
    `<g transform="translate(${PADDING},${PADDING})">${blocks.map(([xml]) => xml).join("\n")}</g>`,
    "</svg>\n",
  ];
  return { svg: svg.join(""), width, height, chartTop: PADDING + blocks[0][1] };
}

/** A title as part of a file's name: "Phase space, t = 0.5" gives phase-space-t-0.5. */
export function fileNameOf(title: string): string {
  const words = title
    .toLowerCase()
    .replace(/[µμ](?=[ms]\b)/g, "u")
    .match(/(?:[\p{L}\p{N}_]|(?<=\d)\.(?=\d))+/gu) ?? ["figure"];
  return Array.from(words.join("-")).slice(0, 60).join("");
}

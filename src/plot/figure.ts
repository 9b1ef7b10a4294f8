import { deflateSync, strToU8 } from "fflate";
import { type Cell, csvLine } from "../io/csv.js";
import { type Axis, titleOf } from "./axis.js";
import { type Figure, Html, html } from "./html.js";

/** The buttons that save-buttons.ts answers. `csv` is absent where there is no data to offer. */
export function saveButtons(csv?: { data: string; thinned: boolean }): Html {
  const button = (format: string, hint: string, data = ""): Html =>
    html`<button type="button" data-save="${format}" title="${hint}" value="${data}">
      ${format.slice(-3).toUpperCase()}
    </button>`;
  const dataButton = csv?.thinned
    ? button("thinned.csv", "Save the data, thinned. ionwave plot writes all of it.", csv.data)
    : csv && button("csv", "Save the data", csv.data);
  return html`<div class="save" role="group" aria-label="Save the figure">
    ${button("svg", "Save as a drawing")}${button("png", "Save as an image")}${dataButton}
  </div>`;
}

/** CSV, deflated and in base 64: about half the size of the text. */
function packed(rows: Iterable<Cell[]>): string {
  const bytes = deflateSync(strToU8(Array.from(rows, csvLine).join("")), { level: 1 });
  let characters = "";
  for (let at = 0; at < bytes.length; at += 4096) {
    characters += String.fromCharCode(...bytes.subarray(at, at + 4096));
  }
  return btoa(characters);
}

/**
 * A figure as a page shows it, with the buttons that save it. The page holds its data, or
 * `shortened` in place of data that would make the page slow to open.
 */
export function figureOf(
  figure: Figure,
  shortened?: { rows: Iterable<Cell[]>; thinned: boolean },
): Html {
  const { rows, thinned } = shortened ?? { rows: figure.rows?.(), thinned: false };
  const csv = rows && { data: packed(rows), thinned };
  const { markup } = html`<figure>
    ${saveButtons(csv)}
    <figcaption>${figure.title}</figcaption>
    ${figure.draw({})}
  </figure>`;
  return new Html(markup, [figure]);
}

/** The heading of a column of values along `axis`. */
export function headingOf(axis: Axis, ...names: (string | undefined)[]): string {
  const name = names.filter(Boolean).join(", ");
  return name ? `${name}: ${titleOf(axis)}` : titleOf(axis);
}

/** A value in the unit of `axis`. One that is not a number leaves its cell empty. */
export function cellOf(value: number, { factor = 1 }: Axis): Cell {
  return Number.isFinite(value) ? value * factor : undefined;
}

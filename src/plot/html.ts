import type { Cell } from "../io/csv.js";
import type { Axis } from "./axis.js";

/** Markup that is safe to put in a page. Plain strings never are: `html` escapes them. */
export class Html {
  readonly markup: string;
  /** The figures within the markup, in order. */
  readonly figures: Figure[];

  constructor(markup: string, figures: Figure[] = []) {
    this.markup = markup;
    this.figures = figures;
  }
}

/** The changes to a figure that its reader asks for. Sizes are the chart's, in the SVG's units. */
export interface View extends Partial<Record<AxisName, Pick<Axis, "log" | "limits">>> {
  width?: number;
  height?: number;
}

export type AxisName = "x" | "y" | "colour";

/** A figure that can be drawn again in another view. */
export interface Figure {
  title: string;
  /** The heading under which it stands. */
  section?: string;
  /** The axes that a view may change. */
  axes: AxisName[];
  /** Its charts and its legend. */
  draw(view: View): Content;
  /** All its data, in the units of its axes, with the header first. */
  rows?(): Iterable<Cell[]>;
}

/** What a template may hold. `undefined` and `false` stand for nothing. */
export type Content = Html | string | number | undefined | false | Content[];

function escapeText(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function markupOf(content: Content): string {
  if (content === undefined || content === false) return "";
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join("");
  return escapeText(String(content));
}

export function figuresIn(content: Content): Figure[] {
  if (content instanceof Html) return content.figures;
  return Array.isArray(content) ? content.flatMap(figuresIn) : [];
}

/** A template whose values stay text, in elements and in quoted attributes, unless they are Html. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.map((part, i) => part + markupOf(values[i])).join(""), figuresIn(values));
}

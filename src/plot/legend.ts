import { type Html, html } from "./html.js";

const COLOURS = 8;
export const DASHES = "5 4";

export interface Key {
  label?: string;
  colour: string;
  dashed?: boolean;
  /** Draws a dot in place of a line. */
  dot?: boolean;
  /** Draws a patch of this opacity in place of a line. */
  opacity?: number;
}

/** One of the colours that the style sheet sets for light and dark pages. */
export function seriesColour(index: number): string {
  return `var(--series-${index % COLOURS})`;
}

function legendItem({ label, colour, dashed, dot, opacity }: Key): Html {
  const stroke = html`<path
    d="M0 5H20"
    stroke="${colour}"
    stroke-width="${opacity === undefined ? 2 : 10}"
    stroke-opacity="${opacity ?? 1}"
    stroke-dasharray="${dashed ? DASHES : "none"}"
  />`;
  const swatch = dot ? html`<circle cx="14" cy="5" r="3.5" fill="${colour}" />` : stroke;
  return html`<li><svg width="20" height="10" aria-hidden="true">${swatch}</svg>${label}</li>`;
}

/** Lists the keys that have a label. */
export function legend(keys: Key[]): Html | undefined {
  const items = keys.filter((key) => key.label !== undefined).map(legendItem);
  if (items.length === 0) return undefined;
  return html`<ul class="legend">
    ${items}
  </ul>`;
}

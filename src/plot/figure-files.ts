// The figures of a report as files, for `ionwave plot`.
import { figureDocument } from "#document";
import { InputError, show } from "../errors.js";
import { suggest } from "../suggest.js";
import { type Figure, html, type View } from "./html.js";
import { fileNameOf, PADDING, type Standalone, standaloneOf } from "./standalone.js";

/** A chart with less height than this has no room for its ticks. */
const LEAST_CHART_HEIGHT = 120;

/** Names for figures, from their titles. Those that share a title take their section's name too. */
export function namedFigures(figures: Figure[]): Map<string, Figure> {
  const named = new Map<string, Figure>();
  const names = figures.map(({ title }) => fileNameOf(title));
  figures.forEach((figure, i) => {
    const { section = "" } = figures[names.indexOf(names[i])];
    const isEcho = figure.section !== undefined && figure.section !== section;
    const stem = isEcho
      ? `${fileNameOf(figure.section ?? "").split("-")[0]}-${names[i]}`
      : names[i];
    let name = stem;
    for (let copy = 2; named.has(name); copy++) name = `${stem}-${copy}`;
    named.set(name, figure);
  });
  return named;
}

/** The figure that has this name or number, or the only one whose name begins so. */
export function figureNamed(figures: Map<string, Figure>, wanted: string): [string, Figure] {
  const all = [...figures];
  const stem = fileNameOf(wanted);
  const begun = all.filter(([name]) => name.startsWith(stem));
  const numbered = /^\d+$/.test(wanted) ? all[Number(wanted) - 1] : undefined;
  const found = numbered ?? all.find(([name]) => name === wanted || name === stem);
  if (found) return found;
  if (begun.length === 1) return begun[0];
  const remedy =
    begun.length > 1
      ? `Choose from ${begun.map(([name]) => name).join(", ")}.`
      : suggest(stem, [...figures.keys()]);
  throw new InputError(`There is no figure ${show(wanted)}. ${remedy}`);
}

/** A figure as an SVG file. The view's size is that of the whole, with the title and the legend. */
export function drawStandalone(figure: Figure, view: View, title = figure.title): Standalone {
  const drawn = (size: View): [drawing: Standalone, chartHeight: number] => {
    const element = figureDocument().createElement("figure");
    const content = figure.draw({ ...view, ...size });
    element.innerHTML = html`<figcaption>${title}</figcaption>
      ${content}`.markup;
    return [standaloneOf(element), Number(element.querySelector(".chart")?.getAttribute("height"))];
  };
  const width = (view.width ?? 420 + 2 * PADDING) - 2 * PADDING;
  const [natural, chartHeight] = drawn({ width, height: undefined });
  if (view.height === undefined) return natural;
  const rest = natural.height - chartHeight;
  if (view.height - rest >= LEAST_CHART_HEIGHT)
    return drawn({ width, height: view.height - rest })[0];
  throw new InputError(
    `A height of ${Math.round(view.height)} pixels leaves no room for the chart: ` +
      `use ${Math.ceil(rest + LEAST_CHART_HEIGHT)} or more.`,
  );
}

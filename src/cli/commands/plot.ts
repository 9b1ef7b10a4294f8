import { stat } from "node:fs/promises";
import { dirname, extname, join, resolve } from "node:path";
import { badValue, InputError, show } from "../../errors.js";
import { csvRowPieces } from "../../io/csv.js";
import { type Content, readBytes, writeFileAtomic } from "../../io/disk.js";
import { headOf } from "../../io/ownership.js";
import { readResult } from "../../io/read-result.js";
import { JSON_FILE } from "../../io/result-binary.js";
import { MAX_JSON_BYTES } from "../../io/stored-result.js";
import { drawStandalone, figureNamed, namedFigures } from "../../plot/figure-files.js";
import type { AxisName, Figure, View } from "../../plot/html.js";
import { figuresOf, reportOf } from "../../plot/report.js";
import { storedReproduction } from "../../reproduce/report.js";
import type { AnyResult } from "../../study/result-json.js";
import { missingCharacter, PIXELS_PER_INCH, pngOf } from "../raster.js";
import { columns, print, printNote } from "../terminal.js";

const FORMATS = ["svg", "png", "csv"] as const;
type Format = (typeof FORMATS)[number];

export interface PlotFlags {
  format?: Format;
  out?: string;
  all?: boolean;
  size?: string;
  dpi?: number;
  log?: string[];
  linear?: string[];
  xlim?: string;
  ylim?: string;
  clim?: string;
  title?: string;
  json?: boolean;
}

const LIMIT_FLAGS = { x: "xlim", y: "ylim", colour: "clim" } as const;
const AXES = Object.keys(LIMIT_FLAGS) as AxisName[];
const INCH = PIXELS_PER_INCH;
const PIXELS_PER = { px: 1, in: INCH, cm: INCH / 2.54, mm: INCH / 25.4, pt: INCH / 72 };
const [LEAST_SIDE, MOST_SIDE] = [160, 4000];
const DOTS_PER_INCH = 300;

function sizeOf(text: string): Pick<View, "width" | "height"> & { inPixels: boolean } {
  const pattern = /^([\d.]+)(px|in|cm|mm|pt)?(?:[x×]([\d.]+)(px|in|cm|mm|pt)?)?$/;
  const [, width, first, height, last] = pattern.exec(text.toLowerCase().replaceAll(" ", "")) ?? [];
  const units = [first ?? last ?? "px", last ?? first ?? "px"] as (keyof typeof PIXELS_PER)[];
  const sides = (height ? [width, height] : [width]).map(
    (side, i) => Number(side) * PIXELS_PER[units[i]],
  );
  if (sides.every((side) => side >= LEAST_SIDE && side <= MOST_SIDE)) {
    return { width: sides[0], height: sides.at(1), inPixels: units[0] === "px" };
  }
  throw badValue(
    "--size",
    text,
    `use a form such as 800x500, 12x8cm or 3.4in, with sides of ${LEAST_SIDE} to ${MOST_SIDE} ` +
      "pixels (4.3 to 105 cm).",
  );
}

function limitsOf(flag: string, text: string): [number?, number?] {
  const ends = text.split(/[:,]/).map((end) => (end.trim() === "" ? undefined : Number(end)));
  const given = ends.filter((end) => end !== undefined);
  if (ends.length === 2 && given.length > 0 && given.every((end) => Math.abs(end) < 1e200)) {
    return [ends[0], ends[1]];
  }
  throw badValue(`--${flag}`, text, "use LOW:HIGH in the axis's unit, such as 0:0.5 or 1e-3:.");
}

function axesOf(flag: string, lists: string[] = []): AxisName[] {
  return lists
    .flatMap((list) => list.replace("color", "colour").replace("xy", "x,y").split(","))
    .map((text) => {
      const axis = AXES.find((name) => name === text);
      if (axis) return axis;
      throw badValue(`--${flag}`, text, "use x, y or colour.");
    });
}

function viewOf(flags: PlotFlags): View {
  const view: View = {};
  if (flags.size !== undefined) ({ width: view.width, height: view.height } = sizeOf(flags.size));
  for (const axis of axesOf("linear", flags.linear)) view[axis] = { log: false };
  for (const axis of axesOf("log", flags.log)) {
    if (view[axis]?.log === false)
      throw new InputError(`Give ${axis} to --log or to --linear, not to both.`);
    view[axis] = { log: true };
  }
  for (const axis of AXES) {
    const text = flags[LIMIT_FLAGS[axis]];
    if (text !== undefined)
      view[axis] = { ...view[axis], limits: limitsOf(LIMIT_FLAGS[axis], text) };
  }
  return view;
}

function formatOf({ format, out = "", all }: PlotFlags): Format {
  const ending = all ? "" : extname(out).slice(1).toLowerCase();
  const named = FORMATS.find((name) => name === ending);
  if (ending === "" || (named && (format ?? named) === named)) return format ?? named ?? "svg";
  throw badValue("--out", out, `end its name in .${format ?? "svg, .png or .csv"}.`);
}

async function readFigures(path: string): Promise<Map<string, Figure>> {
  try {
    return namedFigures(figuresOf(reportOf(await readResult<AnyResult>(path))));
  } catch (error) {
    const reproduction = storedReproduction(await readBytes(path, MAX_JSON_BYTES));
    if (!reproduction) throw error;
    return namedFigures(figuresOf(reproduction));
  }
}

async function contentOf(figure: Figure, view: View, flags: PlotFlags): Promise<Content> {
  const format = formatOf(flags);
  if (format === "csv") {
    if (figure.rows) return csvRowPieces(figure.rows());
    throw new InputError(`${show(figure.title)} has no data to write: use --format svg or png.`);
  }
  const fixed = AXES.find((axis) => view[axis] && !figure.axes.includes(axis));
  if (fixed) {
    throw new InputError(`${show(figure.title)} has no ${fixed} axis that can be changed.`);
  }
  const drawing = drawStandalone(figure, view, flags.title);
  if (format === "svg") return drawing.svg;
  const missing = missingCharacter(drawing);
  if (missing) printNote(`The PNG's font lacks ${show(missing)}: use --format svg to keep it.`);
  const inPixels = flags.size !== undefined && sizeOf(flags.size).inPixels;
  return pngOf(drawing, flags.dpi ?? (inPixels ? PIXELS_PER_INCH : DOTS_PER_INCH));
}

/** A figure's name may be that of the user's own data, as density.csv often is. */
async function checkReplaceable(file: string, figure: Figure): Promise<void> {
  const head = await headOf(file).catch(() => undefined);
  if (!head || !figure.rows) return;
  const [header] = figure.rows();
  const line = [...csvRowPieces([header])].join("");
  if (head.startsWith(line)) return;
  throw new InputError(
    `${file} holds another table, so nothing was written: move it, or choose another folder with --out.`,
  );
}

function list(figures: Map<string, Figure>, { json, ...others }: PlotFlags): void {
  const entries = Array.from(figures, ([name, { title, section }]) => ({ name, title, section }));
  if (json) return print([JSON.stringify(entries)]);
  const rows = entries.map(({ name, title }, i) => [String(i + 1), name, title]);
  const hint = "Write one with: ionwave plot DIR FIGURE --format svg|png|csv, or all with --all";
  print([...columns(rows, ""), "", hint]);
  if (Object.keys(others).length > 0) printNote("No figure was named, so none was written.");
}

/** `ionwave plot`. */
export async function plot(
  source: string,
  wanted: string | undefined,
  flags: PlotFlags,
): Promise<void> {
  const [view, format] = [viewOf(flags), formatOf(flags)];
  if (flags.all && wanted !== undefined)
    throw new InputError("Name a figure or give --all, not both.");
  const isFolder = async (path: string): Promise<boolean> =>
    (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
  const path = (await isFolder(source)) ? join(source, JSON_FILE) : source;
  const figures = await readFigures(path);
  if (wanted === undefined && !flags.all) return list(figures, flags);

  const { out = join(dirname(path), "figures", "/") } = flags;
  const isFile = !flags.all && !/[/\\]$/.test(out) && !(await isFolder(out));
  const files = (wanted === undefined ? [...figures] : [figureNamed(figures, wanted)])
    .filter(([, figure]) => !flags.all || format !== "csv" || figure.rows !== undefined)
    .map(([name, figure]) => ({
      figure,
      file: resolve(isFile ? out : join(out, `${name}.${format}`)),
    }));
  if (format === "csv" && flags.out !== undefined && !isFile)
    for (const { file, figure } of files) await checkReplaceable(file, figure);
  for (const { file, figure } of files)
    await writeFileAtomic(file, await contentOf(figure, view, flags));
  const written = files.map(({ file }) => file);
  print(flags.json ? [JSON.stringify(written)] : written);
}

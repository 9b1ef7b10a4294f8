// What the label of a column says: a name, and perhaps a unit, in the ways that people write them.
import { type Unit, unitNamed } from "../units/symbols.js";

/** The units of a profile's columns, in the spelling that `plainUnit` gives them. */
const UNITS = new Map(
  [
    "km m dm cm mm um nm in s ms us ns ps fs m^-3 cm^-3 mm^-3 um^-3",
    "km/s m/s cm/s mm/s cm/us mm/us um/ns MeV keV eV meV K kV V mV kV/m V/m mV/m kV/cm V/cm V/mm",
  ]
    .flatMap((line) => line.split(" "))
    .map((symbol) => [symbol, unitNamed(symbol)]),
);

const SPELLED_OUT: [RegExp, string][] = [
  [/\bmicrons?\b|\bmicromet(?:er|re)s?\b/gi, "um"],
  [/\bmillimet(?:er|re)s?\b/gi, "mm"],
  [/\bcentimet(?:er|re)s?\b/gi, "cm"],
  [/\bkilomet(?:er|re)s?\b/gi, "km"],
  [/\bmet(?:er|re)s?\b/gi, "m"],
  [/\binch(?:es)?\b/gi, "in"],
  [/\bkelvins?\b/gi, "K"],
  [/\bvolts?\b/gi, "V"],
  [/\bsec(?:onds?)?\b/gi, "s"],
  [/\bcc\b/gi, "cm^3"],
  [/\bper\b/gi, "/"],
];
const MULTIPLIER =
  /^[x×*]? ?(?:(\d+(?:\.\d+)?) ?[x×*] ?(?=10))?(?:10\^?([+-]?\d+)|(\d+(?:\.\d+)?(?:e[+-]?\d+)?))[ _*·]*/i;
const DIMENSIONLESS =
  /^(?:|-+|1|a\.? ?u\.?|arb\b.*|norm.*|rel(?:\.|ative).*|(?:dimension|unit)less|non-?dim.*)$/i;
/** COMSOL ends a label with the solution that it comes from: "plas.ne (1/m^3) @ t=1E-6". */
const SOLUTION = /@.*/s;
const BRACKETED = /^(.*?)\s*(?:\/\s*)?(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^[\]]*)\])$/;
const POWER_OF_TEN = /10(?:\^|\*\*|[⁻⁰¹²³⁴-⁹])|(?<![\w.])x?\d+e[+-]?\d/i;
export const LONGEST_LABEL = 200;

/** Without the markup of TeX and Origin, and with ASCII for superscripts, minus and micro. */
export function plainUnit(text: string): string {
  const plain = text
    .replace(/[⁻⁺⁰¹²³⁴-⁹]+/g, "^$&")
    .normalize("NFKC")
    .replace(/\\\+\(([^)]*)\)/g, "^$1")
    .replace(/(?:μ|\\mu|\\g\(m\))[\s$]*/g, "u")
    .replace(/\\times|\\cdot/g, "*")
    .replace(/\\(?:mathrm|rm|text)|[${}()[\]]/g, "")
    .replace(/[−–]/g, "-")
    .replaceAll("**", "^");
  return SPELLED_OUT.reduce((result, [word, symbol]) => result.replace(word, symbol), plain).trim();
}

/** Old programs write every label in capitals, and databases in small letters. */
function profileUnit(symbol: string): Unit | undefined {
  const exact = UNITS.get(symbol);
  if (exact) return exact;
  const alike = [...UNITS].filter(([known]) =>
    [known.toUpperCase(), known.toLowerCase()].includes(symbol),
  );
  return alike.length === 1 ? alike[0][1] : undefined;
}

/** The unit that text such as "mm", "1/m^3", "m s-1" or "10¹⁶ m⁻³" stands for. */
export function unitOf(text: string): Unit | undefined {
  return unitAmong(text, profileUnit);
}

/** As `unitOf`, for the symbols that `unitWithSymbol` knows. */
export function unitAmong(text: string, unitWithSymbol: typeof profileUnit): Unit | undefined {
  if (text.length > LONGEST_LABEL) return undefined;
  const plain = plainUnit(text).replace(/^(?:in|units of) /, "");
  // Only a power is read from "10…": "100 mm" is a hundred millimetres.
  const [prefix = "", digits = "1", power, whole] = MULTIPLIER.exec(plain) ?? [];
  const isPower =
    power !== undefined && /10(?:[\^+-]|\d\d)/.test(prefix) && !/^10+\W*$/.test(prefix);
  const multiplier = isPower
    ? Number(`${digits}e${power}`)
    : Number(whole ?? (parseFloat(prefix) || 1));
  const symbol = plain
    .slice(prefix.length)
    .replace(
      /^(?:(?:#|particles|ions)? ?\/ ?([a-z]+)\^?3|([a-z]+)[ _]?\^?(?:-|[_.]{0,2})3)$/i,
      "$1$2^-3",
    )
    .replace(/^([a-z]+)[ .*·]+([a-z]+)\^?-1$/i, "$1/$2")
    .replace(/^([a-z]+)(?: ?\/ ?|_(?:per_)?)([a-z]+)$/i, "$1/$2");
  const unit = unitWithSymbol(symbol);
  const factor = multiplier * (unit?.factor ?? NaN);
  return unit && factor > 0 && factor < Infinity ? { kind: unit.kind, factor } : undefined;
}

export function isDimensionless(unit: string): boolean {
  return DIMENSIONLESS.test(unit.replace(/^[([]|[)\]]$/g, "").trim());
}

/** Whether text that is no known unit has one in it, as "m^-2 s^-1" has, or a power of ten. */
export function mentionsUnit(text: string): boolean {
  const symbols = [...UNITS.keys()].map((symbol) => symbol.toLowerCase());
  const words = plainUnit(text)
    .toLowerCase()
    .split(/[^a-z]+/);
  const hasSymbol = words.some((word) => word !== "in" && symbols.includes(word));
  return hasSymbol || /^(?:°|deg)/.test(text) || POWER_OF_TEN.test(text);
}

export interface Label {
  name: string;
  unit?: string;
}

/** A unit without brackets: "x_mm", "x / mm", "x in mm", or R's "x..mm." for "x (mm)". */
function withLooseUnit(label: string): Label {
  for (const { 0: gap, index } of label.matchAll(/\s+in\s+|_in_|[\s,/_.<-]+/g)) {
    const name = label.slice(0, index);
    const unit = label.slice(index + gap.length).replace(/[._>]$/, "");
    if (name === "" || !unitOf(unit)) continue;
    // A subscript is not a unit: v_s, n_in, n_K.
    const subscript =
      /^[_.-]$/.test(gap) &&
      (/^(?:s|in)$/i.test(unit) ||
        (/^k$/i.test(unit) && !/^t|temp/i.test(name)) ||
        (/^v$/i.test(unit) && !/^[tuv]|phi|pot/i.test(name)));
    if (!subscript) return { name, unit };
  }
  return { name: label };
}

export function parseLabel(cell: string): Label {
  if (cell.length > LONGEST_LABEL) return { name: cell };
  // Users of gnuplot number their columns: "2:density".
  const label = cell
    .replace(SOLUTION, "")
    .trim()
    .replace(/^(?:\d+[:)]|\(\d+\)|\[\d+\])\s*(?=\p{L})/u, "");
  const [, name, round, square] = BRACKETED.exec(label) ?? [];
  if (name === undefined) {
    const inside = /[([]([^()[\]]*)[)\]]/.exec(label)?.[1] ?? "";
    const loose = withLooseUnit(label);
    return loose.unit === undefined && unitOf(inside) ? { name: label, unit: inside } : loose;
  }
  const unit = (round ?? square).trim();
  // In "n × 1e16 (m^-3)" the power may multiply the unit or the quantity, so no unit is known.
  if (POWER_OF_TEN.test(name)) return { name, unit: label };
  // The brackets may hold an argument or a remark, after the unit: "x_mm (probe)".
  const inner = name === "" || unitOf(unit) ? undefined : parseLabel(name);
  if (inner?.unit !== undefined && unitOf(inner.unit)) return inner;
  return /^[xyzr](?:,\s*t)?$/.test(unit) ? { name } : { name, unit };
}

function plainName(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s/g, "");
}

/** The columns called `name`: exactly, or ignoring case and spaces, or also a unit. */
export function columnsNamed(labels: string[], name: string): number[] {
  const plain = plainName(name);
  const tests: ((label: string) => boolean)[] = [
    (label) => label === name,
    (label) => plainName(label) === plain,
    (label) => plainName(label).replace(/^'(?=[=+\-@])/, "") === plain,
    (label) => plainName(label.replace(SOLUTION, "")) === plain,
    (label) => plainName(parseLabel(label).name) === plain,
  ];
  for (const test of tests) {
    const columns = labels.flatMap((label, at) => (test(label) ? [at] : []));
    if (columns.length > 0) return columns;
  }
  return [];
}

const POSITION =
  /^(?:(?:axial|radial|probe)?(?:[xzr]?pos(?:ition)?[xzr]?|dist(?:ance)?|[xyzr]?coord(?:inate)?)(?:(?:from|along|to).+)?|[xzr]|radius|depth|height|arclength)$/;
const COUNTER = /^(?:|#|i|j|k|id|idx|index|row|no|nr|unnamed:?\d+|rownames?|cell|node|point)$/;

function bareName(label: string): string {
  return plainName(parseLabel(label).name).replace(/[-_.]/g, "");
}

/** Whether a label is one of the usual names for a place along a line. */
export function namesPosition(label: string): boolean {
  return POSITION.test(bareName(label));
}

/** Whether a label is one that the numbers of the rows usually have. */
export function namesCounter(label: string): boolean {
  return COUNTER.test(bareName(label));
}

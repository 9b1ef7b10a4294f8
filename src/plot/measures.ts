import { columnsOf } from "../run/diagnostics/diagnostics.js";
import type { Diagnostic } from "../run/diagnostics/diagnostic.js";
import type { Scales } from "../scenario/units.js";
import { digitsToTellApart, formatNumber } from "./format.js";

/** How a dimensionless value is shown: multiplied by `factor`, it is in `unit`. */
export interface Measure {
  label: string;
  unit: string;
  factor: number;
}

type Kind = Exclude<keyof Scales, "debyeLength">;

const KINDS: Record<Kind, { name: string; symbol: string; natural: string; si: string }> = {
  length: { name: "length", symbol: "x", natural: "L", si: "m" },
  time: { name: "time", symbol: "t", natural: "L/cₛ", si: "s" },
  density: { name: "density", symbol: "n", natural: "n₀", si: "m⁻³" },
  velocity: { name: "velocity", symbol: "u", natural: "cₛ", si: "m/s" },
  potential: { name: "potential", symbol: "φ", natural: "Tₑ/e", si: "V" },
  temperature: { name: "temperature", symbol: "Tᵢ", natural: "Tₑ", si: "eV" },
  electricField: { name: "electric field", symbol: "E", natural: "Tₑ/eL", si: "V/m" },
};
/** The kinds whose units a reader is told. */
export const UNIT_KINDS = ["length", "time", "density", "velocity", "potential", "temperature"];
const PREFIXES = ["p", "n", "µ", "m", "", "k", "M", "G"];
const POWERS = ["", "", "²", "³"];

/** Splits `velocityX` into `velocity` and `x`. */
function partsOf(field: string): { kind: Kind; component: string } {
  const component = /[XYZ]$/.exec(field)?.[0] ?? "";
  const kind = field.slice(0, field.length - component.length) as Kind;
  return { kind, component: component.toLowerCase() };
}

/** The SI prefix suits a dimensionless value of about `size`. */
function unitOf(kind: Kind, scales?: Scales, size = 1): Omit<Measure, "label"> {
  const { natural, si } = KINDS[kind];
  if (!scales) return { unit: natural, factor: 1 };
  // A prefix on m⁻³ would be cubed with the metre.
  const thousands = kind === "density" ? 0 : Math.floor(Math.log10(size * scales[kind]) / 3 + 1e-9);
  const prefix = PREFIXES[PREFIXES.indexOf("") + thousands] as string | undefined;
  if (prefix === undefined) return { unit: si, factor: scales[kind] };
  return { unit: prefix + si, factor: scales[kind] / 1000 ** thousands };
}

/** What takes a value under `own` to a number in the unit of `shown`, whose SI prefix may differ. */
export function factorInto(own: Measure, shown: Measure): number {
  for (const [i, mine] of PREFIXES.entries()) {
    if (!own.unit.startsWith(mine)) continue;
    const j = PREFIXES.findIndex((prefix) => prefix + own.unit.slice(mine.length) === shown.unit);
    if (j >= 0) return own.factor * 1000 ** (i - j);
  }
  return own.factor;
}

/** A field's name in prose: "density", "velocity along x". */
export function nameOf(field: string): string {
  const { kind, component } = partsOf(field);
  return KINDS[kind].name + (component ? ` along ${component}` : "");
}

export function titleOf(field: string): string {
  const name = nameOf(field);
  return name[0].toUpperCase() + name.slice(1);
}

export function isSigned(field: string): boolean {
  return ["velocity", "electricField"].includes(partsOf(field).kind);
}

/** The measure of a field or of `time`: SI where there are scales, else the model's own units. */
export function measureOf(field: string, scales?: Scales): Measure {
  const { kind, component } = partsOf(field);
  return {
    label: component ? nameOf(field) : `${nameOf(field)} ${KINDS[kind].symbol}`,
    ...unitOf(kind, scales),
  };
}

export function positionMeasure(axis: string, scales?: Scales): Measure {
  return { label: `position ${axis}`, ...unitOf("length", scales) };
}

/** The measure of a field's integral over a domain of `dimension` axes. */
export function integralMeasure(of: Measure, dimension: number, scales?: Scales): Measure {
  return {
    label: `integral of ${of.label}`,
    unit: `${of.unit} ${scales ? "m" : "L"}${POWERS[dimension]}`,
    factor: of.factor * (scales?.length ?? 1) ** dimension,
  };
}

/** Energy in the domain, per unit of the axes that it lacks. */
export function energyMeasure(dimension: number, scales?: Scales): Measure {
  if (!scales) return { label: "energy", unit: `n₀TₑL${POWERS[dimension]}`, factor: 1 };
  return {
    label: "energy",
    unit: dimension === 3 ? "eV" : `eV/m${POWERS[3 - dimension]}`,
    factor: scales.density * scales.temperature * scales.length ** dimension,
  };
}

export function diagnosticMeasure(
  { symbol, unit, integral }: Diagnostic,
  dimension: number,
  scales?: Scales,
): Measure {
  if (unit === "energy") return { ...energyMeasure(dimension, scales), label: symbol };
  const flux = {
    unit: scales ? "m⁻² s⁻¹" : "n₀cₛ",
    factor: scales ? scales.density * scales.velocity : 1,
  };
  const own = { label: symbol, ...(unit === "flux" ? flux : unitOf(unit, scales)) };
  return integral ? { ...integralMeasure(own, dimension, scales), label: symbol } : own;
}

/** The measure of a field, of the energy or of a diagnostic. */
export function outputMeasure(name: string, dimension: number, scales?: Scales): Measure {
  if (name === "energy") return energyMeasure(dimension, scales);
  const column = columnsOf(dimension).find((each) => each.name === name);
  return column ? diagnosticMeasure(column.diagnostic, dimension, scales) : measureOf(name, scales);
}

/** The measure of f(x, v): density per unit of velocity. */
export function distributionMeasure(scales?: Scales): Measure {
  const label = "distribution f";
  if (!scales) return { label, unit: "n₀/cₛ", factor: 1 };
  return { label, unit: "s m⁻⁴", factor: scales.density / scales.velocity };
}

/** A value in prose, with its unit if that is SI. */
export function formatValue(value: number, kind: string, scales?: Scales, digits = 4): string {
  const { unit, factor } = unitOf(partsOf(kind).kind, scales, Math.abs(value) || 1);
  return formatNumber(value * factor, digits) + (scales ? ` ${unit}` : "");
}

export function formatTime(time: number, scales?: Scales, digits = 4): string {
  return `t = ${formatValue(time, "time", scales, digits)}`;
}

/** Labels for a list of times, with the digits that tell them apart. */
export function timeLabels(times: number[], scales?: Scales): string[] {
  const digits = digitsToTellApart(times.map((time) => time * (scales?.time ?? 1)));
  return times.map((time) => formatTime(time, scales, digits));
}

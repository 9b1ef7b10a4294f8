import { columnsOf } from "../run/diagnostics/diagnostics.js";
import type { Diagnostic } from "../run/diagnostics/diagnostic.js";
import type { Scenario } from "../scenario/types.js";
import type { Scales } from "../scenario/units.js";
import { type Kind, kindOfOutput, scaleOf } from "../scenario/units/kinds.js";
import { displayUnitOf, factorTo } from "../scenario/units/parameters.js";
import { digitsToTellApart, formatNumber } from "./format.js";

/** How a dimensionless value is shown: multiplied by `factor`, it is in `unit`. */
export interface Measure {
  label: string;
  unit: string;
  factor: number;
}

/** By kind: its name, its symbol, the model's unit, and the SI unit as it is printed. */
const KINDS: Record<Kind, [name: string, symbol: string, natural: string, si: string]> = {
  number: ["number", "", "", ""],
  angle: ["angle", "θ", "rad", "rad"],
  length: ["length", "x", "L", "m"],
  wavenumber: ["wavenumber", "k", "1/L", "m⁻¹"],
  time: ["time", "t", "L/cₛ", "s"],
  // Not Hz, which would be wrong for an angular frequency.
  frequency: ["frequency", "ν", "cₛ/L", "s⁻¹"],
  density: ["density", "n", "n₀", "m⁻³"],
  velocity: ["velocity", "u", "cₛ", "m/s"],
  rate: ["rate", "S", "n₀cₛ/L", "m⁻³ s⁻¹"],
  rateCoefficient: ["rate coefficient", "k", "cₛ/n₀L", "m³/s"],
  flux: ["flux", "Γ", "n₀cₛ", "m⁻² s⁻¹"],
  potential: ["potential", "φ", "Tₑ/e", "V"],
  temperature: ["temperature", "Tᵢ", "Tₑ", "eV"],
  electricField: ["electric field", "E", "Tₑ/eL", "V/m"],
  magneticField: ["magnetic field", "B", "mᵢcₛ/eL", "T"],
  pressure: ["pressure", "p", "n₀Tₑ", "Pa"],
  area: ["cross section", "σ", "1/n₀L", "m²"],
  mass: ["mass", "m", "mᵢ", "u"],
  capacitance: ["capacitance", "C", "e²n₀L/Tₑ", "F/m²"],
  capacitor: ["capacitance", "C", "e²/Tₑ", "F"],
};
/** Outputs that are not called after their kind. */
const OUTPUTS: Record<string, [name: string, symbol: string]> = {
  electronDensity: ["electron density", "nₑ"],
  ionFlux: ["ion flux", "Γᵢ"],
  electronFlux: ["electron flux", "Γₑ"],
  meanEnergy: ["mean energy", "⟨E⟩"],
  energySpread: ["energy spread", "ΔE"],
  meanAngle: ["mean angle", "⟨θ⟩"],
};
/** The kinds whose units a reader is told. */
export const UNIT_KINDS = ["length", "time", "density", "velocity", "potential", "temperature"];
const PREFIXES = ["p", "n", "µ", "m", "", "k", "M", "G"];
const DEGREES = { unit: "°", factor: 1 };
const POWERS = ["", "", "²", "³"];

/** Splits `velocityX` into `velocity` and `x`. Any kind counts as a field of its own name. */
function partsOf(field: string): { kind: Kind; name: string; symbol: string; component: string } {
  const component = /[XYZ]$/.exec(field)?.[0] ?? "";
  const whole = field.slice(0, field.length - component.length);
  const kind = Object.hasOwn(KINDS, whole) ? (whole as Kind) : (kindOfOutput(whole) ?? "number");
  const [name, symbol] = OUTPUTS[whole] ?? KINDS[kind];
  return { kind, name, symbol, component: component.toLowerCase() };
}

/** The SI prefix suits a dimensionless value of about `size`. */
function unitOf(kind: Kind, scales?: Scales, size?: number): Omit<Measure, "label"> {
  const [, , natural, si] = KINDS[kind];
  if (!scales) return { unit: natural, factor: 1 };
  const factor = scaleOf(kind, scales);
  // Potentials and energies are mostly several times Tₑ, which may be a little below 1 eV.
  const isNearVolt = ["potential", "temperature"].includes(kind) && factor >= 0.05 && factor < 1;
  // A prefix on m⁻³ would be cubed with the metre.
  const takesPrefix = /^(?:m|s|V|eV|T|Pa|F)(?:\/|$)/.test(si) && !(isNearVolt && !size);
  const thousands = takesPrefix ? Math.floor(Math.log10((size ?? 1) * factor) / 3 + 1e-9) : 0;
  const prefix = PREFIXES[PREFIXES.indexOf("") + thousands] as string | undefined;
  if (prefix === undefined) return { unit: si, factor };
  return { unit: prefix + si, factor: factor / 1000 ** thousands };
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
  const { name, component } = partsOf(field);
  return name + (component ? ` along ${component}` : "");
}

export function titleOf(field: string): string {
  const name = nameOf(field);
  return name[0].toUpperCase() + name.slice(1);
}

export function isSigned(field: string): boolean {
  return ["velocity", "electricField"].includes(partsOf(field).kind);
}

/**
 * The measure of a field, of a value at a wall, or of a kind such as `time`: SI where there are
 * scales, else the model's own units.
 */
export function measureOf(field: string, scales?: Scales): Measure {
  const { kind, name, symbol, component } = partsOf(field);
  const label = component ? nameOf(field) : `${name} ${symbol}`;
  return { label, ...(field === "meanAngle" ? DEGREES : unitOf(kind, scales)) };
}

/** The measure of a value at a wall, or of the `energy` or `angle` of the ions that reach it. */
export function wallMeasure(name: string, scales?: Scales): Measure {
  if (name === "energy") return { label: "impact energy E", ...unitOf("temperature", scales) };
  if (name === "angle") return { label: "angle from the normal θ", ...DEGREES };
  return measureOf(name, scales);
}

/** A constant or a parameter is shown in the unit that it was written in, if any. */
export function parameterMeasure(name: string, scenario: Scenario): Measure {
  const unit = displayUnitOf(name, scenario);
  if (!unit || !scenario.plasma) return { label: name, unit: "", factor: 1 };
  return { label: name, unit, factor: factorTo(unit, scenario.plasma) };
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
  const own = { label: symbol, ...unitOf(unit, scales) };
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
  if (kind === "meanAngle") return `${formatNumber(value, digits)}°`;
  const { unit, factor } = unitOf(partsOf(kind).kind, scales, Math.abs(value) || undefined);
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

// Turns values and formulas with units into dimensionless ones.
import { badValue, messageOf } from "../../errors.js";
import { numberOf } from "../constant.js";
import { FUNCTIONS, INTERNAL_NAME, parseExpression, plainText, type Scope } from "../formula.js";
import type { Formula, Plasma } from "../types.js";
import { scalesOf } from "../units.js";
import { describe, fits, isPure, kindWith, readingsOf } from "./dimensions.js";
import { type Dimension, type Kind, KINDS, scaleOf } from "./kinds.js";
import { type Literal, literalsIn, unitNamed } from "./symbols.js";

/** What the names in a scenario's formulas are. */
export interface Names {
  constants: Record<string, number>;
  /** Coordinates and parameters. */
  variables: string[];
  profiles: string[];
  /** Of the constants and parameters that were given with units. */
  dimensions: Map<string, Dimension>;
}

export interface Converted {
  formula: Formula;
  /** If it has one, other than that of a pure number. */
  dimension?: Dimension;
  /** That of its first value of its own kind, or else the kind's in SI. */
  unit?: string;
}

const NO_NAMES: Names = { constants: {}, variables: [], profiles: [], dimensions: new Map() };
const NO_SCOPE: Scope = { constants: {}, variables: [], profiles: [], unavailable: [] };
const BUILT_IN: Record<string, Kind> = {
  x: "length",
  y: "length",
  z: "length",
  t: "time",
  endTime: "time",
  ne: "density",
};
/** A number with the spaces after it, or a word. */
const TOKEN = /[\d.]+(?:[eE][-+]?\d+)?\s*|([\p{L}°_][\p{L}\d_]*)/gu;
const placeholder = (index: number): string => `${INTERNAL_NAME}${index}`;

function replaced(text: string, literals: Literal[], by: (index: number) => string): string {
  const from = (i: number): number => literals[i - 1]?.end ?? 0;
  const parts = literals.map(({ start }, i) => text.slice(from(i), start) + by(i));
  return parts.join("") + text.slice(from(literals.length));
}

function wanted(kind: Kind): string {
  const { noun, example } = KINDS[kind];
  return kind === "number" ? `${noun}, without a unit` : `${noun}, such as "${example}"`;
}

/** A word after a number that is no name is meant as a unit, and so is a symbol on its own. */
function checkNoStrayUnit(text: string, names: Set<string>, kind: Kind | undefined): void {
  const known = [...FUNCTIONS, ...Object.keys(BUILT_IN), "pi", "e", "and", "or"];
  let numberEnd = -1;
  for (const { 0: token, 1: word, index } of text.matchAll(TOKEN)) {
    if (word === undefined) numberEnd = index + token.length;
    else if (names.has(word) || known.includes(word)) continue;
    else if (index === numberEnd && !word.startsWith(INTERNAL_NAME)) {
      const remedy = kind ? `Give ${wanted(kind)}.` : "Units are symbols, such as us, eV or mTorr.";
      throw new Error(`"${word}" is not a known unit. ${remedy}`);
    } else if (unitNamed(word)) {
      throw new Error(`"${word}" is not known here. A unit follows its number, as in 1 ${word}.`);
    }
  }
}

/** So that 1 cm of 5 is 0.2, where the quotient misses that by its last bit. */
function snapped(value: number): number {
  const short = Number(value.toPrecision(10));
  return Math.abs(short - value) <= 2 * Number.EPSILON * value ? short : value;
}

/** The dimension of a formula in which placeholders stand for the literals. */
function analyse(
  marked: string,
  literals: Literal[],
  names: Names,
  kind: Kind | undefined,
): Dimension | undefined {
  const variables = new Map<string, Dimension[]>();
  for (const [name, measured] of Object.entries(BUILT_IN)) {
    const isHidden = Object.hasOwn(names.constants, name) || names.profiles.includes(name);
    if (isHidden || (names.variables.includes(name) && measured !== "length")) continue;
    variables.set(name, [KINDS.number.dimension, KINDS[measured].dimension]);
  }
  for (const [name, dimension] of names.dimensions) variables.set(name, [dimension]);
  literals.forEach((one, i) => variables.set(placeholder(i), [KINDS[one.kind].dimension]));
  const scope = { ...names, variables: [...names.variables, ...variables.keys()], unavailable: [] };
  const expression = parseExpression(marked, scope);
  const readings = readingsOf(expression, variables);
  if (readings && kind && !fits(readings, KINDS[kind].dimension)) {
    throw new Error(`that is ${describe(readings)}. Give ${wanted(kind)}.`);
  }
  return readings?.find((one) => !isPure(one));
}

function unitFor(
  dimension: Dimension | undefined,
  literals: Literal[],
  text: string,
): string | undefined {
  // An angle has no dimension, and its sine is no angle.
  const kind = dimension ? kindWith(dimension) : text.includes("(") ? undefined : "angle";
  const written = literals.find((literal) => literal.kind === kind)?.unit;
  return written ?? (dimension && kind && KINDS[kind].si);
}

/**
 * A formula with each value that has a unit made dimensionless. It must be of `kind`, if that is
 * given. Text without units is returned as it is, unparsed.
 */
export function convertFormula(
  key: string,
  formula: string,
  kind: Kind | undefined,
  plasma: Plasma | undefined,
  names = NO_NAMES,
): Converted {
  const text = plainText(formula);
  const own = new Set([...Object.keys(names.constants), ...names.variables, ...names.profiles]);
  const literals = literalsIn(text, new Set([...own, ...Object.keys(BUILT_IN)]));
  const words = text.split(/[^\p{L}\d_]+/u);
  try {
    if (!plasma) {
      // In "2 s", a name of the scenario's more likely lacks its operator.
      const literal = literals.find(({ unit }) => !own.has(unit));
      if (!literal) return { formula };
      throw new Error(
        `the unit ${literal.unit} needs a [plasma] table, from which the scales follow. ` +
          "Add one, or give a dimensionless number.",
      );
    }
    const marked = replaced(text, literals, placeholder);
    checkNoStrayUnit(marked, own, kind);
    if (literals.length === 0 && !words.some((word) => names.dimensions.has(word))) {
      return { formula };
    }
    const dimension = analyse(marked, literals, names, kind);
    const scales = scalesOf(plasma);
    const plain = replaced(text, literals, (i) => {
      const { kind: measured, value } = literals[i];
      const scaled = value / (measured === "mass" ? plasma.ionMass : scaleOf(measured, scales));
      if (!Number.isFinite(scaled)) throw new Error("that is too large.");
      return String(snapped(scaled));
    });
    const unit = unitFor(dimension, literals, text);
    const isNumber = /^\s*[-+]?[\d.]+(?:e[-+]?\d+)?\s*$/.test(plain);
    return { formula: isNumber ? Number(plain) + 0 : plain, dimension, unit };
  } catch (error) {
    throw badValue(key, formula, messageOf(error));
  }
}

/**
 * The dimensionless value of a number, or of text such as "20 us" or "2*pi*1 MHz". A unit needs
 * `plasma`, and must be of `kind` if that is given. `key` is what an InputError names.
 */
export function valueWithUnit(
  key: string,
  value: Formula,
  kind: Kind | undefined,
  plasma: Plasma | undefined,
): number {
  if (typeof value === "number") return value;
  return numberOf(key, convertFormula(key, value, kind, plasma).formula, NO_SCOPE);
}

/** A member of [plasma] itself, in the unit of its kind. */
export function physicalValue(key: string, formula: string, kind: Kind): number {
  const text = plainText(formula);
  const literals = literalsIn(text, new Set());
  const other = literals.find((literal) => literal.kind !== kind);
  if (other || literals.length !== 1) {
    const found = other ? `that is ${KINDS[other.kind].noun}. Give` : "give";
    throw badValue(key, formula, `${found} a number in ${KINDS[kind].si}, or ${wanted(kind)}.`);
  }
  try {
    analyse(replaced(text, literals, placeholder), literals, NO_NAMES, kind);
  } catch (error) {
    throw badValue(key, formula, messageOf(error));
  }
  return numberOf(
    key,
    replaced(text, literals, () => String(literals[0].value)),
    NO_SCOPE,
  );
}

// The spelling of units, and the numbers with a unit in a formula's text.
import { ATOMIC_MASS, ELEMENTARY_CHARGE } from "../units.js";
import { type Kind, KINDS } from "./kinds.js";

export interface Unit {
  kind: Kind;
  /** One of this unit, in the kind's `si`. */
  factor: number;
}

/** A symbol is `factor` times a power of a base unit. */
type UnitSymbol = [base: string, factor: number, power?: number];

const BOLTZMANN = 1.380649e-23;
const TORR = 101325 / 760;
const PREFIXES = {
  f: 1e-15,
  p: 1e-12,
  n: 1e-9,
  u: 1e-6,
  m: 1e-3,
  c: 0.01,
  d: 0.1,
  h: 100,
  k: 1e3,
  M: 1e6,
  G: 1e9,
  T: 1e12,
};

/** Each symbol with the prefixes that it takes. */
const SPELLINGS: [symbol: string, prefixes: string, ...meaning: UnitSymbol][] = [
  ["m", "pnumcdk", "m", 1],
  ["in", "", "m", 0.0254],
  ["Å", "", "m", 1e-10],
  ["s", "fpnum", "s", 1],
  ["Hz", "mkMGT", "s", 1, -1],
  ["eV", "mkM", "eV", 1],
  ["K", "mkM", "eV", BOLTZMANN / ELEMENTARY_CHARGE],
  ["V", "umkM", "V", 1],
  ["T", "pnum", "T", 1],
  ["G", "mk", "T", 1e-4],
  ["Pa", "umhk", "Pa", 1],
  ["Torr", "um", "Pa", TORR],
  ["torr", "um", "Pa", TORR],
  ["bar", "um", "Pa", 1e5],
  ["atm", "", "Pa", 101325],
  ["F", "fpnum", "F", 1],
  ["u", "", "u", 1],
  ["amu", "", "u", 1],
  ["Da", "", "u", 1],
  ["kg", "", "u", 1 / ATOMIC_MASS],
  ["rad", "m", "rad", 1],
  ["deg", "", "rad", Math.PI / 180],
  ["°", "", "rad", Math.PI / 180],
];

const SYMBOLS = new Map(
  SPELLINGS.flatMap(([symbol, prefixes, base, factor, power]): [string, UnitSymbol][] => [
    [symbol, [base, factor, power]],
    ...Array.from(prefixes, (prefix): [string, UnitSymbol] => [
      prefix + symbol,
      [base, factor * PREFIXES[prefix as keyof typeof PREFIXES], power],
    ]),
  ]),
);

/** A sign that joins, a symbol, and its power: "/cm^2", " s^-1", "m^(-3)", "m2". */
const FACTOR =
  /\s*(?:([*/])\s*)?([\p{L}°]+)(?:\s*\^\s*(?:([-+]?\d)|\(([-+]?\d)\))|([23]))?(?![\p{L}\d_.]|\s*\^)/uy;

/** Decimal factors are inexact, and 10 mm must equal 1 cm. */
export function tidy(value: number): number {
  return Number(value.toPrecision(15));
}

/** A product of symbols, which ends at `end` in its text. */
interface Product {
  signature: string;
  factor: number;
  end: number;
}

/**
 * The products of the first symbol from `start` on, of the first two, and so on. A name of the
 * scenario's after `*`, or after a leading `/`, is that name and no symbol.
 */
function productsAt(text: string, start: number, names: ReadonlySet<string>): Product[] {
  const products: Product[] = [];
  const powers = new Map<string, number>();
  let factor = 1;
  FACTOR.lastIndex = start;
  for (let match; products.length < 4 && (match = FACTOR.exec(text));) {
    const [whole, sign = "", written, ...exponents] = match;
    const symbol = SYMBOLS.get(written.normalize("NFKC").replace("μ", "u"));
    const isFirst = products.length === 0;
    const isName = names.has(written) || names.has(whole.replace(/[\s*/]/g, ""));
    if (!symbol || (sign === "*" && (isFirst || isName)) || (sign && isFirst && isName)) break;
    const [base, size, own = 1] = symbol;
    const power = Number(exponents.find(Boolean) ?? 1) * (sign === "/" ? -1 : 1);
    for (let i = 0; i < Math.abs(power); i++) factor = power > 0 ? factor * size : factor / size;
    powers.set(base, (powers.get(base) ?? 0) + own * power);
    // Radians count only on their own: rad/s is a frequency.
    const bases = [...powers].filter(([name]) => name !== "rad" || powers.size === 1);
    const signature = bases.map(([name, count]) => name + count).sort();
    products.push({ signature: signature.join(), factor, end: FACTOR.lastIndex });
  }
  return products;
}

const NO_NAMES: ReadonlySet<string> = new Set<string>();
const SIGNATURES = new Map(
  Object.entries(KINDS).map(([kind, { si }]) => [
    productsAt(si, 0, NO_NAMES).at(-1)?.signature,
    kind as Kind,
  ]),
);

/** The longest unit of a known kind that starts at `start`. */
function unitAt(text: string, start: number, names = NO_NAMES): (Unit & Product) | undefined {
  for (const product of productsAt(text, start, names).toReversed()) {
    const kind = SIGNATURES.get(product.signature);
    if (kind) return { ...product, kind, factor: tidy(product.factor) };
  }
  return undefined;
}

/** The unit that all of `text` spells, such as "cm^-3". */
export function unitNamed(text: string): Unit | undefined {
  const unit = unitAt(text, 0);
  return unit?.end === text.length ? { kind: unit.kind, factor: unit.factor } : undefined;
}

/** A number with its unit, and where it stands in a formula. */
export interface Literal {
  kind: Kind;
  /** In the kind's `si`. */
  value: number;
  unit: string;
  start: number;
  end: number;
}

const NUMBER =
  /(?<![\p{L}\d_.])(?:10\^(?:([-+]?\d+)|\(([-+]?\d+)\))(?![\d.])|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)/gu;

/** The numbers with a unit in plain text. `names` are the scenario's own. */
export function literalsIn(text: string, names: ReadonlySet<string>): Literal[] {
  const literals: Literal[] = [];
  for (const { 0: digits, 1: bare, 2: bracketed, index: start } of text.matchAll(NUMBER)) {
    if (start < (literals.at(-1)?.end ?? 0)) continue;
    const unit = unitAt(text, start + digits.length, names);
    if (!unit) continue;
    const { kind, factor, end } = unit;
    const power = bare ?? bracketed;
    const number = Number(power === undefined ? digits : `1e${power}`);
    const value = factor === 1 ? number : tidy(number * factor);
    literals.push({ kind, value, unit: text.slice(start + digits.length, end).trim(), start, end });
  }
  return literals;
}

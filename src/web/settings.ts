// The numbers of a scenario that have a slider, as they stand in its text.
import { visitJsonKeys } from "../scenario/text/json.js";
import { joinKey, type KeyPath } from "../scenario/text/key-path.js";
import { visitTomlKeys } from "../scenario/text/toml.js";
import type { Replacement } from "./editor/editor.js";

export interface Setting {
  /** `epsilon`, or `constants.NAME`. */
  key: string;
  /** Where the value is written, with its quotes. */
  from: number;
  to: number;
  /** Undefined for a formula. */
  value: number | undefined;
  unit: string;
}

/** From where a key is visited: a JSON key, the sign, and the value. */
const ENTRY =
  /((?:"[^"]*")?\s*[=:]\s*)("""[^]*?"""|'{3}[^]*?'{3}|"(?:\\.|[^"\\])*"|'[^']*'|[\w.+-]+)/y;
/** A number, with a unit such as V, m/s or m^-3. */
const QUANTITY =
  /^([+-]?(?:\d[\d_]*\.?\d*|\.\d+)(?:e[+-]?\d+)?)(?:\s*([\p{L}°](?:[\p{L}\p{No}⁻/ ]|\^-?\d)*))?$/iu;

function hasSlider([table, ...rest]: KeyPath): boolean {
  return table === "epsilon" ? rest.length === 0 : table === "constants" && rest.length === 1;
}

/** ε and the constants, in the order of a text that is valid TOML or JSON. */
export function settingsOf(text: string): Setting[] {
  const settings: Setting[] = [];
  const visitKeys = /^\s*[{/]/.test(text) ? visitJsonKeys : visitTomlKeys;
  visitKeys(text, (path, offset) => {
    ENTRY.lastIndex = offset;
    const entry = hasSlider(path) && ENTRY.exec(text);
    if (!entry) return;
    const from = offset + entry[1].length;
    const [, number, unit = ""] =
      QUANTITY.exec(entry[2].replace(/^["']+|["']+$/g, "").trim()) ?? [];
    const value = number ? Number(number.replaceAll("_", "")) : undefined;
    settings.push({ key: joinKey(path), from, to: from + entry[2].length, value, unit });
  });
  return settings;
}

/** The edit that gives a setting another value, in its own unit. */
export function rewrite({ from, to, unit }: Setting, value: number): Replacement {
  const isLong = value !== 0 && (Math.abs(value) >= 1e6 || Math.abs(value) < 1e-4);
  const number = isLong ? value.toExponential().replace("e+", "e") : String(value);
  return { from, to, insert: unit ? `"${number} ${unit}"` : number };
}

/** A slider's notches, each of which stands for a value. */
export interface Track {
  min: number;
  max: number;
  valueAt(notch: number): number;
  notchOf(value: number): number;
}

/** Ten notches to a decade, except that the left end stands for 0. */
export const EPSILON_TRACK: Track = {
  min: -41,
  max: 5,
  valueAt: (notch) => (notch <= -41 ? 0 : Number((10 ** (notch / 10)).toPrecision(2))),
  notchOf: (epsilon) => Math.max(-41, Math.round(10 * Math.log10(epsilon))),
};

/** Round values from 0 to about twice `centre`, or from −1 to 1 about 0. */
export function trackAround(centre: number): Track {
  const size = Math.abs(centre) || 1;
  const decade = Number(`1e${Math.floor(Math.log10(size)) - 2}`);
  const step = decade * ([10, 5, 2].find((each) => 50 * each * decade <= 1.001 * size) ?? 1);
  const end = Math.ceil(((centre === 0 ? 1 : 2) * size) / step - 1e-6);
  return {
    min: centre > 0 ? 0 : -end,
    max: centre < 0 ? 0 : end,
    valueAt: (notch) => Number((notch * step).toPrecision(6)),
    notchOf: (value) => Math.round(value / step),
  };
}

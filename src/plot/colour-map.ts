import * as Plot from "@observablehq/plot";
import type { Range } from "./axis.js";

export const SHADES = 256;

/** `burd` runs from blue through white to red, for fields whose sign matters. */
export type Scheme = "viridis" | "burd";

/** The red, green and blue of `#rrggbb` or `rgb(r, g, b)`. */
export function channelsOf(colour: string): number[] {
  if (colour.startsWith("#")) return [1, 3, 5].map((i) => parseInt(colour.slice(i, i + 2), 16));
  return colour.slice("rgb(".length, -1).split(",").map(Number);
}

/** The scheme's shades as RGB triples. */
export function paletteOf(scheme: Scheme): Uint8Array {
  const scale = Plot.scale({ color: { type: "linear", scheme, domain: [0, SHADES - 1] } });
  const shades = Array.from({ length: SHADES }, (_, i) => channelsOf(String(scale.apply(i))));
  return Uint8Array.from(shades.flat());
}

/** Each value's shade. Values outside the range take the shade of its nearer end. */
export function shadesOf(values: Float64Array, [low, high]: Range): Uint8Array {
  const shades = new Uint8ClampedArray(values.length);
  const gain = (SHADES - 1) / (high - low);
  for (let i = 0; i < values.length; i++) shades[i] = (values[i] - low) * gain;
  return new Uint8Array(shades.buffer);
}

// Standard normal numbers by the ziggurat method (Marsaglia and Tsang, in Doornik's form): 128
// layers of equal area, of which nearly every draw needs one multiplication.
import { get, put } from "../memory";
import { randomBits, uniform } from "./random";

const LAYERS: i32 = 128;
const TAIL: f64 = 3.442619855899;
const AREA: f64 = 9.91256303526217e-3;

/** Fills 129 doubles with the layers' half-widths, from the base up. */
export function tabulateNormals(widths: usize): void {
  put(widths, 0, AREA / Math.exp(-0.5 * TAIL * TAIL));
  put(widths, 1, TAIL);
  for (let layer = 2; layer < LAYERS; layer++) {
    const below = get(widths, layer - 1);
    put(widths, layer, sqrt(-2.0 * Math.log(AREA / below + Math.exp(-0.5 * below * below))));
  }
  put(widths, LAYERS, 0.0);
}

/** A point spread evenly along the layer that the low bits name. */
@inline function pointIn(widths: usize, bits: u64): f64 {
  return (reinterpret<f64>((bits >> 12) | 0x4000000000000000) - 3.0) * get(widths, layerOf(bits));
}


@inline function layerOf(bits: u64): i32 {
  return (<i32>bits) & (LAYERS - 1);
}

/** Settles a draw that lies beyond the layer above its own, by drawing again if need be. */
function atEdge(widths: usize, first: u64): f64 {
  let bits = first;
  while (true) {
    const layer = layerOf(bits);
    const x = pointIn(widths, bits);
    const outer = get(widths, layer);
    const inner = get(widths, layer + 1);
    if (abs(x) < inner) return x;
    while (layer == 0) {
      const beyond = -Math.log(1.0 - uniform()) / TAIL;
      if (-2.0 * Math.log(1.0 - uniform()) >= beyond * beyond) return copysign(TAIL + beyond, x);
    }
    const bottom = Math.exp(0.5 * (x * x - outer * outer));
    const top = Math.exp(0.5 * (x * x - inner * inner));
    if (bottom + uniform() * (top - bottom) < 1.0) return x;
    bits = randomBits();
  }
}


@inline export function normal(widths: usize): f64 {
  const bits = randomBits();
  const x = pointIn(widths, bits);
  return abs(x) < get(widths, layerOf(bits) + 1) ? x : atEdge(widths, bits);
}

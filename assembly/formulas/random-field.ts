// Random fields: sums of products of one cosine or sine per axis.
import { bytesOf } from "../memory";
import { mulAdd, sinePair, splat } from "../math/simd";

/**
 * Tabulates one axis's modes up to `highest`, in rows `stride` bytes apart: at `middle` 1, m rows
 * after it cos(m·k·x), and m rows before it sin(m·k·x).
 */
export function tabulateModes(
  middle: usize,
  stride: usize,
  highest: i32,
  wavenumber: f64,
  positions: usize,
  count: i32,
): void {
  for (let at: usize = 0; at < bytesOf(count); at += 16) {
    const angle = f64x2.mul(v128.load(positions + at), splat(wavenumber));
    const turnCos = sinePair(angle, 0.5);
    const turnSin = sinePair(angle, 0.0);
    let cos = splat(1.0);
    let sin = splat(0.0);
    v128.store(middle + at, cos);
    for (let row = stride; row <= <usize>highest * stride; row += stride) {
      const nextCos = f64x2.sub(f64x2.mul(cos, turnCos), f64x2.mul(sin, turnSin));
      sin = mulAdd(sin, turnCos, f64x2.mul(cos, turnSin));
      cos = nextCos;
      v128.store(middle + row + at, cos);
      v128.store(middle - row + at, sin);
    }
  }
}

/** out += coefficient·a·b·c */
export function addMode(
  out: usize,
  coefficient: f64,
  a: usize,
  b: usize,
  c: usize,
  count: i32,
): void {
  let at: usize = 0;
  do {
    const mode = f64x2.mul(f64x2.mul(v128.load(a + at), v128.load(b + at)), v128.load(c + at));
    v128.store(out + at, mulAdd(mode, splat(coefficient), v128.load(out + at)));
  } while ((at += 16) < bytesOf(count));
}

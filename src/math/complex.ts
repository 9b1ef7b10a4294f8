// Complex numbers, with the same bits in every JavaScript engine: see portable.ts.
import { exp } from "./portable.js";

export interface Complex {
  re: number;
  im: number;
}

/** A list of complex numbers. */
export interface Signal {
  re: Float64Array;
  im: Float64Array;
}

export function complex(re: number, im = 0): Complex {
  return { re, im };
}

export function plus(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function minus(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

export function scaled(a: Complex, factor: number): Complex {
  return { re: a.re * factor, im: a.im * factor };
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function over(a: Complex, b: Complex): Complex {
  const size = b.re * b.re + b.im * b.im;
  return { re: (a.re * b.re + a.im * b.im) / size, im: (a.im * b.re - a.re * b.im) / size };
}

export function modulus({ re, im }: Complex): number {
  return Math.sqrt(re * re + im * im);
}

/** e^(2πi·turns), by Taylor's series about the nearest quarter turn. */
export function onCircle(turns: number): Complex {
  const quarters = Math.round(4 * turns);
  const x = 2 * Math.PI * (turns - quarters / 4);
  let [cos, sin] = [1, 1];
  for (let n = 18; n > 0; n -= 2) {
    cos = 1 - (cos * x * x) / (n * (n - 1));
    sin = 1 - (sin * x * x) / (n * (n + 1));
  }
  sin *= x;
  const quadrant = ((quarters % 4) + 4) % 4;
  if (quadrant < 2) return quadrant === 0 ? complex(cos, sin) : complex(-sin, cos);
  return quadrant === 2 ? complex(-cos, -sin) : complex(sin, -cos);
}

export function exponential({ re, im }: Complex): Complex {
  return scaled(onCircle(im / (2 * Math.PI)), exp(re));
}

// Two loops to measure the SIMD kernels against, on the same engine.

/** The ap-pic2 pass with the quadratic shape, one particle at a time. `density` has ghost cells. */
export function scalarPass(
  x: usize,
  v: usize,
  w: usize,
  faces: usize,
  density: usize,
  cells: f64,
  count: usize,
): void {
  let at: usize = 0;
  do {
    let position = load<f64>(x + at);
    const face = faces + 8 * <i32>position;
    const kick =
      load<f64>(face) + (position - floor(position)) * (load<f64>(face, 8) - load<f64>(face));
    const velocity = load<f64>(v + at) + kick;
    position += velocity;
    if (position < 0.0 || position >= cells) position -= cells * floor(position / cells);
    store<f64>(v + at, velocity);
    store<f64>(x + at, position);

    const cell = density + 8 * <i32>position;
    const f = position - floor(position);
    const weight = load<f64>(w + at);
    const left = 0.5 * weight * (1.0 - f) * (1.0 - f);
    const right = 0.5 * weight * f * f;
    store<f64>(cell, load<f64>(cell) + left);
    store<f64>(cell, load<f64>(cell, 8) + (weight - left - right), 8);
    store<f64>(cell, load<f64>(cell, 16) + right, 16);
  } while ((at += 8) < count * 8);
}

/** Only the memory traffic of a pass: reads x, v and w, and writes x and v. */
export function streamPass(x: usize, v: usize, w: usize, count: usize): void {
  let at: usize = 0;
  do {
    const velocity = f64x2.add(v128.load(v + at), v128.load(w + at));
    v128.store(v + at, velocity);
    v128.store(x + at, f64x2.add(v128.load(x + at), velocity));
  } while ((at += 16) < count * 8);
}

// The 1D field operator, as conductances, which are cyclic: links[j] joins cells j and j + 1.
import { get, periodic, put } from "../memory";

/** links[j] = base + own·n[j] + next·n[j + 1] */
export function setLinks(
  links: usize,
  base: f64,
  own: f64,
  next: f64,
  density: usize,
  cells: i32,
): void {
  for (let j = 0; j < cells; j++) {
    put(links, j, base + own * get(density, j) + next * get(density, periodic(j + 1, cells)));
  }
}

/** out = source − electrons − A·φ. In flux form, so that a large ε/h does not amplify round-off. */
export function cyclicResidual(
  out: usize,
  source: usize,
  electrons: usize,
  potential: usize,
  links: usize,
  cells: i32,
): void {
  let fluxIn = get(links, cells - 1) * (get(potential, 0) - get(potential, cells - 1));
  for (let j = 0; j < cells; j++) {
    const fluxOut = get(links, j) * (get(potential, periodic(j + 1, cells)) - get(potential, j));
    put(out, j, get(source, j) - get(electrons, j) + (fluxOut - fluxIn));
    fluxIn = fluxOut;
  }
}

/**
 * Solves (A + diag(diagonal))·out = residual in O(cells). Eliminating a cell joins its two
 * neighbours, the next cell and the last, and shares its diagonal between them. No pivot is formed
 * by subtraction, so the solve stays accurate however small the diagonal is beside the links.
 * `toNext` and `toLast` are scratch arrays.
 */
export function solveCyclicTridiagonal(
  out: usize,
  diagonal: usize,
  residual: usize,
  links: usize,
  toNext: usize,
  toLast: usize,
  cells: i32,
): void {
  const last = cells - 1;
  let lastDiagonal = get(diagonal, last);
  let lastResidual = get(residual, last);
  let lastLink = get(links, last);
  let passedDiagonal = 0.0;
  let passedResidual = 0.0;
  for (let j = 0; j < last; j++) {
    const link = get(links, j);
    const ownDiagonal = get(diagonal, j) + passedDiagonal;
    const ownResidual = get(residual, j) + passedResidual;
    const inversePivot = 1.0 / (ownDiagonal + (link + lastLink));
    const nextShare = link * inversePivot;
    const lastShare = lastLink * inversePivot;
    put(toNext, j, nextShare);
    put(toLast, j, lastShare);
    put(out, j, ownResidual * inversePivot);
    passedDiagonal = nextShare * ownDiagonal;
    passedResidual = nextShare * ownResidual;
    lastDiagonal += lastShare * ownDiagonal;
    lastResidual += lastShare * ownResidual;
    // The link to the last cell decays geometrically; subnormal numbers would be slow.
    lastLink = lastShare < 1e-100 ? 0.0 : link * lastShare;
  }
  const lastValue = (lastResidual + passedResidual) / (lastDiagonal + passedDiagonal);
  put(out, last, lastValue);
  let value = lastValue;
  for (let j = last - 1; j >= 0; j--) {
    value = get(out, j) + get(toLast, j) * lastValue + get(toNext, j) * value;
    put(out, j, value);
  }
}

import { rounded, SolveError } from "../../errors.js";

/** Stops an explicit scheme once a signal crosses more than a cell in a step. */
export function checkCourant(courant: number, timeStep: number): void {
  if (courant <= 1 + 1e-12) return;
  const safeStep = Number.isFinite(courant)
    ? ` of ${rounded((0.8 * timeStep) / courant, 2)} or less`
    : "";
  throw new SolveError(
    `the fastest signal crosses ${rounded(courant, 4)} cells in a step, and the method is stable ` +
      `only up to 1. Try a smaller timeStep${safeStep}.`,
  );
}

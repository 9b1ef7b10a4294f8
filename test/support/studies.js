import { uniform } from "./uq-models.js";

/** A study that takes a fraction of a second. */
export function smallStudy(changes = {}, uq = {}) {
  return {
    epsilon: 0.05,
    endTime: 0.2,
    domain: { length: 1, cells: 48 },
    ions: [{ density: "1 + a*sin(2*pi*x)", velocity: "b*cos(2*pi*x)" }],
    uncertain: { a: uniform(0.2, 0.4), b: uniform(0.1, 0.3) },
    solver: { particles: 768 },
    ...changes,
    uq: { candidates: 64, highFidelityRuns: 6, validationRuns: 8, ...uq },
  };
}

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** The mean and spread of equally weighted rows, cell by cell. */
export function momentsOf(rows) {
  const average = (term) =>
    Array.from(
      rows[0],
      (_, j) => rows.reduce((sum, row) => sum + term(row[j], j), 0) / rows.length,
    );
  const mean = average((value) => value);
  return { mean, std: average((value, j) => (value - mean[j]) ** 2).map(Math.sqrt) };
}

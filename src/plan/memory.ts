// The size of a run, known before anything is allocated. test/volume/memory.test.js holds these
// figures to what the solvers really ask for.
import { hasThreeComponents } from "../scenario/laboratory.js";
import type { Laboratory } from "../scenario/laboratory-types.js";
import { hasProcesses, inflowsOf, speciesInUse } from "../scenario/species.js";
import { InputError, rounded } from "../errors.js";
import { levelCells } from "../fields/multigrid.js";
import { type Grid, gridOf, product } from "../grid/grid.js";
import { isWarm } from "../scenario/initial-formulas.js";
import { LIMITS } from "../scenario/limits.js";
import { METHODS } from "../methods/methods.js";
import { defaultPerCell, particlesPerCell, populationCount } from "../particles/count.js";
import { lineTableBytes } from "../particles/line-store.js";
import { volumeTableBytes } from "../particles/volume-store.js";
import type { Scenario } from "../scenario/types.js";

type Source = Laboratory & Pick<Scenario, "domain" | "ions" | "solver">;

/** What a run may plan to use of WebAssembly's 4 GB. The rest is for formulas and phase space. */
const BUDGET = 3.8e9;

function multigridDoubles(grid: Grid): number {
  const perLevel = levelCells(grid).map(
    (cells) => (grid.dimension + 5) * product(cells) + cells.reduce((sum, count) => sum + count),
  );
  return perLevel.reduce((sum, count) => sum + count);
}

/** The tables from which particles are pushed, and into which they are deposited. */
function tableBytes(grid: Grid, particles: number, single: boolean): number {
  return (grid.dimension > 1 ? volumeTableBytes : lineTableBytes)(grid, particles, single);
}

/** The bytes of WebAssembly memory that a run takes, but for a fixed megabyte or two. */
export function runBytes(source: Source): number {
  const { domain, ions, solver } = source;
  const grid = gridOf(domain);
  const { size, dimension } = grid;
  const fields = 8 * size * METHODS[solver.method].fieldArrays(dimension);
  const kind = METHODS[solver.method].ions;
  if (kind === "fluid") return fields;
  if (kind === "velocity grid") return fields + 16 * size * (solver.velocityCells ?? 0);

  const perCell = particlesPerCell(solver, grid, ions.map(isWarm)).reduce((sum, n) => sum + n, 0);
  const fed = source.sources || inflowsOf(source).length > 0 ? (solver.particles ?? 0) : 0;
  // A store with processes has a second for the ions that have just left.
  const stores = speciesInUse(source).length * (hasProcesses(source) ? 2 : 1);
  const perParticle =
    (dimension + (hasThreeComponents(source) ? 3 : dimension) + 1) *
    (solver.precision === "single" ? 4 : 8);
  const tables = tableBytes(grid, size * perCell, solver.precision === "single");
  const loading = solver.loading === "random" ? ions.length * size : 0;
  const multigrid = dimension > 1 ? multigridDoubles(grid) : 0;
  return (
    fields + (size * perCell + fed) * perParticle + stores * tables + 8 * (multigrid + loading)
  );
}

/** The largest whole number up to `most` that fits, or 0. */
function largestThatFits(most: number, sourceOf: (count: number) => Source): number {
  let [fitting, tooLarge] = [0, most + 1];
  while (tooLarge - fitting > 1) {
    const middle = Math.floor((fitting + tooLarge) / 2);
    if (runBytes(sourceOf(middle)) <= BUDGET) fitting = middle;
    else tooLarge = middle;
  }
  return fitting;
}

/** The same run with other cells, and `perCell` particles of each population in each. */
function resized(source: Source, cells: number[], perCell: number): Source {
  const particles = perCell * product(cells) * populationCount(source);
  return {
    ...source,
    domain: { ...source.domain, cells },
    solver: { ...source.solver, particles },
  };
}

/** The finest grid of the same proportions that fits. */
function cellsThatFit(source: Source, cells: number[], perCell: number): number[] | undefined {
  const longest = Math.max(...cells);
  const scaled = (count: number): number[] =>
    cells.map((along) => Math.max(LIMITS.minCells, Math.floor((along * count) / longest)));
  const count = largestThatFits(longest, (tried) => resized(source, scaled(tried), perCell));
  return count === 0 ? undefined : scaled(count);
}

function showCells(cells: number[]): string {
  return cells.length === 1 ? String(cells[0]) : `[${cells.join(", ")}]`;
}

/** Refuses a run that cannot fit in WebAssembly's memory, and says what would. */
export function checkMemory(source: Source): void {
  const { cells, size, dimension } = gridOf(source.domain);
  const { particles, method } = source.solver;
  const perCell = (steep: boolean): number =>
    particles === undefined
      ? defaultPerCell(source, dimension, steep)
      : Math.max(1, Math.round(particles / (size * populationCount(source))));
  // Until the profiles have been surveyed, refuse by the lower default and advise by the higher.
  const bytes = runBytes(resized(source, cells, perCell(false)));
  if (bytes <= BUDGET) return;

  const need = `The run needs ${rounded(bytes / 1e9)} GB, and may use ${BUDGET / 1e9} of WebAssembly's limit of 4 GB.`;
  const hasParticles = METHODS[method].ions === "particles";
  const advice: string[] = [];
  const fewer = hasParticles
    ? largestThatFits(perCell(false), (count) => resized(source, cells, count))
    : 0;
  if (fewer > 0) {
    const count = fewer * size * populationCount(source);
    advice.push(`solver.particles = ${count} (${fewer} per cell)`);
  }
  const coarser = cellsThatFit(source, cells, perCell(true));
  if (coarser) {
    const count = perCell(true) * product(coarser) * populationCount(source);
    const along = hasParticles ? ` with solver.particles = ${count}` : "";
    advice.push(`domain.cells = ${showCells(coarser)}${along}`);
  }
  const [key, value] =
    fewer > 0 && particles !== undefined
      ? ["solver.particles", String(particles)]
      : ["domain.cells", showCells(cells)];
  const remedy = `The most that would fit is ${advice.join(", or ")}.`;
  throw new InputError(`${key} is ${value}. ${need} ${remedy}`, key);
}

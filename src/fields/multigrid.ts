// The linear solver of 2D and 3D: the hierarchy of grids, one level's smoother, and the cycle.
import { type Grid, product } from "../grid/grid.js";
import { Slabs, type SlabTask } from "../grid/slabs.js";
import { storeRecord } from "../kernels/records.js";
import type { Address, Kernels, Workspace } from "../kernels/workspace.js";
import type { LinearSolver } from "./linear-solver.js";

/** Point smoothers fail across weak couplings, so an axis waits until its cells are this narrow. */
const WIDEST_MERGED = 1.42;

/** Which axes merge on a grid with these numbers of cells, and their relative conductances. */
function couplings(lengths: number[], cells: number[]): { merges: boolean; strength: number }[] {
  const spacing = cells.map((count, axis) => (count > 1 ? lengths[axis] / count : Infinity));
  const finest = Math.min(...spacing);
  return spacing.map((width) => ({
    merges: width <= WIDEST_MERGED * finest,
    strength: (finest / width) * (finest / width),
  }));
}

/** The numbers of cells of each grid, from the given one down to a single cell. */
export function levelCells(grid: Grid): number[][] {
  const levels = [grid.cells];
  let cells = grid.cells;
  while (cells.some((count) => count > 1)) {
    const axes = couplings(grid.lengths, cells);
    cells = cells.map((count, axis) => (axes[axis].merges ? Math.ceil(count / 2) : count));
    levels.push(cells);
  }
  return levels;
}

/** One axis of one grid in the multigrid hierarchy, and how it merges into the next. */
interface AxisPlan {
  cells: number;
  /** Cells from the first index up to the second stay as they are; all others merge in pairs. */
  kept: [number, number];
  /** What each cell's upper face adds to the conductance of the coarse face: 0 inside a pair. */
  faceWeights: number[];
}

interface LevelPlan {
  axes: AxisPlan[];
  /** The least eigenvalue of D⁻¹A among the waves that are too short for the next grid. */
  roughest: number;
}

/** Of an odd number of cells the widest stays single, which keeps the widths near one another. */
function keptCells(widths: number[], coarseCells: number): [number, number] {
  if (coarseCells === widths.length) return [0, widths.length];
  if (widths.length % 2 === 0) return [widths.length, widths.length];
  let widest = 0;
  for (let cell = 2; cell < widths.length; cell += 2) {
    if (widths[cell] > widths[widest]) widest = cell;
  }
  return [widest, widest + 1];
}

function mergeAxis(widths: number[], coarseCells: number): { plan: AxisPlan; merged: number[] } {
  const kept = keptCells(widths, coarseCells);
  const merged: number[] = [];
  const lastCells: number[] = [];
  for (let cell = 0; cell < widths.length; cell++) {
    const single = cell >= kept[0] && cell < kept[1];
    merged.push(single ? widths[cell] : widths[cell] + widths[++cell]);
    lastCells.push(cell);
  }
  // Conductance falls with the distance between centres. A lone cell has no face but to itself.
  const span = (list: number[], cell: number): number =>
    list[cell] + list[(cell + 1) % list.length];
  const faceWeights = widths.map(() => 0);
  if (coarseCells > 1) {
    lastCells.forEach((cell, coarse) => {
      faceWeights[cell] = span(widths, cell) / span(merged, coarse);
    });
  }
  return { plan: { cells: widths.length, kept, faceWeights }, merged };
}

/** The grids of the hierarchy, finest first. */
function planLevels(grid: Grid): LevelPlan[] {
  let widths = grid.cells.map((count) => Array.from({ length: count }, () => 1));
  return levelCells(grid).map((cells, depth, all) => {
    const coarse = all[depth + 1] ?? cells;
    const merges = widths.map((list, axis) => mergeAxis(list, coarse[axis]));
    widths = merges.map(({ merged }) => merged);
    return { axes: merges.map(({ plan }) => plan), roughest: roughest(grid.lengths, cells) };
  });
}

function roughest(lengths: number[], cells: number[]): number {
  if (cells.every((count) => count === 1)) return 1;
  const axes = couplings(lengths, cells);
  const weakest = Math.min(...axes.filter((axis) => axis.merges).map((axis) => axis.strength));
  return weakest / axes.reduce((sum, axis) => sum + axis.strength, 0);
}

/** Kernels see layers, rows and columns. A 2D grid has one layer. */
function inThree<T>(layer: T, values: T[]): T[] {
  return [layer, ...values].slice(-3);
}

/** In place of an axis, for what lies in cells and not on faces. */
const CELLS = -1;

/** The roots of the Chebyshev polynomials of degree 1 to 4. */
const CHEBYSHEV_ROOTS = [
  [0],
  [Math.SQRT1_2, -Math.SQRT1_2],
  [0, 0.8660254037844386, -0.8660254037844386],
  [0.3826834323650898, -0.3826834323650898, 0.9238795325112867, -0.9238795325112867],
];

/** The strongest coupling for which 1 to 4 sweeps alone do as well as a cycle over coarser grids. */
const COUPLING_LIMITS = [0.25, 0.55, 0.72, 0.82];

/** One grid of the hierarchy, with its operator and its smoother: Chebyshev-weighted Jacobi sweeps. */
class MultigridLevel {
  /** The `Level` of assembly/fields/multigrid/level.ts. */
  readonly record: Address;
  readonly slabs: Slabs;
  /** The conductances, with their axis as kernels count it. */
  readonly faces: { axis: number; values: Address }[];
  /** The result of the last sweep, and the array that the next will write. */
  solution: Address;
  spare: Address;
  /** The equation is (A + diagonal)·solution = source. */
  source: Address;
  diagonal: Address;
  /** Whether the diagonal is so strong here that coarser grids would add nothing. */
  dominant = false;
  private readonly inverseDiagonal: Address;
  private readonly roughest: number;
  /** The sweeps damp the eigenvalues of D⁻¹A within `radius` of `centre`. */
  private centre = 1;
  private radius = 0;
  private roots = CHEBYSHEV_ROOTS[0];

  /** The finest level borrows its source and diagonal from the caller. */
  constructor(workspace: Workspace, plan: LevelPlan, finest: boolean) {
    const cells = plan.axes.map((axis) => axis.cells);
    const field = (): Address => workspace.doubles(product(cells));
    this.slabs = new Slabs(workspace, cells);
    this.roughest = plan.roughest;
    this.faces = cells.map((_, axis) => ({ axis: axis + 3 - cells.length, values: field() }));
    this.inverseDiagonal = field();
    this.solution = field();
    this.spare = field();
    this.source = finest ? 0 : field();
    this.diagonal = finest ? 0 : field();
    const faces = this.faces.map(({ values }) => values);
    const mergings = plan.axes.map(({ kept, faceWeights }) => [
      ...kept,
      workspace.store(faceWeights),
    ]);
    this.record = storeRecord(workspace, [
      ...inThree(1, cells),
      ...inThree(0, faces),
      this.inverseDiagonal,
      ...inThree([0, 1, 0], mergings).map((merging) => storeRecord(workspace, merging)),
    ]);
  }

  /** Fits the smoother to the present diagonal. */
  prepare(): void {
    const coupling = this.slabs.largest((kernels, { firstRow, endRow }) =>
      kernels.multigridInvertDiagonal(this.record, this.diagonal, firstRow, endRow),
    );
    const degree = COUPLING_LIMITS.findIndex((limit) => coupling <= limit);
    this.dominant = degree >= 0;
    const lowest = this.dominant ? 1 - coupling : Math.min(this.roughest, 0.5);
    this.centre = (1 + coupling + lowest) / 2;
    this.radius = (1 + coupling - lowest) / 2;
    this.roots = CHEBYSHEV_ROOTS[this.dominant ? degree : 1];
  }

  /** Smooths from a solution of zero. `prepare` first sets each slab's source. Returns source·solution. */
  smoothFromZero(prepare: SlabTask): number {
    const { solution, source, inverseDiagonal } = this;
    const weight = this.weight(0);
    const first = this.slabs.sum((kernels, slab) => {
      const { at, size } = slab;
      prepare(kernels, slab);
      return kernels.multigridFirstSweep(
        solution + at,
        source + at,
        inverseDiagonal + at,
        weight,
        size,
      );
    });
    return this.roots.length === 1 ? first : this.smooth(1);
  }

  /** Returns source·solution. */
  smooth(firstSweep = 0): number {
    let alignment = 0;
    for (let sweep = firstSweep; sweep < this.roots.length; sweep++) {
      const { record, solution, spare, source } = this;
      const weight = this.weight(sweep);
      alignment = this.slabs.sum((kernels, { firstRow, endRow }) =>
        kernels.multigridRelax(record, spare, solution, source, weight, firstRow, endRow),
      );
      this.solution = spare;
      this.spare = solution;
    }
    return alignment;
  }

  restrictConductance(coarse: MultigridLevel): void {
    this.faces.forEach(({ axis, values }, i) => {
      coarse.slabs.each(this.restriction(values, coarse, coarse.faces[i].values, axis));
    });
  }

  restrictDiagonal(coarse: MultigridLevel): void {
    coarse.slabs.each(this.restriction(this.diagonal, coarse, coarse.diagonal));
  }

  /** Works out the residual, and returns the task that makes it the coarser level's source. */
  residualFor(coarse: MultigridLevel): SlabTask {
    const { record, spare, solution, source, diagonal } = this;
    this.slabs.each((kernels, { firstRow, endRow }) =>
      kernels.multigridResidual(record, spare, solution, source, diagonal, firstRow, endRow),
    );
    return this.restriction(spare, coarse, coarse.source);
  }

  addCorrection(coarse: MultigridLevel): void {
    const { record, solution } = this;
    this.slabs.each((kernels, { firstRow, endRow }) =>
      kernels.multigridProlong(record, solution, coarse.record, coarse.solution, firstRow, endRow),
    );
  }

  /** For the slabs of `coarse`. */
  private restriction(
    values: Address,
    coarse: MultigridLevel,
    out: Address,
    axis = CELLS,
  ): SlabTask {
    return (kernels, { firstRow, endRow }) =>
      kernels.multigridRestrict(this.record, values, coarse.record, out, axis, firstRow, endRow);
  }

  private weight(sweep: number): number {
    return 1 / (this.centre + this.radius * this.roots[sweep]);
  }
}

/** Far more than any solve has needed. Newton's method, outside, judges what is left. */
const MAX_ITERATIONS = 200;

/** The convergence factor assumed before one is seen, and the best that is believed afterwards. */
const FIRST_RATE = 0.25;
const BEST_RATE = 0.1;

/** out = base + scale·step. It gives the largest magnitude in `step`. */
function addScaled(out: Address, base: Address, scale: number, step: Address): SlabTask {
  return (kernels, { at, size }) =>
    kernels.multigridAddScaled(out + at, base + at, scale, step + at, size);
}

/**
 * Conjugate gradients preconditioned by one multigrid V-cycle, in 2D and 3D. Cells merge in pairs
 * and pass on the sums of their conductances, so coarse grids see a vacuum where the fine one does.
 */
export class Multigrid implements LinearSolver {
  private readonly kernels: Kernels;
  private readonly levels: MultigridLevel[];
  private readonly remainder: Address;
  private direction: Address;
  /** The deepest level whose conductance is up to date. */
  private conductanceDepth = 0;

  constructor(
    workspace: Workspace,
    private readonly grid: Grid,
  ) {
    this.kernels = workspace.kernels;
    this.levels = planLevels(grid).map(
      (plan, depth) => new MultigridLevel(workspace, plan, depth === 0),
    );
    this.remainder = workspace.doubles(grid.size);
    this.direction = workspace.doubles(grid.size);
  }

  setConductance(base: number, response: number, density: Address): void {
    const [{ record, faces, slabs }] = this.levels;
    slabs.each((kernels, { firstRow, endRow }) => {
      this.grid.spacing.forEach((spacing, i) => {
        const area = spacing * spacing;
        kernels.multigridSetConductance(
          record,
          faces[i].axis,
          density,
          base / area,
          response / area,
          firstRow,
          endRow,
        );
      });
    });
    this.conductanceDepth = 0;
  }

  residual(out: Address, source: Address, electrons: Address, potential: Address): void {
    const [{ record, slabs }] = this.levels;
    slabs.each((kernels, { firstRow, endRow }) =>
      kernels.multigridFieldResidual(record, out, potential, source, electrons, firstRow, endRow),
    );
  }

  solve(out: Address, diagonal: Address, residual: Address, tolerance: number): number {
    const [fine] = this.levels;
    const { record, slabs } = fine;
    let prepare: SlabTask = (kernels, { at, size }) => kernels.fillRamp(out + at, 0, 0, size);
    if (this.kernels.multigridIsZero(residual, this.grid.size)) {
      slabs.each(prepare);
      return 0;
    }
    fine.source = residual;
    this.prepareLevels(diagonal);

    let [alignment, step, largestStep] = [0, 0, 0];
    for (let iteration = 1; ; iteration++) {
      const [lastAlignment, lastStep] = [alignment, step];
      alignment = this.cycle(0, prepare);
      if (alignment === 0) return iteration;
      const first = iteration === 1;
      if (first) [this.direction, fine.solution] = [fine.solution, this.direction];
      else
        slabs.each(
          addScaled(this.direction, fine.solution, alignment / lastAlignment, this.direction),
        );
      const { direction } = this;
      const length =
        alignment /
        slabs.sum((kernels, { firstRow, endRow }) =>
          kernels.multigridApply(record, fine.spare, direction, diagonal, firstRow, endRow),
        );

      // The error is judged by the largest change in any cell: an energy norm is blind to a vacuum.
      step = Math.abs(length) * slabs.largest(addScaled(out, out, length, direction));
      largestStep = Math.max(largestStep, step);
      const rate = first ? FIRST_RATE : Math.max(BEST_RATE, step / lastStep);
      const unfinished = step * rate > tolerance * largestStep * (1 - rate);
      if (!unfinished || iteration === MAX_ITERATIONS) return iteration;

      prepare = addScaled(this.remainder, fine.source, -length, fine.spare);
      fine.source = this.remainder;
    }
  }

  /** Goes down only as far as the first level whose diagonal dominates. */
  private prepareLevels(diagonal: Address): void {
    const { levels } = this;
    levels[0].diagonal = diagonal;
    levels[0].prepare();
    for (let depth = 1; depth < levels.length && !levels[depth - 1].dominant; depth++) {
      if (depth > this.conductanceDepth) {
        levels[depth - 1].restrictConductance(levels[depth]);
        this.conductanceDepth = depth;
      }
      levels[depth - 1].restrictDiagonal(levels[depth]);
      levels[depth].prepare();
    }
  }

  /** Solves a level's equation roughly. Returns the product of its source and solution. */
  private cycle(depth: number, prepare: SlabTask): number {
    const level = this.levels[depth];
    const alignment = level.smoothFromZero(prepare);
    if (level.dominant || depth + 1 === this.levels.length) return alignment;
    const coarse = this.levels[depth + 1];
    this.cycle(depth + 1, level.residualFor(coarse));
    level.addCorrection(coarse);
    return level.smooth();
  }
}

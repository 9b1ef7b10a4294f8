// The linear solver of 2D and 3D: the hierarchy of grids, one level's smoother, and the cycle.
import { type Grid, product } from "../grid/grid.js";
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

interface Axis {
  cells: number;
  stride: number;
  faces: Address;
  faceWeights: Address;
}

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
  readonly size: number;
  readonly axes: Axis[];
  /** The result of the last sweep, and the array that the next will write. */
  solution: Address;
  spare: Address;
  /** The equation is (A + diagonal)·solution = source. */
  source: Address;
  diagonal: Address;
  /** Whether the diagonal is so strong here that coarser grids would add nothing. */
  dominant = false;
  private readonly kernels: Kernels;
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
    this.kernels = workspace.kernels;
    this.size = product(cells);
    this.roughest = plan.roughest;
    this.axes = plan.axes.map((axis, index) => ({
      cells: axis.cells,
      stride: product(cells.slice(index + 1)),
      faces: field(),
      faceWeights: workspace.store(axis.faceWeights),
    }));
    this.inverseDiagonal = field();
    this.solution = field();
    this.spare = field();
    this.source = finest ? 0 : field();
    this.diagonal = finest ? 0 : field();
    const inThree = <T>(layer: T, values: T[]): T[] => [layer, ...values].slice(-3);
    const faces = this.axes.map((axis) => axis.faces);
    const kept = plan.axes.map((axis) => axis.kept);
    this.record = storeRecord(workspace, [
      ...inThree(1, cells),
      ...inThree(0, faces),
      this.inverseDiagonal,
      ...inThree([0, 1], kept).map((range) => storeRecord(workspace, range)),
    ]);
  }

  /** Fits the smoother to the present diagonal. */
  prepare(): void {
    const coupling = this.kernels.multigridInvertDiagonal(this.record, this.diagonal);
    const degree = COUPLING_LIMITS.findIndex((limit) => coupling <= limit);
    this.dominant = degree >= 0;
    const lowest = this.dominant ? 1 - coupling : Math.min(this.roughest, 0.5);
    this.centre = (1 + coupling + lowest) / 2;
    this.radius = (1 + coupling - lowest) / 2;
    this.roots = CHEBYSHEV_ROOTS[this.dominant ? degree : 1];
  }

  /** Smooths from a solution of zero. Returns source·solution. */
  smoothFromZero(): number {
    const { solution, source, inverseDiagonal, size } = this;
    const first = this.kernels.multigridFirstSweep(
      solution,
      source,
      inverseDiagonal,
      this.weight(0),
      size,
    );
    return this.roots.length === 1 ? first : this.smooth(1);
  }

  /** Returns source·solution. */
  smooth(firstSweep = 0): number {
    let alignment = 0;
    for (let sweep = firstSweep; sweep < this.roots.length; sweep++) {
      const { record, solution, spare, source } = this;
      alignment = this.kernels.multigridRelax(record, spare, solution, source, this.weight(sweep));
      this.solution = spare;
      this.spare = solution;
    }
    return alignment;
  }

  restrictConductance(coarse: MultigridLevel): void {
    this.axes.forEach(({ cells, stride, faces, faceWeights }, axis) => {
      this.kernels.multigridWeighFaces(this.spare, faces, this.size, cells, stride, faceWeights);
      this.kernels.multigridRestrict(
        this.record,
        this.spare,
        coarse.record,
        coarse.axes[axis].faces,
      );
    });
  }

  restrictDiagonal(coarse: MultigridLevel): void {
    this.kernels.multigridRestrict(this.record, this.diagonal, coarse.record, coarse.diagonal);
  }

  restrictResidual(coarse: MultigridLevel): void {
    const { kernels, record, spare } = this;
    kernels.multigridResidual(record, spare, this.solution, this.source, this.diagonal);
    kernels.multigridRestrict(record, spare, coarse.record, coarse.source);
  }

  addCorrection(coarse: MultigridLevel): void {
    this.kernels.multigridProlong(this.record, this.solution, coarse.record, coarse.solution);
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

/**
 * Conjugate gradients preconditioned by one multigrid V-cycle, in 2D and 3D. Cells merge in pairs
 * and pass on the sums of their conductances, so coarse grids see a vacuum where the fine one does.
 */
export class Multigrid implements LinearSolver {
  private readonly kernels: Kernels;
  private readonly levels: MultigridLevel[];
  private readonly remainder: Address;
  private readonly direction: Address;
  /** The deepest level whose conductance is up to date. */
  private conductanceDepth = 0;

  constructor(
    private readonly workspace: Workspace,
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
    const { size, spacing } = this.grid;
    this.levels[0].axes.forEach(({ faces, cells, stride }, axis) => {
      const area = spacing[axis] * spacing[axis];
      this.kernels.multigridSetConductance(
        faces,
        density,
        size,
        cells,
        stride,
        base / area,
        response / area,
      );
    });
    this.conductanceDepth = 0;
  }

  residual(out: Address, source: Address, electrons: Address, potential: Address): void {
    this.kernels.multigridFieldResidual(this.levels[0].record, out, potential, source, electrons);
  }

  solve(out: Address, diagonal: Address, residual: Address, tolerance: number): number {
    const { kernels, remainder, direction } = this;
    const [fine] = this.levels;
    const { size } = fine;
    this.workspace.view(out, size).fill(0);
    if (kernels.multigridIsZero(residual, size)) return 0;
    fine.source = residual;
    this.prepareLevels(diagonal);

    let [alignment, step, largestStep] = [0, 0, 0];
    for (let iteration = 1; ; iteration++) {
      const [lastAlignment, lastStep] = [alignment, step];
      alignment = this.cycle(0);
      if (alignment === 0) return iteration;
      const first = iteration === 1;
      const memory = first ? 0 : alignment / lastAlignment;
      kernels.multigridAddScaled(direction, fine.solution, memory, first ? out : direction, size);
      const length =
        alignment / kernels.multigridApply(fine.record, fine.spare, direction, diagonal);

      // The error is judged by the largest change in any cell: an energy norm is blind to a vacuum.
      step = Math.abs(length) * kernels.multigridAddScaled(out, out, length, direction, size);
      largestStep = Math.max(largestStep, step);
      const rate = first ? FIRST_RATE : Math.max(BEST_RATE, step / lastStep);
      const unfinished = step * rate > tolerance * largestStep * (1 - rate);
      if (!unfinished || iteration === MAX_ITERATIONS) return iteration;

      kernels.multigridAddScaled(remainder, fine.source, -length, fine.spare, size);
      fine.source = remainder;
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
  private cycle(depth: number): number {
    const level = this.levels[depth];
    const alignment = level.smoothFromZero();
    if (level.dominant || depth + 1 === this.levels.length) return alignment;
    const coarse = this.levels[depth + 1];
    level.restrictResidual(coarse);
    this.cycle(depth + 1);
    level.addCorrection(coarse);
    return level.smooth();
  }
}

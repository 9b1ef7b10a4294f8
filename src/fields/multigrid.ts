import type { Grid } from "../grid/grid.js";
import { planLevels } from "./coarsening.js";
import type { LinearSolver } from "./linear-solver.js";
import { MultigridLevel } from "./multigrid-level.js";
import type { Address, Kernels, Workspace } from "../kernels/workspace.js";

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

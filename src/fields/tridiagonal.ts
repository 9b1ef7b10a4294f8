import type { Grid } from "../grid/grid.js";
import type { LinearSolver } from "./linear-solver.js";
import type { Address, Kernels, Workspace } from "../kernels/workspace.js";

/** The density that stands for a face: the mean of its two cells, or the left one as in the paper. */
export type FaceDensity = "mean" | "left";

/** The direct solver of the periodic 1D field equation. */
export class Tridiagonal implements LinearSolver {
  private readonly kernels: Kernels;
  protected readonly cells: number;
  protected readonly perArea: number;
  private readonly leftShare: number;
  protected readonly links: Address;
  private readonly toNext: Address;
  private readonly toLast: Address;

  constructor(workspace: Workspace, grid: Grid, faceDensity: FaceDensity = "mean") {
    this.kernels = workspace.kernels;
    this.cells = grid.size;
    this.perArea = 1 / (grid.spacing[0] * grid.spacing[0]);
    this.leftShare = faceDensity === "mean" ? 0.5 : 1;
    this.links = workspace.doubles(grid.size);
    this.toNext = workspace.doubles(grid.size);
    this.toLast = workspace.doubles(grid.size);
  }

  setConductance(base: number, response: number, density: Address): void {
    const left = response * this.perArea * this.leftShare;
    const right = response * this.perArea * (1 - this.leftShare);
    this.kernels.setLinks(this.links, base * this.perArea, left, right, density, this.cells);
  }

  residual(out: Address, source: Address, electrons: Address, potential: Address): void {
    this.kernels.cyclicResidual(out, source, electrons, potential, this.links, this.cells);
  }

  solve(out: Address, diagonal: Address, residual: Address): number {
    this.kernels.solveCyclicTridiagonal(
      out,
      diagonal,
      residual,
      this.links,
      this.toNext,
      this.toLast,
      this.cells,
    );
    return 1;
  }
}

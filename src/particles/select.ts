// Picks the kernels for a grid's dimension.
import type { Grid } from "../grid/grid.js";
import type { SolverSettings } from "../scenario/types.js";
import { LineStore } from "./line-store.js";
import type { LinearSolver } from "../fields/linear-solver.js";
import { Multigrid } from "../fields/multigrid.js";
import type { ParticleStore } from "./store.js";
import { Tridiagonal } from "../fields/tridiagonal.js";
import { VolumeStore } from "./volume-store.js";
import type { Workspace } from "../kernels/workspace.js";

export function createLinearSolver(workspace: Workspace, grid: Grid): LinearSolver {
  return grid.dimension === 1 ? new Tridiagonal(workspace, grid) : new Multigrid(workspace, grid);
}

export function createParticleStore(
  workspace: Workspace,
  grid: Grid,
  { shape, precision }: SolverSettings,
  capacity: number,
): ParticleStore {
  const Store = grid.dimension > 1 ? VolumeStore : LineStore;
  return new Store(workspace, grid, shape, capacity, precision === "single");
}

// Picks the kernels for a grid's dimension.
import type { Grid } from "../grid/grid.js";
import type { SolverSettings } from "../scenario/types.js";
import { LineParticles } from "./line-particles.js";
import type { LinearSolver } from "../fields/linear-solver.js";
import { Multigrid } from "../fields/multigrid.js";
import type { ParticleStore } from "./store.js";
import { Tridiagonal } from "../fields/tridiagonal.js";
import { VolumeParticles } from "./volume-particles.js";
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
  if (grid.dimension > 1) return new VolumeParticles(workspace, grid, shape, capacity);
  return new LineParticles(workspace, grid, shape, capacity, precision === "single");
}

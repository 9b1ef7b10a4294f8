// Picks the kernels for a grid's dimension.
import type { Grid } from "../scenario/grid.js";
import type { SolverSettings } from "../scenario/types.js";
import { LineParticles } from "./line-particles.js";
import type { LinearSolver } from "./linear-solver.js";
import type { ParticleStore } from "./particle-store.js";
import { Tridiagonal } from "./tridiagonal.js";
import type { Workspace } from "./workspace.js";

export function createLinearSolver(workspace: Workspace, grid: Grid): LinearSolver {
  return new Tridiagonal(workspace, grid);
}

export function createParticleStore(
  workspace: Workspace,
  grid: Grid,
  { shape, precision }: SolverSettings,
  capacity: number,
): ParticleStore {
  return new LineParticles(workspace, grid, shape, capacity, precision === "single");
}

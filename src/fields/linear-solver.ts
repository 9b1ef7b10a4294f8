import type { Address } from "../kernels/workspace.js";

/**
 * The linear part of the field equation: A φ = −∇·(a∇φ), by the usual stencil
 * of 3, 5 or 7 points. Every address is that of one double per cell, without ghost cells.
 */
export interface LinearSolver {
  /** Sets a = base + response · density, with the density averaged to the faces. */
  setConductance(base: number, response: number, density: Address): void;
  /** Sets `out` to source − electrons − A·potential. */
  residual(out: Address, source: Address, electrons: Address, potential: Address): void;
  /**
   * Solves (A + diag(diagonal))·out = residual, for a positive diagonal. An iterative solver stops
   * once it has cut the error by the factor `tolerance`. Returns the iterations that it took.
   */
  solve(out: Address, diagonal: Address, residual: Address, tolerance: number): number;
  /** With unknowns of its own: the size of the last solve's whole update, from that of the cells. */
  sizeOf?(cellUpdate: number): number;
}

import { DENSITY_FLOOR } from "../../fields/field-solver.js";
import type { Fluid, FluidState } from "./fluid.js";
import { type GridMoments, noIons } from "../../particles/species.js";
import type { Setup } from "../solver.js";

export interface InitialFluid extends Required<FluidState<Float64Array>> {
  meanDensity: number;
  floorUsed: boolean;
}

/** All populations as one fluid: n = Σ nᵢ, nu = Σ nᵢuᵢ and p = Σ nᵢTᵢ. No cell is left empty. */
export function initialFluid({ grid, populations }: Setup): InitialFluid {
  const density = new Float64Array(grid.size);
  const pressure = new Float64Array(grid.size);
  const current = grid.cells.map(() => new Float64Array(grid.size));
  for (const { profiles } of populations) {
    const own = profiles.onGrid();
    for (let j = 0; j < grid.size; j++) {
      const n = Math.max(0, own.density[j]);
      density[j] += n;
      pressure[j] += n * Math.max(0, own.temperature[j]);
      for (let axis = 0; axis < grid.dimension; axis++)
        current[axis][j] += n * own.velocity[axis][j];
    }
  }
  const meanDensity = density.reduce((sum, n) => sum + n, 0) / grid.size;
  if (!(meanDensity > 1e-30)) throw noIons();
  const floor = DENSITY_FLOOR * meanDensity;
  const floorUsed = density.some((n) => n < floor);
  return {
    density: density.map((n) => Math.max(n, floor)),
    current,
    pressure,
    meanDensity,
    floorUsed,
  };
}

export function fluidMoments({ workspace, grid }: Setup, { state }: Fluid): GridMoments {
  const density = workspace.read(state.density, grid.size);
  const current = state.current.map((address) => workspace.read(address, grid.size));
  const stress = state.pressure
    ? workspace.read(state.pressure, grid.size)
    : new Float64Array(grid.size);
  for (const component of current) {
    for (let j = 0; j < grid.size; j++) stress[j] += (component[j] * component[j]) / density[j];
  }
  return { density, current, stress };
}

// Mass, momentum, and the three parts of the energy.
import { axisLayouts, neighbour } from "../../grid/stencils.js";
import type { GridMoments } from "../../particles/species.js";
import type { Diagnostic, Instant } from "./diagnostic.js";

function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < values.length; j++) sum += values[j];
  return sum;
}

/** The integral of a moment times the ions' mass. */
export function massIntegral(
  { grid, species }: Instant,
  moment: (ions: GridMoments) => Float64Array,
): number {
  return (
    grid.cellVolume * species.reduce((sum, each) => sum + each.ion.mass * sumOf(moment(each)), 0)
  );
}

export const mass: Diagnostic = {
  name: "mass",
  label: "Mass",
  symbol: "∫ n",
  unit: "density",
  integral: true,
  shape: "scalar",
  measure: ({ grid, density }) => grid.cellVolume * sumOf(density),
};

export const momentum: Diagnostic = {
  name: "momentum",
  label: "Momentum",
  symbol: "∫ n u",
  unit: "flux",
  integral: true,
  shape: "vector",
  measure: (instant, axis) => massIntegral(instant, ({ current }) => current[axis]),
};

export const kineticEnergy: Diagnostic = {
  name: "kineticEnergy",
  label: "Kinetic energy of the ions",
  symbol: "kinetic energy",
  unit: "energy",
  integral: true,
  shape: "scalar",
  measure: (instant) => 0.5 * massIntegral(instant, ({ stress }) => stress),
};

export const fieldEnergy: Diagnostic = {
  name: "fieldEnergy",
  label: "Energy of the electric field",
  symbol: "field energy",
  unit: "energy",
  integral: true,
  shape: "scalar",
  measure({ grid, epsilon, smoothedPotential: potential, endPotentials = [] }) {
    let sum = 0;
    axisLayouts(grid).forEach((layout, axis) => {
      for (let j = 0; j < potential.length; j++) {
        const slope = (potential[neighbour(j, 1, layout)] - potential[j]) / grid.spacing[axis];
        sum += slope * slope;
      }
    });
    endPotentials.forEach((end, side) => {
      if (end === undefined) return;
      // Over the half cell before the end.
      const slope = (2 * (end - potential[side * (grid.size - 1)])) / grid.spacing[0];
      sum += 0.5 * slope * slope;
    });
    return 0.5 * epsilon * epsilon * grid.cellVolume * sum;
  },
};

export const electronEnergy: Diagnostic = {
  name: "electronEnergy",
  label: "Free energy of the electrons",
  symbol: "electron energy",
  unit: "energy",
  integral: true,
  shape: "scalar",
  measure({ grid, smoothedPotential: potential, smoothedElectrons: electrons, boltzmann }) {
    const { temperature, potential: level } = boltzmann;
    let sum = 0;
    for (let j = 0; j < potential.length; j++)
      sum += (potential[j] - level - temperature) * electrons[j] + temperature;
    return grid.cellVolume * sum;
  },
};

// Mass, momentum, and the three parts of the energy.
import { axisLayouts, neighbour } from "../../grid/stencils.js";
import type { Diagnostic } from "./diagnostic.js";

function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < values.length; j++) sum += values[j];
  return sum;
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
  measure: ({ grid, current }, axis) => grid.cellVolume * sumOf(current[axis]),
};

export const kineticEnergy: Diagnostic = {
  name: "kineticEnergy",
  label: "Kinetic energy of the ions",
  symbol: "kinetic energy",
  unit: "energy",
  integral: true,
  shape: "scalar",
  measure: ({ grid, stress }) => 0.5 * grid.cellVolume * sumOf(stress),
};

export const fieldEnergy: Diagnostic = {
  name: "fieldEnergy",
  label: "Energy of the electric field",
  symbol: "field energy",
  unit: "energy",
  integral: true,
  shape: "scalar",
  measure({ grid, epsilon, smoothedPotential: potential }) {
    let sum = 0;
    axisLayouts(grid).forEach((layout, axis) => {
      for (let j = 0; j < potential.length; j++) {
        const slope = (potential[neighbour(j, 1, layout)] - potential[j]) / grid.spacing[axis];
        sum += slope * slope;
      }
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
  measure({ grid, smoothedPotential: potential, smoothedElectrons: electrons }) {
    let sum = 0;
    for (let j = 0; j < potential.length; j++) sum += (potential[j] - 1) * electrons[j] + 1;
    return grid.cellVolume * sum;
  },
};

import { log } from "../math/portable.js";
import type { Grid } from "../grid/grid.js";
import { axisLayouts, neighbour } from "../grid/stencils.js";
import type { Address, Workspace } from "../kernels/workspace.js";
import type { Observation } from "../methods/solver.js";

/** What is integrated over the domain at one time. */
export interface Totals {
  mass: number;
  kineticEnergy: number;
  fieldEnergy: number;
  electronEnergy: number;
  /** The root mean square of n − e^φ. */
  chargeSeparation: number;
  momentum: number[];
}

export function energyOf({ kineticEnergy, fieldEnergy, electronEnergy }: Totals): number {
  return kineticEnergy + fieldEnergy + electronEnergy;
}

function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < values.length; j++) sum += values[j];
  return sum;
}

/** Takes the totals of a run's observations. */
export class Accountant {
  private readonly workspace: Workspace;
  private readonly grid: Grid;
  private readonly epsilon: number;
  private readonly scratch: Address;

  constructor(workspace: Workspace, grid: Grid, epsilon: number) {
    this.workspace = workspace;
    this.grid = grid;
    this.epsilon = epsilon;
    this.scratch = workspace.doubles(grid.size);
  }

  totals({
    density,
    current,
    stress,
    potential,
    smoothedPotential = potential,
  }: Observation): Totals {
    const { cellVolume } = this.grid;
    return {
      mass: cellVolume * sumOf(density),
      kineticEnergy: 0.5 * cellVolume * sumOf(stress),
      fieldEnergy: this.fieldEnergy(smoothedPotential),
      electronEnergy: this.electronEnergy(smoothedPotential),
      chargeSeparation: this.chargeSeparation(density, potential),
      momentum: current.map((component) => cellVolume * sumOf(component)),
    };
  }

  /**
   * The energy beyond that of a uniform cold beam of the same mass and momentum. Errors in the mass
   * and in Newton's method enter the whole energy at first order, but this one only at second.
   */
  freeEnergy({ potential, smoothedPotential = potential }: Observation, totals: Totals): number {
    const { mass, momentum, kineticEnergy, fieldEnergy } = totals;
    const { size, cellVolume } = this.grid;
    const density = mass / (size * cellVolume);
    const level = log(density);
    const electrons = this.electrons(smoothedPotential);
    let sum = 0;
    for (let j = 0; j < size; j++)
      sum += (smoothedPotential[j] - level) * electrons[j] - (electrons[j] - density);
    const beam = momentum.reduce((all, part) => all + (0.5 * part * part) / mass, 0);
    return kineticEnergy - beam + fieldEnergy + cellVolume * sum;
  }

  /** e^φ, valid until the next call. */
  private electrons(potential: Float64Array): Float64Array {
    const values = this.workspace.view(this.scratch, potential.length);
    values.set(potential);
    this.workspace.kernels.boltzmannElectrons(this.scratch, this.scratch, potential.length);
    return values;
  }

  private fieldEnergy(potential: Float64Array): number {
    const { spacing, cellVolume } = this.grid;
    let sum = 0;
    axisLayouts(this.grid).forEach((layout, axis) => {
      for (let j = 0; j < potential.length; j++) {
        const slope = (potential[neighbour(j, 1, layout)] - potential[j]) / spacing[axis];
        sum += slope * slope;
      }
    });
    return 0.5 * this.epsilon * this.epsilon * cellVolume * sum;
  }

  private electronEnergy(potential: Float64Array): number {
    const electrons = this.electrons(potential);
    let sum = 0;
    for (let j = 0; j < potential.length; j++) sum += (potential[j] - 1) * electrons[j] + 1;
    return this.grid.cellVolume * sum;
  }

  private chargeSeparation(density: Float64Array, potential: Float64Array): number {
    const electrons = this.electrons(potential);
    let sum = 0;
    for (let j = 0; j < density.length; j++) {
      const charge = density[j] - electrons[j];
      sum += charge * charge;
    }
    return Math.sqrt(sum / density.length);
  }
}

import { axisTaps } from "../../grid/resample.js";
import { badValue, rounded, SolveError } from "../../errors.js";
import type { Grid } from "../../grid/grid.js";
import type { Moments } from "../../particles/store.js";
import type { PhaseSpaceHistogram } from "../../particles/phase-space.js";
import type { GridProfiles } from "../../formulas/population.js";
import type { Address, Kernels, Workspace } from "../../kernels/workspace.js";

/** The variance of the cosine kernel, over the square of its half-width. */
const COSINE_VARIANCE = 1 / 3 - 2 / (Math.PI * Math.PI);

/** The distribution function of `dvm`, on cells in x and v. */
export class VelocityGrid {
  private readonly workspace: Workspace;
  private readonly kernels: Kernels;
  private readonly grid: Grid;
  private readonly cells: number;
  private readonly spacing: number;
  private readonly speeds: number;
  private readonly range: [number, number];
  private readonly speedSpacing: number;
  private readonly velocities: Address;
  private readonly values: Address;
  private readonly scratch: Address;
  private readonly courants: Address;

  constructor(workspace: Workspace, grid: Grid, speeds: number, range: [number, number]) {
    this.workspace = workspace;
    this.kernels = workspace.kernels;
    this.grid = grid;
    this.cells = grid.size;
    this.spacing = grid.spacing[0];
    this.speeds = speeds;
    this.range = range;
    this.speedSpacing = (range[1] - range[0]) / speeds;
    this.velocities = workspace.store(
      Array.from({ length: speeds }, (_, k) => range[0] + (k + 0.5) * this.speedSpacing),
    );
    this.values = workspace.doubles(grid.size * (speeds + 2));
    this.scratch = workspace.doubles(grid.size * (speeds + 2));
    this.courants = workspace.doubles(grid.size);
  }

  /** The temperature that ions get: where the grid misses their Maxwellian, at least the kernel's. */
  loadedTemperature(temperature: number, kernelWidth: number): number {
    const resolved = temperature >= this.speedSpacing * this.speedSpacing;
    return resolved
      ? temperature
      : Math.max(temperature, COSINE_VARIANCE * kernelWidth * kernelWidth);
  }

  addIons({ density, velocity: [flow], temperature }: GridProfiles, kernelWidth: number): void {
    const { values, scratch, velocities, speeds } = this;
    for (let j = 0; j < this.cells; j++) {
      if (density[j] <= 0) continue;
      const atEnds = this.kernels.addIonsToCell(
        values,
        scratch,
        velocities,
        speeds,
        j,
        density[j],
        flow[j],
        temperature[j],
        kernelWidth,
      );
      if (atEnds < 1e-3) continue;
      throw badValue(
        "solver.velocityRange",
        this.range,
        `ions at x = ${rounded((j + 0.5) * this.spacing)}, with velocity ${rounded(flow[j])} and ` +
          `temperature ${rounded(temperature[j])}, reach past it. Widen it.`,
      );
    }
  }

  /** Sets n, J and S, and returns the sum of the density at the two ends of the velocity grid. */
  takeMoments({ density, current, stress }: Moments): number {
    return this.kernels.takeMoments(
      this.values,
      this.velocities,
      density,
      current[0],
      stress[0],
      this.cells,
      this.speeds,
    );
  }

  /** Accelerates by the centred field of `potential`. */
  kick(potential: Address, timeStep: number): void {
    const { kernels, courants, cells, speeds } = this;
    const factor = -timeStep / (2 * this.spacing * this.speedSpacing);
    kernels.differenceAxis(courants, potential, factor, 1, cells, 1);
    if (kernels.firstOutside(courants, -speeds, speeds, cells) >= 0) {
      throw new SolveError(
        "one step's kick is wider than the whole velocity grid. " +
          "Try a smaller solver.timeStep or a wider solver.velocityRange.",
      );
    }
    kernels.accelerateRows(this.values, this.scratch, courants, cells, speeds);
  }

  drift(timeStep: number): void {
    const ratio = timeStep / this.spacing;
    this.kernels.streamInSpace(
      this.values,
      this.scratch,
      this.velocities,
      ratio,
      this.cells,
      this.speeds,
    );
  }

  /** Each column of the histogram shows the mean of its cells. */
  phaseSpace(histogram: PhaseSpaceHistogram): Float64Array {
    const { kernels, scratch, speeds } = this;
    const weights = scratch + 8 * (speeds + 2);
    const points = {
      count: speeds,
      position: [scratch],
      velocity: [this.velocities],
      weight: weights,
    };
    axisTaps(this.grid, 0, histogram.grid.columns, "average").forEach((taps, column) => {
      this.workspace.view(scratch, speeds).fill(column);
      const sums = this.workspace.view(weights, speeds).fill(0);
      for (const { cell, weight } of taps) {
        const row = this.workspace.view(kernels.velocityRow(this.values, cell, speeds), speeds);
        for (let k = 0; k < speeds; k++) sums[k] += weight * row[k];
      }
      histogram.add(points, 1, 1, 0);
    });
    return histogram.take(1);
  }
}

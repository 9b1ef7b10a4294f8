import type { ParticleBatch } from "./store.js";
import type { Address, Workspace } from "../kernels/workspace.js";

/** The grid on which f(x, v) is reported. */
export interface PhaseGrid {
  length: number;
  columns: number;
  rows: number;
  velocityRange: [number, number];
  kernelWidth: number;
}

/** Gathers f(x, v) from weighted points, with the paper's cosine kernel in v. */
export class PhaseSpaceHistogram {
  readonly grid: PhaseGrid;
  private readonly workspace: Workspace;
  private readonly values: Address;
  private readonly rowHeight: number;

  constructor(workspace: Workspace, grid: PhaseGrid) {
    this.workspace = workspace;
    this.grid = grid;
    this.values = workspace.doubles(grid.columns * grid.rows);
    this.rowHeight = (grid.velocityRange[1] - grid.velocityRange[0]) / grid.rows;
  }

  /** Adds points that lie in column position·columnsPerCell and move at velocity·unit + frame. */
  add(points: ParticleBatch, columnsPerCell: number, unit: number, frame: number): void {
    const { columns, rows, velocityRange, kernelWidth } = this.grid;
    this.workspace.kernels.depositPhaseSpace(
      this.values,
      columns,
      rows,
      columnsPerCell,
      unit / this.rowHeight,
      (frame - velocityRange[0]) / this.rowHeight - 0.5,
      kernelWidth / this.rowHeight,
      points.position[0],
      points.velocity[0],
      points.weight,
      points.count,
    );
  }

  /** Returns f and starts afresh. A unit weight adds `densityPerWeight` to its column's density. */
  take(densityPerWeight: number): Float64Array {
    const values = this.workspace.view(this.values, this.grid.columns * this.grid.rows);
    const density = values.map((value) => (value * densityPerWeight) / this.rowHeight);
    values.fill(0);
    return density;
  }
}

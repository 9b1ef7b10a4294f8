import type { MidpointField } from "../fields/midpoint-field.js";
import type { Grid } from "../grid/grid.js";
import { ghostsOf } from "../grid/stencils.js";
import type { Workspace } from "../kernels/workspace.js";

function minmod(a: number, b: number): number {
  if (a * b <= 0) return 0;
  return Math.abs(a) < Math.abs(b) ? a : b;
}

/** The potential as single ions feel it in one step: the quadratic spline whose slope kicks them. */
export class FeltField {
  /** In units of Tₑ, beyond each end. */
  ghosts: [number, number] = [0, 0];
  /** With a ghost cell at each end, in the scenario's units. */
  private readonly values: Float64Array;
  /** By side: the drop that ions do not see, and its change in this step and in the one before. */
  private readonly state: { hidden: number[]; change: number[]; before: number[] };

  constructor(
    private readonly workspace: Workspace,
    private readonly grid: Grid,
    private readonly temperature: number,
  ) {
    this.values = new Float64Array(grid.size + 2);
    this.state = workspace.state({ hidden: [0, 0], change: [0, 0], before: [0, 0] });
  }

  update({ smoothed, faces, ends }: MidpointField): void {
    const { values, temperature, state } = this;
    const { size, bounded } = this.grid;
    const cells = this.workspace.view(smoothed, size);
    this.ghosts = bounded ? ghostsOf(cells, faces) : [cells[size - 1], cells[0]];
    for (let j = 0; j < size; j++) values[j + 1] = temperature * cells[j];
    values[0] = temperature * this.ghosts[0];
    values[size + 1] = temperature * this.ghosts[1];
    ends.forEach((wall, side) => {
      const hidden = temperature * ((faces[side] ?? 0) - (wall ?? 0));
      state.before[side] = state.change[side];
      state.change[side] = hidden - state.hidden[side];
      state.hidden[side] = hidden;
    });
  }

  /** At a position in cells. */
  potential(position: number): number {
    const { values } = this;
    const cell = Math.min(Math.floor(position), this.grid.size - 1);
    const offset = position - cell - 0.5;
    const [left, own, right] = [values[cell], values[cell + 1], values[cell + 2]];
    return (
      own +
      0.5 * offset * (right - left) +
      (0.125 + 0.5 * offset * offset) * (left - 2 * own + right)
    );
  }

  /** The fall in potential per cell. */
  fall(position: number): number {
    const { values } = this;
    const cell = Math.min(Math.floor(position), this.grid.size - 1);
    const share = position - cell;
    return (
      (1 - share) * (values[cell] - values[cell + 1]) +
      share * (values[cell + 1] - values[cell + 2])
    );
  }

  /** The wall's potential for an ion that arrives `steps` from the middle of its last drift. */
  wall(side: number, steps: number): number {
    const { hidden, change, before } = this.state;
    // Spreading the arrivals over the step keeps a driven wall's energies from falling on a comb.
    const drop = hidden[side] + steps * minmod(change[side], before[side]);
    return this.potential(side * this.grid.size) - drop;
  }
}

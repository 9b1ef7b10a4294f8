import { AXES, type Grid } from "../grid/grid.js";
import type { PopulationFormulas } from "../scenario/initial-formulas.js";
import { CheckedProgram } from "./checked-program.js";
import { type Bindings, BLOCK } from "./program.js";
import type { Address, Workspace } from "../kernels/workspace.js";

/** A population's profiles at the cell centres. */
export interface GridProfiles {
  density: Float64Array;
  velocity: Float64Array[];
  temperature: Float64Array;
}

/** The initial profiles of one ion population, evaluated at a block of points. */
export class Population {
  readonly coordinates: Address[];
  readonly density: Address;
  readonly velocity: Address[];
  readonly temperature: Address;
  private readonly workspace: Workspace;
  private readonly grid: Grid;
  readonly program: CheckedProgram;
  /** Makes the same profiles with arrays of their own. */
  readonly copy: () => Population;

  constructor(workspace: Workspace, grid: Grid, formulas: PopulationFormulas, bindings: Bindings) {
    const program = new CheckedProgram(workspace, grid, bindings, AXES.slice(0, grid.dimension));
    this.workspace = workspace;
    this.grid = grid;
    this.program = program;
    this.copy = () => new Population(workspace, grid, formulas, bindings);
    this.coordinates = program.coordinates;
    this.density = program.add(formulas.density, "not negative");
    this.velocity = formulas.velocity.map((formula) => program.add(formula, "any sign"));
    this.temperature = program.add(formulas.temperature, "not negative");
  }

  /** Evaluates the profiles at the first `count` coordinates, and refuses impossible values. */
  evaluate(count: number): void {
    this.program.evaluateChecked(count);
  }

  /** The profiles at the cell centres. Unchecked, they may hold negative values and NaN. */
  onGrid({ checked } = { checked: true }): GridProfiles {
    const { size } = this.grid;
    const sources = [this.density, this.temperature, ...this.velocity];
    const arrays = sources.map(() => new Float64Array(size));
    for (let first = 0; first < size; first += BLOCK) {
      const count = Math.min(BLOCK, size - first);
      this.setCentres(first, count);
      if (checked) this.evaluate(count);
      else this.program.evaluate(count);
      sources.forEach((source, i) => arrays[i].set(this.workspace.view(source, count), first));
    }
    const [density, temperature, ...velocity] = arrays;
    return { density, temperature, velocity };
  }

  private setCentres(first: number, count: number): void {
    const { cells, spacing } = this.grid;
    let inner = this.grid.size;
    this.coordinates.forEach((address, axis) => {
      inner /= cells[axis];
      const centres = this.workspace.view(address, count);
      for (let i = 0; i < count; i++) {
        centres[i] = ((Math.floor((first + i) / inner) % cells[axis]) + 0.5) * spacing[axis];
      }
    });
  }
}

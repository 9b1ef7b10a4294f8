import { badValue, rounded } from "../errors.js";
import { AXES, type Grid } from "../grid/grid.js";
import type { KeyedFormula, PopulationFormulas } from "../scenario/initial-formulas.js";
import { type Bindings, BLOCK, FormulaProgram } from "./program.js";
import type { Address, Workspace } from "../kernels/workspace.js";

/** No initial value may be larger: the squares and sums of larger ones overflow single precision. */
const LARGEST = 1e24;
/** A formula that touches 0 may dip this far below it by round-off, and counts as 0. */
const ROUND_OFF = -1e-12;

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
  private readonly formulas: PopulationFormulas;
  private readonly program: FormulaProgram;

  constructor(workspace: Workspace, grid: Grid, formulas: PopulationFormulas, bindings: Bindings) {
    const program = new FormulaProgram(workspace, grid, bindings);
    this.workspace = workspace;
    this.grid = grid;
    this.formulas = formulas;
    this.program = program;
    this.coordinates = program.coordinates;
    this.density = program.compile(formulas.density.expression);
    this.velocity = formulas.velocity.map(({ expression }) => program.compile(expression));
    this.temperature = program.compile(formulas.temperature.expression);
  }

  /** Evaluates the profiles at the first `count` coordinates, and refuses impossible values. */
  evaluate(count: number): void {
    const { formulas } = this;
    this.program.evaluate(count);
    this.check(formulas.density, this.density, ROUND_OFF, count);
    this.velocity.forEach((values, axis) =>
      this.check(formulas.velocity[axis], values, -LARGEST, count),
    );
    this.check(formulas.temperature, this.temperature, ROUND_OFF, count);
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

  private check({ key, text }: KeyedFormula, values: Address, lowest: number, count: number): void {
    const index = this.workspace.kernels.firstOutside(values, lowest, LARGEST, count);
    if (index < 0) return;
    const at = (address: Address): number => this.workspace.view(address, count)[index];
    const place = this.coordinates.map(
      (address, axis) => `${AXES[axis]} = ${rounded(at(address), 4)}`,
    );
    const value = at(values);
    let remedy = `Keep it within ±${LARGEST}: formulas are dimensionless.`;
    if (!Number.isFinite(value)) {
      remedy =
        "It must be finite: look for a division by 0, or a root or log of a negative number. " +
        "Multiplying by 0 does not remove it: to leave it out, use if(condition, this, that).";
    } else if (value < 0 && lowest === ROUND_OFF) {
      remedy = "It may not be negative: change the formula, or wrap it in max(0, ...).";
    }
    throw badValue(key, text, `that is ${rounded(value)} at ${place.join(", ")}. ${remedy}`);
  }
}

import { type Grid, perAxis } from "../grid/grid.js";
import type { Address, Workspace } from "../kernels/workspace.js";
import { variablesOf } from "../scenario/formula.js";
import type { KeyedFormula } from "../scenario/initial-formulas.js";
import type { Source } from "../scenario/laboratory-types.js";
import type { NamedSpecies } from "../scenario/species.js";
import { CheckedProgram } from "./checked-program.js";
import { type Bindings, BLOCK } from "./program.js";

/** The points in a cell at which a rate is taken: at every step, or once. */
const SAMPLES = { changing: 4, fixed: 16 };

/** A source's rate along the line, and the Maxwellian of its ions at a block of points. */
export class SourceProfile {
  readonly changes: boolean;
  /** The even parts of the line in which the rate counts as constant. */
  readonly parts: number;
  private readonly rateProgram: CheckedProgram;
  private readonly birthProgram: CheckedProgram;
  private readonly inputs: Record<"x" | "t" | "ne", Address>;
  private readonly birthTimes: Address;
  private readonly rate: Address;
  private readonly velocity: Address[];
  private readonly temperature: Address;
  private readonly usesElectrons: boolean;

  constructor(
    private readonly workspace: Workspace,
    private readonly grid: Grid,
    readonly source: Source<KeyedFormula>,
    readonly species: NamedSpecies,
    bindings: Bindings,
  ) {
    const names = variablesOf(source.rate.expression);
    const uses = (name: string): boolean => names.has(name) && !bindings.values.has(name);
    this.usesElectrons = uses("ne");
    this.changes = uses("t") || uses("ne");
    this.parts = grid.size * (this.changes ? SAMPLES.changing : SAMPLES.fixed);
    const rates = new CheckedProgram(workspace, grid, bindings, ["x", ...["t", "ne"].filter(uses)]);
    const births = new CheckedProgram(workspace, grid, bindings, ["x", "t"]);
    this.rateProgram = rates;
    this.birthProgram = births;
    this.inputs = { x: rates.input("x"), t: rates.input("t"), ne: rates.input("ne") };
    this.birthTimes = births.input("t");
    this.rate = rates.add(source.rate, "not negative");
    this.velocity = perAxis(source.velocity).map((formula) => births.add(formula, "any sign"));
    this.temperature = births.add(source.temperature, "not negative");
  }

  /** Fills `parts` + 1 entries with ∫ rate from 0 to each edge. `electrons` is by cell. */
  integrate(cumulative: Float64Array, time: number, electrons: Float64Array): number {
    const { workspace, inputs, parts, grid } = this;
    const width = grid.lengths[0] / parts;
    let total = 0;
    cumulative[0] = 0;
    for (let first = 0; first < parts; first += BLOCK) {
      const count = Math.min(BLOCK, parts - first);
      workspace.kernels.fillRamp(inputs.x, (first + 0.5) * width, width, count);
      workspace.kernels.fillRamp(inputs.t, time, 0, count);
      const local = workspace.view(inputs.ne, this.usesElectrons ? count : 0);
      for (let i = 0; i < local.length; i++)
        local[i] = electrons[((first + i) / SAMPLES.changing) | 0];
      this.rateProgram.evaluateChecked(count);
      const rates = workspace.view(this.rate, count);
      for (let i = 0; i < count; i++) {
        if (rates[i] > 0) total += width * rates[i];
        cumulative[first + i + 1] = total;
      }
    }
    return total;
  }

  /** At most a block of points, given in cells. */
  maxwellianAt(
    cells: Float64Array,
    time: number,
  ): { velocity: Float64Array[]; temperature: Float64Array } {
    const { workspace, birthProgram } = this;
    const count = cells.length;
    const [positions] = birthProgram.coordinates;
    workspace.view(positions, count).set(cells);
    workspace.kernels.scaleArray(positions, positions, this.grid.spacing[0], count);
    workspace.kernels.fillRamp(this.birthTimes, time, 0, count);
    birthProgram.evaluateChecked(count);
    return {
      velocity: this.velocity.map((address) => workspace.read(address, count)),
      temperature: workspace.read(this.temperature, count),
    };
  }
}

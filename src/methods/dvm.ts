import type { MethodDescriptor } from "./method.js";
import { fieldNanoseconds, kineticSpeed } from "./parts/particle-method.js";
import type { GridProfiles } from "../formulas/population.js";
import { rounded, type Warning } from "../errors.js";
import type { Moments } from "../particles/store.js";
import type { PhaseSpaceHistogram } from "../particles/phase-space.js";
import { VelocityGrid } from "./parts/velocity-grid.js";
import { noIons } from "../particles/species.js";
import { allocateMoments } from "../particles/store.js";
import { ReformulatedField } from "./parts/reformulated-field.js";
import type { Observation, Setup, Solver } from "./solver.js";
import { checkCourant } from "./parts/stability.js";

/** The share of the ions that may lie at the ends of the velocity grid without a warning. */
const END_LIMIT = 1e-5;

/**
 * The discrete-velocity Vlasov solver (section 5.1 of the paper), with the field equation of
 * `ap-pic`. First order, conservative and free of noise.
 */
class Dvm implements Solver {
  readonly epsilon: number;
  readonly particleCount = 0;
  private readonly setup: Setup;
  private readonly distribution: VelocityGrid;
  private readonly moments: Moments;
  private readonly field: ReformulatedField;
  private readonly topSpeed: number;
  private readonly total: number;
  private readonly startWarnings: Warning[] = [];
  /** The most ions that have lain at the ends of the velocity grid. */
  private readonly state: { atEnds: number };

  constructor(setup: Setup) {
    const { workspace, grid } = setup;
    const { velocityCells, velocityRange, kernelWidth } = setup.settings;
    if (!velocityCells || !velocityRange || !kernelWidth)
      throw new Error("dvm's grid is not planned.");
    this.setup = setup;
    this.state = workspace.state({ atEnds: 0 });
    this.epsilon = setup.epsilon;
    this.topSpeed = Math.max(...velocityRange.map(Math.abs));
    this.distribution = new VelocityGrid(workspace, grid, velocityCells, velocityRange);
    for (const { profiles, warm } of setup.populations) {
      const ions = profiles.onGrid();
      this.distribution.addIons(ions, kernelWidth);
      if (warm && this.startWarnings.length === 0) this.checkTemperature(ions, kernelWidth);
    }
    this.moments = allocateMoments(workspace, grid);
    this.distribution.takeMoments(this.moments);
    this.total = workspace.view(this.moments.density, grid.size).reduce((sum, n) => sum + n, 0);
    if (this.total === 0) throw noIons();
    this.field = new ReformulatedField(setup, this.moments.density, this.total / grid.size);
  }

  step(): void {
    const { grid, timeStep } = this.setup;
    const ratio = timeStep / grid.spacing[0];
    checkCourant(this.topSpeed * ratio, timeStep);
    this.distribution.kick(this.field.advance(this.moments, ratio), timeStep);
    this.distribution.drift(timeStep);
    this.state.atEnds = Math.max(this.state.atEnds, this.distribution.takeMoments(this.moments));
  }

  observe(): Observation {
    const { workspace, grid } = this.setup;
    return {
      density: workspace.read(this.moments.density, grid.size),
      current: [workspace.read(this.moments.current[0], grid.size)],
      stress: workspace.read(this.moments.stress[0], grid.size),
      potential: this.field.read(),
    };
  }

  phaseSpace(histogram: PhaseSpaceHistogram): Float64Array {
    return this.distribution.phaseSpace(histogram);
  }

  warnings(): Warning[] {
    const warnings = [...this.startWarnings, ...this.field.warnings()];
    if (this.state.atEnds <= END_LIMIT * this.total) return warnings;
    const message =
      "Ions reached an end of the velocity grid, which holds them back. Widen solver.velocityRange.";
    return [...warnings, { code: "velocity-range", message }];
  }

  /** Warns of the first cell in which warm ions are too cold for the velocity grid. */
  private checkTemperature({ density, temperature }: GridProfiles, kernelWidth: number): void {
    const loaded = temperature.map((own) => this.distribution.loadedTemperature(own, kernelWidth));
    const cell = loaded.findIndex((value, j) => density[j] > 0 && value > 1.1 * temperature[j]);
    if (cell < 0) return;
    const message =
      `At x = ${rounded((cell + 0.5) * this.setup.grid.spacing[0])} the ions start at a temperature of ` +
      `${rounded(loaded[cell], 2)}, not ${rounded(temperature[cell], 2)}: the velocity grid is too coarse ` +
      "for them. Use more solver.velocityCells, or a method with particles.";
    this.startWarnings.push({ code: "unresolved-temperature", message });
  }
}

export const dvm: MethodDescriptor = {
  ions: "velocity grid",
  order: 1,
  laboratory: false,
  anyDimension: false,
  keepsEnergy: false,
  coldQuasineutral: false,
  cfl: 0.9,
  // Unsmoothed, its cold ions are unstable at the grid scale when ε is below a cell.
  smoothing: () => 1,
  signalSpeed: (start, { velocityRange }) =>
    velocityRange
      ? Math.max(...velocityRange.map(Math.abs))
      : kineticSpeed(start.relativeFlow, start),
  fieldArrays: () => 19,
  nanoseconds: (grid, { velocityCells = 0 }) =>
    fieldNanoseconds(grid) + grid.size * velocityCells * 2.5,
  heatingRemedy: "Use more solver.velocityCells.",
  create: (setup) => new Dvm(setup),
};

import type { Warning } from "../errors.js";
import type { Moments } from "../particles/store.js";
import type { PhaseSpaceHistogram } from "../particles/phase-space.js";
import { VelocityGrid } from "./parts/velocity-grid.js";
import { allocateMoments, noIons } from "../particles/ions.js";
import { ReformulatedField } from "./parts/reformulated-field.js";
import type { Observation, Setup, Solver } from "./solver.js";
import { checkCourant } from "./parts/stability.js";

/** The share of the ions that may lie at the ends of the velocity grid without a warning. */
const WALL_LIMIT = 1e-5;

/**
 * The discrete-velocity Vlasov solver (section 5.1 of the paper), with the field equation of
 * `ap-pic`. First order, conservative and free of noise.
 */
export class Dvm implements Solver {
  readonly epsilon: number;
  readonly particleCount = 0;
  private readonly setup: Setup;
  private readonly distribution: VelocityGrid;
  private readonly moments: Moments;
  private readonly field: ReformulatedField;
  private readonly topSpeed: number;
  private readonly total: number;
  private atWalls = 0;

  constructor(setup: Setup) {
    const { workspace, grid } = setup;
    const { velocityCells, velocityRange, kernelWidth } = setup.settings;
    if (!velocityCells || !velocityRange || !kernelWidth)
      throw new Error("dvm's grid is not planned.");
    this.setup = setup;
    this.epsilon = setup.epsilon;
    this.topSpeed = Math.max(...velocityRange.map(Math.abs));
    this.distribution = new VelocityGrid(workspace, grid, velocityCells, velocityRange);
    for (const { profiles } of setup.populations)
      this.distribution.addIons(profiles.onGrid(), kernelWidth);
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
    this.atWalls = Math.max(this.atWalls, this.distribution.takeMoments(this.moments));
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
    if (this.atWalls <= WALL_LIMIT * this.total) return this.field.warnings();
    const message =
      "Ions reached an end of the velocity grid, which holds them back. Widen solver.velocityRange.";
    return [...this.field.warnings(), { code: "velocity-range", message }];
  }
}

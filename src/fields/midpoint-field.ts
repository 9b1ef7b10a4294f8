import type { Warning } from "../errors.js";
import type { Grid } from "../grid/grid.js";
import { type Faces, Filter } from "../grid/stencils.js";
import type { Address, Workspace } from "../kernels/workspace.js";
import { exp } from "../math/portable.js";
import type { SolverSettings } from "../scenario/types.js";
import { type FieldScales, FieldSolver, floorWarnings } from "./field-solver.js";
import type { LinearSolver } from "./linear-solver.js";
import { VISIBLE_DROP, WallConditions } from "./wall-conditions.js";

/** The potential at a whole step, against ground. */
export interface ObservedField {
  potential: Float64Array;
  /** The potential whose energy the scheme conserves, if that is another. */
  smoothedPotential?: Float64Array;
  /** The electron density is exp((φ − potential)/temperature). Without this it is e^φ. */
  boltzmann?: { temperature: number; potential: number };
  endPotentials?: Faces;
}

export interface MidpointSetup {
  workspace: Workspace;
  grid: Grid;
  settings: SolverSettings;
  timeStep: number;
}

/**
 * The potential in the middle of each step, in units of Tₑ: that of the charge which the ions will
 * have there once the potential itself has kicked them.
 */
export class MidpointField {
  readonly potential: Address;
  /** What the ions feel. */
  readonly smoothed: Address;
  /** The potential on each end's face, and that which ions see there. */
  ends: Faces = [];
  faces: Faces = [];
  readonly walls: WallConditions | undefined;
  private readonly solver: FieldSolver;
  private readonly filter: Filter;
  private readonly previous: Address;
  private readonly source: Address;
  private readonly responding: Address;
  private readonly observedCharge: Address;
  private readonly observedPotential: Address;

  constructor(
    private readonly setup: MidpointSetup,
    linear: LinearSolver,
    scales: FieldScales,
    private readonly temperature: number,
  ) {
    const { workspace, grid, settings } = setup;
    const array = (): Address => workspace.doubles(grid.size);
    this.walls = linear instanceof WallConditions ? linear : undefined;
    this.solver = new FieldSolver(workspace, grid, linear, scales);
    this.filter = new Filter(workspace, grid, settings.smoothing);
    this.potential = array();
    this.previous = array();
    this.smoothed = array();
    this.observedCharge = array();
    this.observedPotential = array();
    // Arrays whose times of use do not overlap are shared.
    this.source = grid.bounded ? array() : this.smoothed;
    this.responding = this.observedCharge;
  }

  /** Finds the potential of the start, for ions that come or go in the first half step. */
  start(charge: Address): void {
    const { filter, solver, source, potential, walls } = this;
    const solve = (): void => solver.solve(potential, source, 0, source);
    filter.apply(source, charge);
    solver.guess(potential, source);
    walls?.start(source, potential);
    if (walls) {
      walls.hold(0, potential, () => {
        walls.advance(0, this.setup.timeStep / 2, source, potential, solve);
        this.seeEnds(walls);
      });
    } else solve();
    filter.apply(this.smoothed, potential, this.faces);
  }

  /**
   * Solves for the middle of step `step`. The ions' response is `response` times `responding`, a
   * density which may be `charge` itself.
   */
  advance(step: number, charge: Address, response: number, responding: Address): void {
    const { filter, potential, source, walls } = this;
    const { timeStep } = this.setup;
    filter.apply(source, charge);
    if (responding !== charge) filter.apply(this.responding, responding);
    const density = responding === charge ? source : this.responding;
    if (walls) {
      const duration = step === 0 ? timeStep / 2 : timeStep;
      walls.advance((step + 0.5) * timeStep, duration, source, potential, () =>
        this.solve(step, response, density),
      );
      this.seeEnds(walls);
    } else this.solve(step, response, density);
    filter.apply(this.smoothed, potential, this.faces);
  }

  /** The potential of the plain nonlinear Poisson equation, for a charge density after `step` steps. */
  observe(step: number, charge: Float64Array): ObservedField {
    const { workspace, grid, timeStep } = this.setup;
    const { walls, solver, source, observedCharge, observedPotential, temperature } = this;
    workspace.view(observedCharge, grid.size).set(charge);
    this.filter.apply(source, observedCharge);
    solver.guess(observedPotential, source);
    const solve = (density: Address): void => solver.solve(observedPotential, density, 0, density);
    const look = (): ObservedField => {
      const level = walls?.plasmaPotential ?? 0;
      const inVolts = (value: number): number => temperature * (value + level);
      const unscaled = temperature === 1 && level === 0;
      const [smoothedPotential, potential] = [source, observedCharge].map((density) => {
        solve(density);
        const values = workspace.read(observedPotential, grid.size);
        return unscaled ? values : values.map(inVolts);
      });
      return {
        potential,
        smoothedPotential,
        ...(!unscaled && { boltzmann: { temperature, potential: inVolts(0) } }),
        ...(walls && {
          endPotentials: walls
            .endPotentials()
            .map((wall) => (wall === undefined ? wall : inVolts(wall))),
        }),
      };
    };
    if (!walls) return look();
    if (step > 0) workspace.kernels.copyArray(observedPotential, this.potential, grid.size);
    return walls.hold(step * timeStep, observedPotential, () => {
      // Electrons charge the walls far faster than a step, so the start is shown with that done.
      if (step === 0)
        walls.advance(0, timeStep / 2, source, observedPotential, () => solve(source));
      return look();
    });
  }

  warnings(): Warning[] {
    return floorWarnings(this.solver.floorUsed);
  }

  private solve(step: number, response: number, density: Address): void {
    const { solver, potential, previous, source } = this;
    const { workspace, grid, settings } = this.setup;
    if (step > 0 && settings.field === "penalty") {
      solver.stepOnce(potential, source, response, density);
      return;
    }
    if (step === 0) solver.guess(potential, source);
    else if (step === 1) workspace.kernels.copyArray(previous, potential, grid.size);
    else solver.extrapolate(potential, previous);
    solver.solve(potential, source, response, density, settings.precision === "single");
  }

  private seeEnds(walls: WallConditions): void {
    this.ends = walls.endPotentials();
    this.faces = this.ends.map((wall, side) => this.visibleFace(side, wall));
  }

  /** Ions see a drop only as far as the grid resolves it: inside a sheath, the slope goes on. */
  private visibleFace(side: number, wall: number | undefined): number | undefined {
    if (wall === undefined) return undefined;
    const { workspace, grid } = this.setup;
    const [last, inner] = side === 0 ? [0, 1] : [grid.size - 1, grid.size - 2];
    const potential = workspace.view(this.potential, grid.size);
    const depleted = 1 - exp(potential[last]) / workspace.view(this.source, grid.size)[last];
    const continued = 0.5 * (potential[inner] - potential[last]) * Math.max(0, depleted);
    return Math.max(wall, potential[last] - Math.max(VISIBLE_DROP, continued));
  }
}

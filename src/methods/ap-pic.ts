import type { MethodDescriptor } from "./method.js";
import { kineticSpeed, PARTICLE_METHOD } from "./parts/particle-method.js";
import type { Warning } from "../errors.js";
import { LineStore } from "../particles/line-store.js";
import { allocateMoments, type Moments } from "../particles/store.js";
import type { PhaseSpaceHistogram } from "../particles/phase-space.js";
import { noIons, Species } from "../particles/species.js";
import { ReformulatedField } from "./parts/reformulated-field.js";
import type { ParticleSet } from "../particles/particle-set.js";
import type { Observation, Setup, Solver } from "./solver.js";

/**
 * The paper's AP-PIC scheme (section 3.3): first order, asymptotic-preserving, and strongly damped.
 * For accuracy, use `ap-pic2`.
 */
class ApPic implements Solver {
  readonly epsilon: number;
  private readonly timeStep: number;
  private readonly ions: Species<LineStore>;
  private readonly moments: Moments;
  private readonly field: ReformulatedField;

  constructor(setup: Setup) {
    const { workspace, grid, settings } = setup;
    const single = settings.precision === "single";
    this.epsilon = setup.epsilon;
    this.timeStep = setup.timeStep;
    this.ions = new Species(
      setup,
      setup.surroundings.species[0],
      (capacity) => new LineStore(workspace, grid, settings.shape, capacity, single),
    );
    if (this.ions.weight === 0) throw noIons();
    this.ions.start([0], 0);
    this.moments = allocateMoments(workspace, grid);
    this.ions.store.depositMoments({ lag: 0, shift: [0] }, this.moments);
    this.field = new ReformulatedField(setup, this.moments.density, this.ions.weight / grid.size);
  }

  get particleCount(): number {
    return this.ions.store.count;
  }

  step(): void {
    const potential = this.field.advance(this.moments, 1);
    this.ions.store.advanceWithMoments(potential, this.timeStep, this.moments);
  }

  observe(): Observation {
    return { ...this.ions.observe(0), potential: this.field.read() };
  }

  phaseSpace(histogram: PhaseSpaceHistogram): Float64Array {
    return this.ions.phaseSpace(0, histogram);
  }

  particles(): ParticleSet {
    return this.ions.particles(0);
  }

  warnings(): Warning[] {
    return this.field.warnings();
  }
}

export const apPic: MethodDescriptor = {
  ...PARTICLE_METHOD,
  order: 1,
  laboratory: false,
  anyDimension: false,
  keepsEnergy: false,
  cfl: 0.8,
  smoothing: (shape) => (shape === "nearest" ? 0 : 1),
  signalSpeed: (start) => kineticSpeed(start.flow, start),
  create: (setup) => new ApPic(setup),
};

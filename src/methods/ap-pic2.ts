import type { MethodDescriptor } from "./method.js";
import { kineticSpeed, PARTICLE_METHOD } from "./parts/particle-method.js";
import type { Warning } from "../errors.js";
import { MidpointField } from "../fields/midpoint-field.js";
import { WallConditions } from "../fields/wall-conditions.js";
import type { Address } from "../kernels/workspace.js";
import { addScaled } from "../math/vectors.js";
import { type IonMoments, Mixture } from "../particles/mixture.js";
import { OpenLineStore } from "../particles/open-line-store.js";
import type { ParticleSet } from "../particles/particle-set.js";
import type { PhaseSpaceHistogram } from "../particles/phase-space.js";
import { createLinearSolver, createParticleStore } from "../particles/select.js";
import { noIons } from "../particles/species.js";
import type { ParticleStore } from "../particles/store.js";
import { fedDensity, soundSpeed } from "../processes/density-scale.js";
import { thermalFlux } from "../processes/gyration.js";
import { Processes } from "../processes/processes.js";
import type { Exchange, Observation, Setup, Solver } from "./solver.js";

function createField(setup: Setup, meanCharge: number): MidpointField {
  const { workspace, grid, surroundings, timeStep } = setup;
  const { temperature } = surroundings.electrons;
  const fed = surroundings.hasProcesses ? fedDensity(surroundings, grid, meanCharge) : 0;
  // A source that grows with the electrons is no guide to their density.
  const meanDensity = meanCharge > 1e-6 * fed ? meanCharge : fed;
  if (meanDensity === 0) throw noIons();
  const scales = {
    epsilon: setup.epsilon * Math.sqrt(temperature),
    meanDensity,
    mayDrain: surroundings.hasProcesses,
  };
  const linear = grid.bounded
    ? new WallConditions(workspace, grid, surroundings, {
        ...scales,
        timeStep,
        thermalFlux: thermalFlux(surroundings, grid.lengths[0]),
        soundSpeed: soundSpeed(surroundings),
      })
    : createLinearSolver(workspace, grid);
  return new MidpointField(setup, linear, scales, temperature);
}

function chargeOf({ density, species }: IonMoments): Float64Array {
  if (!species) return density;
  const charge = new Float64Array(density.length);
  for (const each of species) addScaled(charge, each.ion.charge, each.density);
  return charge;
}

/**
 * The second-order asymptotic-preserving scheme: a linearised implicit midpoint rule, which damps
 * nothing. Not the paper's scheme; that is `ap-pic`.
 *
 * Positions are kept half a step ahead of velocities, so the two half drifts of adjacent steps are
 * one. Where only the field acts, the grid moves with the centre of mass, so a drift costs neither
 * accuracy nor stability.
 */
export class ApPic2 implements Solver {
  readonly epsilon: number;
  readonly exchange: Exchange | undefined;
  /** How the midpoint density answers the kick. It lifts the limit that sound waves put on Δt. */
  protected response: number;
  private readonly state: { steps: number };
  private readonly ions: Mixture<ParticleStore>;
  private readonly field: MidpointField;
  private readonly processes: Processes | undefined;
  /** By species: Z, and Z·Tₑ/m, the square of its speed of sound. */
  private readonly charges: number[];
  private readonly gains: number[];
  /** Room for Σ Zn and for the density that responds, where they are not one species' density. */
  private readonly sums: Address[];

  constructor(private readonly setup: Setup) {
    const { workspace, grid, settings, surroundings, timeStep } = setup;
    const { species, electrons, components, ends, listsSpecies } = surroundings;
    this.state = workspace.state({ steps: 0 });
    this.epsilon = setup.epsilon;
    this.response = (timeStep * timeStep) / 4;
    this.charges = species.map(({ charge }) => charge);
    this.gains = species.map(({ mass, charge }) => (charge * electrons.temperature) / mass);
    this.sums = [0, 1].map(() => workspace.doubles(listsSpecies ? grid.size : 0));
    if (!surroundings.hasProcesses) {
      this.ions = new Mixture(setup, (capacity) =>
        createParticleStore(workspace, grid, settings, capacity),
      );
      this.field = createField(setup, this.ions.meanCharge);
      this.startIons(this.ions.centreOfMass());
      return;
    }
    const mirrors = ends.map(({ kind }) => kind === "mirror");
    const ions = new Mixture(
      setup,
      (capacity) => new OpenLineStore(workspace, grid, settings, capacity, components, mirrors),
    );
    this.ions = ions;
    this.field = createField(setup, ions.meanCharge);
    this.startIons([0]);
    this.field.start(ions.combine(this.sums[0], this.charges));
    this.processes = new Processes(setup, ions, this.field);
    this.processes.lead();
    this.exchange = this.exchangeOf(this.processes);
  }

  get particleCount(): number {
    return this.ions.count;
  }

  step(): void {
    const { ions, field, processes, charges, gains, sums, state } = this;
    const charge = ions.combine(sums[0], charges);
    const answers = gains.map((gain, i) => gain * (processes?.freedom[i] ?? 1));
    if (answers.length === 1)
      field.advance(state.steps, charge, this.response * answers[0], charge);
    else {
      const responding = ions.combine(
        sums[1],
        answers.map((answer, i) => answer * charges[i]),
      );
      field.advance(state.steps, charge, this.response, responding);
    }
    if (processes) processes.advance(state.steps);
    else {
      ions.species.forEach(({ store }, i) =>
        store.advance(field.smoothed, Math.sqrt(gains[i]) * this.setup.timeStep, ions.densities[i]),
      );
    }
    state.steps++;
  }

  observe(): Observation {
    const moments = this.ions.observe(this.state.steps);
    return Object.assign(moments, this.field.observe(this.state.steps, chargeOf(moments)));
  }

  phaseSpace(histogram: PhaseSpaceHistogram): Float64Array {
    return this.ions.phaseSpace(this.state.steps, histogram);
  }

  particles(): ParticleSet {
    return this.ions.particles(this.state.steps);
  }

  warnings(): Warning[] {
    return [...this.field.warnings(), ...(this.processes?.warnings() ?? [])];
  }

  private startIons(frame: number[]): void {
    this.ions.species.forEach((species, i) => {
      species.start(frame, 0.5);
      species.store.depositDensity(this.ions.densities[i]);
    });
  }

  private exchangeOf(processes: Processes): Exchange {
    const { field, ions } = this;
    const { temperature } = this.setup.surroundings.electrons;
    return {
      densities: ions.densities,
      electrons: processes.electrons,
      logElectrons: field.potential,
      plasmaPotential: () => temperature * (field.walls?.plasmaPotential ?? 0),
      ends: () => processes.ends(),
      moments: () => ions.observe(this.state.steps),
      entry: (name) => processes.entry(name),
      wallCharge: () => field.walls?.ledger,
    };
  }
}

export const apPic2: MethodDescriptor = {
  ...PARTICLE_METHOD,
  order: 2,
  laboratory: true,
  anyDimension: true,
  keepsEnergy: true,
  cfl: 1,
  // One pass lets the finite-grid instability through on fine grids at small ε.
  smoothing: (shape) => (shape === "nearest" ? 0 : 2),
  signalSpeed: (start) => kineticSpeed(start.relativeFlow, start),
  create: (setup) => new ApPic2(setup),
};

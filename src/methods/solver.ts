import type { Warning } from "../errors.js";
import type { PhaseSpaceHistogram } from "../particles/phase-space.js";
import type { ObservedField } from "../fields/midpoint-field.js";
import type { WallLedger } from "../fields/wall-conditions.js";
import type { Address } from "../kernels/workspace.js";
import type { IonMoments } from "../particles/mixture.js";
import type { Entries } from "../processes/ledger.js";
import type { EndStep, ProcessSetup } from "../processes/processes.js";
import type { ParticleSet } from "../particles/particle-set.js";

/** What a method starts from. */
export type Setup = ProcessSetup;

/** The plasma at a whole step. */
export interface Observation extends IonMoments, ObservedField {}

/** What a line with processes shows at little cost after every step. */
export interface Exchange {
  /** Half a step ahead, by species. */
  densities: Address[];
  /** In the middle of the last step: the electron density, and its logarithm. */
  electrons: Address;
  logElectrons: Address;
  /** Against ground, where the electron density is 1. */
  plasmaPotential(): number;
  ends(): EndStep[];
  moments(): IonMoments;
  entry(name: keyof Entries): number;
  wallCharge(): (WallLedger & { held: number }) | undefined;
}

/** One method on one run. Only `step` changes its state, all of which lies in the workspace. */
export interface Solver {
  /** The ε of the model that it solves. */
  readonly epsilon: number;
  readonly particleCount: number;
  readonly exchange?: Exchange | undefined;
  step(): void;
  observe(): Observation;
  warnings(): Warning[];
  phaseSpace?(histogram: PhaseSpaceHistogram): Float64Array;
  particles?(): ParticleSet;
}

import type { Grid } from "../../grid/grid.js";
import type { Observation } from "../../methods/solver.js";
import type { Scales } from "../../scenario/units.js";

/** The plasma at a whole step, as a diagnostic sees it. */
export interface Instant extends Observation {
  species: NonNullable<Observation["species"]>;
  smoothedPotential: Float64Array;
  boltzmann: NonNullable<Observation["boltzmann"]>;
  grid: Grid;
  epsilon: number;
  /** The electron density of `potential`, and that of `smoothedPotential`. */
  electrons: Float64Array;
  smoothedElectrons: Float64Array;
}

/** A number that a run records at every output time and every frame of its history. */
export interface Diagnostic {
  name: string;
  /** The title of its figure, and the label of that figure's axis. */
  label: string;
  symbol: string;
  /** The scale that turns it into SI. With `integral`, times the volume. */
  unit: Exclude<keyof Scales, "debyeLength"> | "flux" | "energy";
  /** Whether it is an integral over the domain, which results list under `conserved`. */
  integral?: true;
  /** A vector has one component per axis. */
  shape: "scalar" | "vector";
  measure(instant: Instant, axis: number): number;
}

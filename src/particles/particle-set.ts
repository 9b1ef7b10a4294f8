/** Particles at one instant. `position` and `velocity` have one array per axis. */
export interface ParticleSet {
  position: Float64Array[];
  velocity: Float64Array[];
  /** Each particle's share of ∫ n. */
  weight: Float64Array;
}

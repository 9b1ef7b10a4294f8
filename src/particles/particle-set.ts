/** Particles at one instant. `position` and `velocity` have one array per component. */
export interface ParticleSet {
  position: Float64Array[];
  velocity: Float64Array[];
  /** Each particle's share of ∫ n. */
  weight: Float64Array;
  /** With `[species]`: the particles of each are `count` in a row, from `first`. */
  species?: { name: string; mass: number; charge: number; first: number; count: number }[];
}

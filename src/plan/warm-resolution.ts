// A warm quiet start has only so many velocities. Beams Δv apart come back into step in mode m at
// t = L/(m·Δv), and whatever that mode had lost to phase mixing then returns as a false wave.
import { FEWEST_ON_LATTICE } from "../particles/quiet-start.js";
import type { Grid } from "../grid/grid.js";
import { isWarm } from "../scenario/initial-formulas.js";
import type { Scenario } from "../scenario/types.js";
import { amplitudeOf, type Survey } from "./survey.js";

/** The beams span about this many thermal speeds, with two particles to a beam. */
const PARTICLES_PER_THERMAL_SPEED = 2 * 9.5;
/** Past this steepness times the end time, a wave has fed its harmonics. */
const NONLINEAR = 0.3;
const HIGHEST_HARMONIC = 128;
/** In 2D and 3D, particles of equal weight follow phase mixing until about this k·√T·t. */
const CLOUD_REACH = 1.2;

/**
 * The lattice of velocities that keeps a linear wave, in any direction and at any temperature, within
 * 2% of its first amplitude until k·√T·t = `phase`. A fit to Landau's integral equation on the lattice.
 */
function latticeCount(phase: number, dimension: number): number {
  const across = dimension === 2 ? (phase + 0.6) / 0.4 : (phase + 0.9) / 0.66;
  const count = 2 * Math.ceil((across * across * (dimension === 3 ? across : 1)) / 2);
  return Math.max(FEWEST_ON_LATTICE[dimension - 1], count);
}

/** The particles per cell and population that keep false waves out until `endTime`; 0 if any do. */
export function warmParticlesNeeded(
  { ions, solver, endTime, collisions, sources }: Scenario,
  grid: Grid,
  survey: Survey,
): number {
  // Collisions and new ions break the beams up.
  if (collisions || sources) return 0;
  const amplitude = amplitudeOf(survey);
  if (solver.loading !== "quiet" || !ions.some(isWarm) || amplitude < 1e-13) return 0;
  const mixing = Math.sqrt(survey.temperature) * endTime;
  const wavenumber = survey.steepness / amplitude;
  if (grid.dimension > 1) {
    const phase = wavenumber * mixing;
    return phase < CLOUD_REACH ? 0 : latticeCount(phase, grid.dimension);
  }
  const [length] = grid.lengths;
  // Several populations may be unstable, and grow nonlinear from any seed.
  const nonlinear = ions.length > 1 || survey.steepness * endTime > NONLINEAR;
  const ownMode = (wavenumber * length) / (2 * Math.PI);
  const mode = Math.min(
    grid.size,
    Math.max(nonlinear ? HIGHEST_HARMONIC : 0, Math.min(HIGHEST_HARMONIC, 4 * ownMode)),
  );
  return 2 * Math.ceil((PARTICLES_PER_THERMAL_SPEED * mode * mixing) / length / 2);
}

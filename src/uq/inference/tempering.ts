// Tempered sequential Monte Carlo (Del Moral, Doucet and Jasra 2006) from a standard normal prior.
// The likelihood is switched on in steps, so every peak keeps its share of the population. Between
// steps the particles make whichever of two kinds of move does more: toward fresh draws from a
// Gaussian like the population, which suits one peak in any dimension, or differential evolution
// (ter Braak 2006), whose proposals take the shape of each peak, and sometimes leap to another.
import { SolveError } from "../../errors.js";
import { hash, toUnit } from "../../math/hash.js";
import { exp, log, normalQuantile } from "../../math/portable.js";
import { dot, meanVector, smallest } from "../../math/vectors.js";
import type { Pacer } from "../pacer.js";
import { cholesky, solveLower } from "./algebra.js";

export interface Particle {
  scores: Float64Array;
  chiSquare: number;
  /** The draw from the prior that it descends from. */
  ancestor: number;
}

interface Proposal {
  scores: Float64Array;
  /** −2 log of the ratio of the densities of proposing the way back and the way there. */
  penalty: number;
  /** The share of its memory that a particle loses by this move. */
  forgetting: number;
}

type Move = (from: Float64Array, index: number) => Proposal | undefined;

/** Each step leaves this share of the population as effective samples. */
const SURVIVAL = 0.5;
const MOST_STEPS = 200;
/** Particles move until they have lost this many e-foldings of their memory. */
const FORGETTING = { tempering: 1, drawing: 1.5 };
const SWEEPS = { most: 20, perDimension: 1 };
/** The shares of proposals that leap a whole difference, and that are short for a curved ridge. */
const [LEAPS, SHORT] = [0.1, 0.25];

/** The fringe is 1.6 times as wide as a peak. A rise of χ² by `VALLEY` parts two peaks. */
const [FRINGE, VALLEY] = [0.5, 9];

export class TemperedSampler {
  particles: Particle[];
  /** The power of the likelihood that the particles follow. */
  power = 0;
  /** The population at each step, from the prior's to the posterior's. */
  readonly ladder: Particle[][] = [];
  private draws = 0;
  /** The share of the way to a fresh draw that a Gaussian move goes. */
  private stride = 1;

  constructor(
    private readonly chiSquare: (scores: Float64Array) => number,
    private readonly setup: { dimension: number; population: number; key: number; pacer: Pacer },
  ) {
    this.particles = Array.from({ length: setup.population }, (_, ancestor) => {
      const scores = new Float64Array(setup.dimension).map(() => normalQuantile(this.random()));
      return { scores, chiSquare: chiSquare(scores), ancestor };
    });
    this.ladder.push(this.particles);
  }

  private random(): number {
    return toUnit(hash(this.setup.key, this.draws++));
  }

  /** Takes the particles to the posterior, or as near as the most steps allow. */
  async temper(onStep?: (steps: number) => void): Promise<void> {
    while (this.power < 1 && this.ladder.length < MOST_STEPS) {
      const chiSquares = Float64Array.from(this.particles, ({ chiSquare }) => chiSquare);
      if (!chiSquares.every(Number.isFinite)) {
        throw new SolveError(
          "The misfit overflows: the measurements and their sigmas are not on the model's scale.",
        );
      }
      const least = smallest(chiSquares);
      const weigh = (rise: number): Float64Array =>
        chiSquares.map((each) => exp((-rise * (each - least)) / 2));
      const rise = largestRise(weigh, 1 - this.power);
      this.resample(weigh(rise));
      this.power = rise === 1 - this.power ? 1 : this.power + rise;
      await this.move(FORGETTING.tempering);
      this.ladder.push(this.particles);
      onStep?.(this.ladder.length);
    }
  }

  /** A population that has all but forgotten the last one. */
  async redraw(): Promise<Particle[]> {
    await this.move(FORGETTING.drawing);
    return this.particles;
  }

  /**
   * Scores around the population and beyond its edge: each is a particle pushed away from another
   * of the same peak, so a thin ridge is followed along its length.
   */
  fringe(count: number): Float64Array[] {
    const { particles } = this;
    const pick = (): Particle => particles[Math.floor(this.random() * particles.length)];
    return Array.from({ length: count }, () => {
      const [own, other] = [pick(), pick()];
      const along = (share: number): Float64Array =>
        own.scores.map((score, axis) => score + share * (other.scores[axis] - score));
      const valley = this.chiSquare(along(0.5)) - Math.max(own.chiSquare, other.chiSquare);
      return valley < VALLEY ? along(-FRINGE) : own.scores;
    });
  }

  /** Systematic resampling. */
  private resample(weights: Float64Array): void {
    const spacing = weights.reduce((sum, each) => sum + each) / weights.length;
    const offset = this.random();
    let [source, reached] = [0, weights[0]];
    this.particles = this.particles.map((_, k, all) => {
      while (reached < (k + offset) * spacing && source < all.length - 1)
        reached += weights[++source];
      return all[source];
    });
  }

  private async move(forgetting: number): Promise<void> {
    const most = SWEEPS.most + SWEEPS.perDimension * this.setup.dimension;
    const kinds = [() => this.gaussianSweep(), () => this.sweep(this.differenceMove)];
    const gains = [await kinds[0](), await kinds[1]()];
    let forgotten = gains[0] + gains[1];
    for (let sweeps = 2; sweeps < most && forgotten < forgetting; sweeps++) {
      // A Gaussian leaves particles stuck in a heavier tail, so it never has every turn.
      const kind = gains[0] > gains[1] && sweeps % 3 > 0 ? 0 : 1;
      forgotten += gains[kind] = await kinds[kind]();
    }
  }

  /** One Metropolis step of every particle. Returns the e-foldings of memory that they lose. */
  private async sweep(move: Move): Promise<number> {
    const { pacer } = this.setup;
    const moved = this.particles.slice();
    let forgotten = 0;
    for (let i = 0; i < moved.length; i++) {
      if (i % 256 === 0 && pacer.due()) await pacer.pause();
      const from = moved[i];
      const proposal = move(from.scores, i);
      if (!proposal) continue;
      const { scores, penalty, forgetting } = proposal;
      const prior = dot(scores, scores) - dot(from.scores, from.scores);
      const allowed = this.power * from.chiSquare - prior - penalty - 2 * log(this.random());
      // χ² is never negative, so the model need not be asked.
      if (allowed < 0) continue;
      const chiSquare = this.chiSquare(scores);
      if (!(this.power * chiSquare < allowed)) continue;
      moved[i] = { scores, chiSquare, ancestor: from.ancestor };
      forgotten += forgetting / moved.length;
    }
    this.particles = moved;
    return -log(1 - Math.min(0.9, forgotten));
  }

  private readonly differenceMove: Move = (from) => {
    const { particles } = this;
    const a = particles[Math.floor(this.random() * particles.length)].scores;
    const b = particles[Math.floor(this.random() * particles.length)].scores;
    if (a === b) return undefined;
    const [kind, share] = [this.random(), this.random()];
    const usual = Math.min(1.2, 2.38 / Math.sqrt(2 * from.length));
    const factor =
      kind < LEAPS ? 1 : usual * (kind < LEAPS + SHORT ? share * share : 0.6 + 0.6 * share);
    const scores = from.slice();
    for (let axis = 0; axis < scores.length; axis++) scores[axis] += factor * (a[axis] - b[axis]);
    return { scores, penalty: 0, forgetting: Math.min(1, factor * factor) };
  };

  /** Crank–Nicolson steps. Each half of the population takes its Gaussian from the other. */
  private async gaussianSweep(): Promise<number> {
    const { particles, stride } = this;
    const half = particles.length >> 1;
    const gaussians = [particles.slice(half), particles.slice(0, half)].map(gaussianOf);
    const fresh = Math.sqrt(stride * (2 - stride));
    const gain = await this.sweep((from, index) => {
      const gaussian = gaussians[index < half ? 0 : 1];
      if (!gaussian) return undefined;
      const { mean, factor } = gaussian;
      const [white, scores] = [from.slice(), mean.slice()];
      for (let axis = 0; axis < white.length; axis++) white[axis] -= mean[axis];
      solveLower(factor, white);
      const before = dot(white, white);
      for (let axis = 0; axis < white.length; axis++) {
        white[axis] = (1 - stride) * white[axis] + fresh * normalQuantile(this.random());
        scores[axis] += dot(factor[axis], white);
      }
      return { scores, penalty: before - dot(white, white), forgetting: stride };
    });
    const acceptance = (1 - exp(-gain)) / stride;
    if (acceptance < 0.15) this.stride = Math.max(1 / 32, stride / 2);
    if (acceptance > 0.4) this.stride = Math.min(1, 2 * stride);
    return gain;
  }
}

function gaussianOf(
  particles: Particle[],
): { mean: Float64Array; factor: Float64Array[] } | undefined {
  const mean = meanVector(particles.map(({ scores }) => scores));
  const rows = Array.from(mean, (_, i) => new Float64Array(i + 1));
  for (const { scores } of particles) {
    for (let i = 0; i < rows.length; i++) {
      const offset = (scores[i] - mean[i]) / particles.length;
      for (let j = 0; j <= i; j++) rows[i][j] += offset * (scores[j] - mean[j]);
    }
  }
  const factor = cholesky(rows, 0);
  return factor && { mean, factor };
}

function survival(weights: Float64Array): number {
  const total = weights.reduce((sum, each) => sum + each);
  return (total * total) / (dot(weights, weights) * weights.length);
}

function largestRise(weigh: (rise: number) => Float64Array, most: number): number {
  let [low, high] = [most, most];
  while (survival(weigh(low)) < SURVIVAL) [low, high] = [low / 8, low];
  for (let halving = 0; halving < 5 && low < high; halving++) {
    const middle = (low + high) / 2;
    if (survival(weigh(middle)) < SURVIVAL) high = middle;
    else low = middle;
  }
  return low;
}

/**
 * How many independent samples would give the mean of `values` as well, from the scatter between
 * the families that descend from each draw of the prior (Chan and Lai 2013).
 */
export function effectiveSamples(particles: Particle[], values: Float64Array): number {
  const mean = values.reduce((sum, each) => sum + each / values.length, 0);
  const families = new Map<number, { size: number; offset: number }>();
  let squares = 0;
  particles.forEach(({ ancestor }, i) => {
    const { size, offset } = families.get(ancestor) ?? { size: 0, offset: 0 };
    families.set(ancestor, { size: size + 1, offset: offset + values[i] - mean });
    squares += (values[i] - mean) * (values[i] - mean);
  });
  let [between, concentration] = [0, 0];
  for (const { size, offset } of families.values()) {
    between += offset * offset;
    concentration += (size / values.length) * (size / values.length);
  }
  // Offsets are from the families' own mean, which hides all the scatter if one family is left.
  if (!(between > 0) || families.size === 1) return 1;
  const count = ((values.length * squares) / between) * (1 - concentration);
  return Math.max(1, Math.min(values.length, count));
}

// Tempered sequential Monte Carlo (Del Moral, Doucet and Jasra 2006) from a standard normal prior.
// The likelihood is switched on in steps, so every peak keeps its share of the population. Between
// steps the particles move by differential evolution (ter Braak 2006), whose proposals take the
// shape of each peak, and sometimes leap from one to another.
import { SolveError } from "../../errors.js";
import { hash, toUnit } from "../../math/hash.js";
import { exp, log, normalQuantile } from "../../math/portable.js";
import { dot, smallest } from "../../math/vectors.js";
import type { Pacer } from "../pacer.js";

export interface Particle {
  scores: Float64Array;
  chiSquare: number;
  /** The draw from the prior that it descends from. */
  ancestor: number;
}

/** Each step leaves this share of the population as effective samples. */
const SURVIVAL = 0.5;
const MOST_STEPS = 200;
/** A move of γ times the difference of two particles loses about γ² of a particle's memory. */
const FORGETTING = { tempering: 1, drawing: 1.5 };
const SWEEPS = { least: 2, most: 16, perDimension: 3 };
/** The shares of proposals that leap a whole difference, and that are short for a curved ridge. */
const [LEAPS, SHORT] = [0.1, 0.25];

export class TemperedSampler {
  particles: Particle[];
  /** The power of the likelihood that the particles follow. */
  power = 0;
  /** The population after each step, from the prior's to the posterior's. */
  readonly ladder: Particle[][] = [];
  private draws = 0;

  constructor(
    private readonly chiSquare: (scores: Float64Array) => number,
    private readonly setup: { dimension: number; population: number; key: number; pacer: Pacer },
  ) {
    this.particles = Array.from({ length: setup.population }, (_, ancestor) => {
      const scores = new Float64Array(setup.dimension).map(() => normalQuantile(this.random()));
      return { scores, chiSquare: chiSquare(scores), ancestor };
    });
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
    const { dimension, population, pacer } = this.setup;
    const most = SWEEPS.most + SWEEPS.perDimension * dimension;
    let forgotten = 0;
    for (let sweep = 0; sweep < most && (sweep < SWEEPS.least || forgotten < forgetting); sweep++) {
      const moved = this.particles.slice();
      for (let i = 0; i < population; i++) {
        const factor = this.stepFactor();
        moved[i] = this.step(this.particles[i], factor);
        if (moved[i] !== this.particles[i]) forgotten += (factor * factor) / population;
        if (i % 256 === 0 && pacer.due()) await pacer.pause();
      }
      this.particles = moved;
    }
  }

  private stepFactor(): number {
    const kind = this.random();
    if (kind < LEAPS) return 1;
    const usual = Math.min(1.2, 2.38 / Math.sqrt(2 * this.setup.dimension));
    const share = this.random();
    return usual * (kind < LEAPS + SHORT ? share * share : 0.6 + 0.6 * share);
  }

  /** One Metropolis step. */
  private step(from: Particle, factor: number): Particle {
    const { particles } = this;
    const a = particles[Math.floor(this.random() * particles.length)].scores;
    const b = particles[Math.floor(this.random() * particles.length)].scores;
    if (a === b) return from;
    const scores = from.scores.map((score, axis) => score + factor * (a[axis] - b[axis]));
    const allowed =
      this.power * from.chiSquare +
      dot(from.scores, from.scores) -
      dot(scores, scores) -
      2 * log(this.random());
    // χ² is never negative, so the prior alone may settle it.
    if (allowed < 0) return from;
    const chiSquare = this.chiSquare(scores);
    return this.power * chiSquare < allowed ? { scores, chiSquare, ancestor: from.ancestor } : from;
  }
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

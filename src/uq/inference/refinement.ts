// Where a fit runs its models. Each round samples the posterior on the emulator, and adds runs
// there, until the emulator's error no longer widens it.
import { SolveError } from "../../errors.js";
import { hash } from "../../math/hash.js";
import { addScaled, difference, dot, meanVector } from "../../math/vectors.js";
import { describeSample } from "../functions/describe.js";
import { createDesign, take } from "../sampling/design.js";
import type { Model, Sample } from "../types.js";
import { distanceToNearest, squaredDistance } from "./algebra.js";
import { Coordinates } from "./coordinates.js";
import { Edge } from "./edge.js";
import { Emulator, type Runs } from "./emulator.js";
import {
  type ErrorModel,
  Likelihood,
  measurementErrors,
  modelVariance,
  withEmulatorErrors,
} from "./likelihood.js";
import { chiSquareTail, UNEXPLAINED } from "./misfit.js";
import { type Particle, TemperedSampler } from "./tempering.js";
import type { InverseProblem } from "./types.js";

const SCOUTS = 320;
/**
 * The emulator's error is averaged over this many points. Without the fringe, an error that cuts
 * the posterior short would never be seen, as no sample lies where it is.
 */
const PROBES = { posterior: 64, fringe: 32 };
const LOW_BATCH = 32;
/** The emulator's error is measured at the nearer half of the runs, within these limits. */
const WITNESSES = { least: 12, most: 64 };
/** Refinement ends when it could narrow the intervals by no more than this factor. */
const ENOUGH = 1.03;
/** Where the runs' scatter is this share of the error, more of them gain little. */
export const MOSTLY_NOISE = 0.7;
/** Neither noise nor a poor fit is believed before this many rounds. */
const PATIENCE = 4;
/** A sample lies on an edge below this chance that the emulator holds. Runs go on while this share does. */
const ON_EDGE = { chance: 0.99, share: 0.02 };
/**
 * Runs whose outputs span many decades leave the regression too few digits near the data, which
 * looks like noise. Beyond this many times the distance of the nearest runs, they are then drawn in.
 */
const REACH = 30;
/** Values beyond this many sigmas leave no digits for the sigma itself. */
const LARGEST_VALUE = 1e15;

/** The runs over the prior that a fit starts with. */
export function firstRuns(dimension: number): number {
  return Math.max(12, 2 * dimension + 4);
}

/** The emulator's error over some samples. */
export interface Assessment {
  errors: ErrorModel;
  widening: number;
  noiseShare: number;
}

function scatterOf(vectors: Float64Array[]): number {
  const mean = meanVector(vectors);
  return vectors.reduce((sum, each) => sum + squaredDistance(each, mean), 0) / vectors.length;
}

export function evenlyChosen<T>(items: T[], count: number): T[] {
  if (items.length <= count) return items;
  return take((k) => items[Math.floor((k * items.length) / count)], 0, count);
}

export function meanChiSquare(particles: Particle[]): number {
  return particles.reduce((sum, { chiSquare }) => sum + chiSquare / particles.length, 0);
}

export class Refinement {
  readonly coordinates: Coordinates;
  readonly low: Runs = { inputs: [], outputs: [], misfits: [] };
  readonly high: Runs = { inputs: [], outputs: [], misfits: [] };
  /** Like all outputs here, in units of the sigmas. */
  readonly data: Float64Array;
  emulator!: Emulator;
  edge?: Edge;
  private readonly reportedNoise: (Float64Array | undefined)[] = [];
  private samplers = 0;
  /** In sigmas. */
  private reach = Infinity;

  constructor(private readonly problem: InverseProblem) {
    this.coordinates = new Coordinates(problem.space);
    this.data = this.inSigmas(problem.data.value);
  }

  private inSigmas(values: Float64Array): Float64Array {
    const { sigma } = this.problem.data;
    return values.length === sigma.length ? values.map((value, j) => value / sigma[j]) : values;
  }

  /** Runs the models until the emulator serves, and returns its error where the posterior lies. */
  async refine(): Promise<Assessment> {
    const { space, settings, data, pacer } = this.problem;
    const design = createDesign(space, { seed: settings.seed, sequence: "quasi-random" });
    await this.run(
      take(design.candidate, 0, settings.candidates),
      take(design.validation, 0, firstRuns(space.dimension)),
    );
    let probes = this.high.inputs.slice();
    for (let round = 0; ; round++) {
      const { errors } = this.assess(probes);
      this.edge = await Edge.find(this.emulator, this.high, { data: this.data, errors, pacer });
      const scouts = this.sampler(errors, SCOUTS);
      await scouts.temper();
      probes = this.probesOf(scouts);
      const assessment = this.assess(probes);
      const chiSquare = meanChiSquare(scouts.particles);
      const fits = chiSquareTail(chiSquare, data.value.length) >= UNEXPLAINED;
      // Beside a misfit that no parameter removes, only an error of that size matters.
      const excess = (assessment.widening - 1) * (fits ? 1 : data.value.length / chiSquare);
      const settled =
        round >= PATIENCE
          ? excess <= ENOUGH - 1 || assessment.noiseShare >= MOSTLY_NOISE
          : excess <= ENOUGH - 1 && fits && round >= 2;
      const left = settings.maxRuns - this.high.inputs.length;
      const isPlaced = this.onEdge(scouts).length <= ON_EDGE.share * SCOUTS;
      if ((settled && isPlaced) || left === 0) {
        if (excess > ENOUGH - 1 && (await this.drawIn(probes, assessment))) continue;
        return assessment;
      }
      const batch = Math.max(8, space.dimension, Math.floor(this.high.inputs.length / 8));
      // A small budget is still spent in several rounds, as each moves the posterior.
      await this.runNear(scouts, Math.min(batch, Math.max(Math.min(4, left), left >> 1)));
    }
  }

  /** The scores of the particles that lie on an edge. */
  onEdge({ particles }: TemperedSampler): Float64Array[] {
    const { edge, coordinates } = this;
    return particles
      .map(({ scores }) => scores)
      .filter((scores) => edge && edge.chance(coordinates.inputsAt(scores)) < ON_EDGE.chance);
  }

  probesOf(sampler: TemperedSampler): Float64Array[] {
    const inside = evenlyChosen(sampler.particles, PROBES.posterior).map(({ scores }) => scores);
    return [...inside, ...sampler.fringe(PROBES.fringe)].map((scores) =>
      this.coordinates.inputsAt(scores),
    );
  }

  /** For the likelihood with these errors, each multiplied by `inflation`. */
  sampler(errors: ErrorModel, population: number, inflation = 1): TemperedSampler {
    const { space, settings, pacer } = this.problem;
    const likelihood = new Likelihood(this.emulator, this.data, errors);
    const seedKey = hash(settings.seed % 0x100000000, Math.floor(settings.seed / 0x100000000));
    return new TemperedSampler(
      (scores) => {
        const input = this.coordinates.inputsAt(scores);
        const chiSquare = likelihood.chiSquare(input) + (this.edge?.penalty(input) ?? 0);
        return chiSquare / (inflation * inflation);
      },
      { dimension: space.dimension, population, key: hash(seedKey, -2 - this.samplers++), pacer },
    );
  }

  assess(probes: Float64Array[]): Assessment {
    const { emulator, data } = this;
    const distances = this.high.inputs.map((input) => distanceToNearest(input, probes));
    const count = Math.min(WITNESSES.most, Math.max(WITNESSES.least, distances.length >> 1));
    const witnesses = [...distances.keys()]
      .sort((a, b) => distances[a] - distances[b])
      .slice(0, count);
    const noise = new Float64Array(data.length);
    for (const run of witnesses) {
      const reported = this.reportedNoise[run];
      if (reported) addScaled(noise, 1 / count, reported);
    }
    const sample = emulator.errorsAt(probes, witnesses);
    const errors = withEmulatorErrors(sample.errors, noise);

    // How much less the predictions differ over the posterior, once the error is allowed for.
    const [sharp, blurred] = [measurementErrors(data.length), errors].map((model) => {
      const likelihood = new Likelihood(emulator, data, model);
      return 0.1 + scatterOf(probes.map((input) => likelihood.residualAt(input).slice()));
    });
    const typical = modelVariance(errors).reduce((sum, each) => sum + each / data.length, 1);
    const widening = Math.sqrt(Math.max(sharp / blurred, typical));
    return { errors, widening, noiseShare: sample.noiseShare };
  }

  /**
   * High-fidelity runs go to the posterior and its fringe. A few go to earlier steps of the
   * tempering, and low-fidelity runs to all: a peak that the emulator underrates has particles there.
   * An edge through the posterior takes half of the high-fidelity runs.
   */
  private async runNear(scouts: TemperedSampler, count: number): Promise<void> {
    const steps = scouts.ladder.map((particles) => particles.map(({ scores }) => scores));
    const ladder = [...steps, scouts.fringe(SCOUTS)];
    const last = ladder.length - 1;
    const lowSteps = take((k) => last - Math.floor((k * ladder.length) / LOW_BATCH), 0, LOW_BATCH);
    const highSteps = take(
      (k) => (k % 4 < 3 ? last - ((k + 1) % 2) : Math.floor((last * (k + 1)) / (count + 4))),
      0,
      count,
    );
    const onEdge = this.onEdge(scouts);
    const hasEdge = onEdge.length > ON_EDGE.share * SCOUTS;
    const withEdge = highSteps.map((step, k) => (hasEdge && k % 2 === 1 ? last + 1 : step));
    await this.run(
      this.farthest(ladder, this.problem.low ? lowSteps : [], this.low),
      this.farthest([...ladder, onEdge], withEdge, this.high),
    );
  }

  /** From each of some steps in turn, the particle that is farthest from all runs so far. */
  private farthest(ladder: Float64Array[][], steps: number[], runs: Runs): Sample[] {
    const taken = runs.inputs.slice();
    return steps.map((step, k) => {
      // Another stretch of the population each time, or only its outliers would ever be run.
      const stretches = Math.min(8, ladder[step].length);
      const particles = ladder[step].filter((_, i) => i % stretches === k % stretches);
      const points = particles.map((scores) => this.coordinates.parametersAt(scores));
      const inputs = points.map((point) => this.coordinates.inputsOf(point));
      const distances = inputs.map((input) => distanceToNearest(input, taken));
      const chosen = distances.indexOf(Math.max(...distances));
      const id = taken.push(inputs[chosen]);
      // The designs' ids are 4n + role, and no fit has the role 2.
      return { id: 4 * id + 2, label: `sample ${id}`, parameters: points[chosen] };
    });
  }

  private async record(model: Model, samples: Sample[], runs: Runs): Promise<void> {
    const { sigma } = this.problem.data;
    for (const [k, { values, noise }] of (await model(samples)).entries()) {
      const output = this.inSigmas(values);
      const beyond = output.findIndex((value) => !(Math.abs(value) < LARGEST_VALUE));
      if (beyond >= 0 && runs === this.high) {
        throw new SolveError(
          `At ${describeSample(samples[k])}, the model gives ${values[beyond]} for ` +
            `${this.problem.describe(beyond)}, whose sigma is ${sigma[beyond]}. Narrow the priors.`,
        );
      }
      runs.inputs.push(this.coordinates.inputsOf(samples[k].parameters));
      runs.outputs.push(output);
      if (runs !== this.high) continue;
      const residual = difference(output, this.data);
      runs.misfits.push(dot(residual, residual));
      this.reportedNoise.push(noise && this.inSigmas(this.inSigmas(noise)));
    }
  }

  private async run(lowSamples: Sample[], highSamples: Sample[]): Promise<void> {
    const { low, high } = this.problem;
    // The high-fidelity model first, so that a fault in it shows at once.
    await this.record(high, highSamples, this.high);
    if (low) await this.record(low, lowSamples, this.low);
    await this.fitEmulator();
  }

  /** Draws the remote runs in if that makes the emulator clearly better, and says so. */
  private async drawIn(probes: Float64Array[], { widening }: Assessment): Promise<boolean> {
    const misfits = this.high.misfits.toSorted((a, b) => a - b);
    const nearest = Math.sqrt(Math.max(this.data.length, misfits[WITNESSES.least - 1]));
    const farthest = Math.min(this.reach, Math.sqrt(misfits[misfits.length - 1]));
    if (farthest <= REACH * REACH * nearest) return false;
    const { emulator, reach } = this;
    this.reach = REACH * nearest;
    await this.fitEmulator();
    // Runs that are drawn in may come within the errors, so the whole posterior must be drawn again.
    const scouts = this.sampler(this.assess(probes).errors, SCOUTS);
    await scouts.temper();
    const found = this.probesOf(scouts);
    const isSharper = this.assess(found).widening - 1 < (widening - 1) / 2;
    if (isSharper && scatterOf(found) < 2 * scatterOf(probes)) return true;
    [this.emulator, this.reach] = [emulator, reach];
    return false;
  }

  /** The high-fidelity runs, none farther from the data than `reach`. */
  private drawnIn(): Runs {
    const { inputs, outputs, misfits } = this.high;
    const { reach } = this;
    return {
      inputs,
      outputs: outputs.map((output, run) => {
        const share = reach / Math.sqrt(misfits[run]);
        return share < 1
          ? this.data.map((value, j) => value + share * (output[j] - value))
          : output;
      }),
      misfits: misfits.map((misfit) => Math.min(misfit, reach * reach)),
    };
  }

  private async fitEmulator(): Promise<void> {
    const { low, pacer } = this.problem;
    const previous = this.emulator as Emulator | undefined;
    const likelihood =
      previous && new Likelihood(previous, this.data, measurementErrors(this.data.length));
    this.low.misfits = this.low.inputs.map((input) => likelihood?.chiSquare(input) ?? 0);
    const high = this.drawnIn();
    this.emulator = await Emulator.fit({ low: low && this.low, high }, pacer, previous);
  }
}

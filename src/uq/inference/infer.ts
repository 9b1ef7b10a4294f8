import { checkCount } from "../../checks.js";
import { badInput } from "../../errors.js";
import { quantile } from "../../math/quantiles.js";
import { meanVector } from "../../math/vectors.js";
import { type ErrorModel, modelVariance } from "./likelihood.js";
import { marginalOf } from "./marginals.js";
import { chiSquareTail, inflationFor, UNEXPLAINED } from "./misfit.js";
import {
  type Assessment,
  evenlyChosen,
  firstRuns,
  meanChiSquare,
  MOSTLY_NOISE,
  Refinement,
} from "./refinement.js";
import { effectiveSamples, type Particle, type TemperedSampler } from "./tempering.js";
import type {
  Inference,
  InferenceSettings,
  InverseProblem,
  Misfit,
  PredictedBand,
} from "./types.js";
import { fitVerdict } from "./verdict.js";

const LIMITS = { unknowns: 40, candidates: 1000, runs: 500, samples: 200_000 };
/** The samples are this many successive populations. */
const GENERATIONS = 8;
const LEAST_POPULATION = 32;
const BAND_SAMPLES = 1000;
/** The posterior is drawn again if the surrogate's error in it is this much more than was allowed for. */
const UNDERRATED = 1.1;
const MOST_REDRAWS = 3;
const NORMAL_95 = 1.959963984540054;

/** Checks the settings, and fills in the defaults. `prefix` goes before their names in messages. */
export function inferenceSettings(
  given: Partial<InferenceSettings>,
  dimension: number,
  prefix: string,
): InferenceSettings {
  if (dimension > LIMITS.unknowns) {
    const remedy = `a fit takes at most ${LIMITS.unknowns}, counting each term of a random field.`;
    throw badInput("The number of uncertain parameters", dimension, remedy);
  }
  const first = firstRuns(dimension);
  const {
    candidates = Math.min(256, 32 * (dimension + 1)),
    maxRuns = Math.max(100, 3 * first),
    samples = 16_000,
    seed = 1,
  } = given;
  const why = ` The fit starts with ${first} runs.`;
  return {
    candidates: checkCount(`${prefix}candidates`, candidates, 16, LIMITS.candidates),
    maxRuns: checkCount(`${prefix}maxRuns`, maxRuns, first, LIMITS.runs, why),
    samples: checkCount(
      `${prefix}samples`,
      samples,
      GENERATIONS * LEAST_POPULATION,
      LIMITS.samples,
    ),
    seed: checkCount("seed", seed, 0, Number.MAX_SAFE_INTEGER),
  };
}

function bandOf(
  refinement: Refinement,
  particles: Particle[],
  errors: ErrorModel,
  sigma: Float64Array,
): PredictedBand {
  const { emulator, coordinates } = refinement;
  const outputs = evenlyChosen(particles, BAND_SAMPLES).map(({ scores }) =>
    emulator.predict(coordinates.inputsAt(scores)),
  );
  const mean = meanVector(outputs);
  const variance = modelVariance(errors);
  const [lower, upper] = [-1, 1].map((side) =>
    mean.map((centre, j) => {
      const values = Float64Array.from(outputs, (output) => output[j]);
      const reach = quantile(values, 0.5 + 0.475 * side) - centre;
      const widened = Math.sqrt(reach * reach + NORMAL_95 * NORMAL_95 * Math.max(0, variance[j]));
      return (centre + side * widened) * sigma[j];
    }),
  );
  return { mean: mean.map((value, j) => value * sigma[j]), interval: { lower, upper } };
}

/** A population at the posterior, under errors that are no smaller than they are found to be there. */
async function converged(
  { settings, data, onSampling }: InverseProblem,
  refinement: Refinement,
  first: Assessment,
): Promise<{
  sampler: TemperedSampler;
  assessment: Assessment;
  misfit: Misfit;
  sharp: Particle[];
}> {
  const population = Math.ceil(settings.samples / GENERATIONS);
  let assessment = first;
  let sampler = refinement.sampler(assessment.errors, population);
  const onStep = (steps: number): void => onSampling?.((0.6 * steps) / (steps + 4));
  for (let redraws = 0; ; redraws++) {
    await sampler.temper(onStep);
    const found = refinement.assess(refinement.probesOf(sampler));
    if (found.widening <= UNDERRATED * assessment.widening || redraws === MOST_REDRAWS) break;
    assessment = found;
    sampler = refinement.sampler(assessment.errors, population);
  }
  const sharp = [...sampler.particles];
  const [chiSquare, points] = [meanChiSquare(sampler.particles), data.value.length];
  const probability = chiSquareTail(chiSquare, points);
  const inflation = probability < UNEXPLAINED ? inflationFor(chiSquare, points) : 1;
  if (inflation > 1) {
    for (let more = 0; more < GENERATIONS / 2; more++) sharp.push(...(await sampler.redraw()));
    sampler = refinement.sampler(assessment.errors, population, inflation);
    await sampler.temper(onStep);
  }
  return { sampler, assessment, misfit: { chiSquare, points, probability, inflation }, sharp };
}

/** The posterior of a problem's parameters, given its data. */
export async function infer(problem: InverseProblem): Promise<Inference> {
  const { settings, onSampling } = problem;
  const refinement = new Refinement(problem);
  const first = await refinement.refine();
  onSampling?.(0);
  const { sampler, assessment, misfit, sharp } = await converged(problem, refinement, first);
  const generations: Particle[][] = [];
  while (generations.length < GENERATIONS) {
    generations.push(await sampler.redraw());
    onSampling?.(0.6 + (0.4 * generations.length) / GENERATIONS);
  }
  const particles = generations.flat().slice(0, settings.samples);

  const { coordinates } = refinement;
  const { unknowns } = coordinates;
  const valuesAt = ({ scores }: Particle): Float64Array =>
    coordinates.valuesOf(coordinates.parametersAt(scores));
  const byName = <T>(entry: (axis: number) => T): Record<string, T> =>
    Object.fromEntries(unknowns.map(({ name }, axis) => [name, entry(axis)]));
  const columnsOf = (some: Particle[]): Float64Array[] => {
    const rows = some.map(valuesAt);
    return unknowns.map((_, axis) => Float64Array.from(rows, (row) => row[axis]));
  };
  const columns = columnsOf(particles);
  const sharpColumns = misfit.inflation > 1 ? columnsOf(sharp) : columns;
  const best = sharp.reduce((a, b) => (b.chiSquare < a.chiSquare ? b : a));
  const effective = unknowns.map((_, axis) =>
    effectiveSamples(
      particles,
      Float64Array.from(particles, ({ scores }) => scores[axis]),
    ),
  );
  const found = {
    posterior: byName((axis) => marginalOf(unknowns[axis], columns[axis], sharpColumns[axis])),
    samples: byName((axis) => columns[axis]),
    // A population that the tempering left short of the posterior is no sample of it.
    effectiveSamples: sampler.power < 1 ? 0 : Math.round(Math.min(...effective)),
    best: byName((axis) => valuesAt(best)[axis]),
    predicted: bandOf(refinement, particles, assessment.errors, problem.data.sigma),
    misfit,
    widening: assessment.widening,
    modelRuns: {
      lowFidelity: refinement.low.inputs.length,
      highFidelity: refinement.high.inputs.length,
    },
  };
  const noisy = assessment.noiseShare >= MOSTLY_NOISE;
  const atBest = refinement.emulator.predict(coordinates.inputsAt(best.scores));
  const misses = atBest.map((value, j) => Math.abs(value - refinement.data[j]));
  const edgeShare = refinement.onEdge(sampler).length / sampler.particles.length;
  return {
    ...found,
    verdict: fitVerdict({ ...found, problem, unknowns, noisy, edgeShare, misses }),
  };
}

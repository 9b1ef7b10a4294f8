// The runs of a bi-fidelity study and the surrogate built on them. Each count can only be raised.
import { type LowFidelityRuns, LowFidelityWitness } from "./blind-spots.js";
import { CandidatePool } from "./candidate-pool.js";
import type { Evidence } from "../estimators/corrected-estimator.js";
import type { Design } from "../sampling/design.js";
import { createDesign, take } from "../sampling/design.js";
import { batchSize, sizesIn } from "../fields.js";
import { includePoint } from "./prediction.js";
import { createSketch, fieldWeights } from "./snapshot.js";
import type { Surrogate } from "./projection.js";
import { addMode, project } from "./projection.js";
import type { Interval, Output, UqProblem, Sample } from "../types.js";

/** The candidates that fix the fields' weights and the first selected point. */
const PILOT = 32;
/** The low-fidelity outputs of at most this many candidates are kept whole, and this many numbers. */
const KEPT = { candidates: 4096, numbers: 8e6 };

export class BifidelityModel {
  readonly surrogate: Surrogate;
  readonly pool: CandidatePool;
  readonly weights: number[];
  readonly lowLength: number;
  /** Of each parameter, over the candidates. */
  readonly ranges = new Map<string, Interval>();
  private readonly sketch: (output: Float64Array) => Float64Array;
  private readonly validationSnapshots: Float64Array[] = [];
  private readonly validationOutputs: Output[] = [];
  private readonly lowRuns: LowFidelityRuns;
  private basisRuns = 0;

  static async start(problem: UqProblem): Promise<BifidelityModel> {
    const design = createDesign(problem.space, problem.settings);
    const count = Math.min(PILOT, problem.settings.candidates);
    const pilot = await problem.low(take((index) => design.candidate(index), 0, count));
    return new BifidelityModel(
      problem,
      design,
      pilot.map(({ values }) => values),
    );
  }

  private constructor(
    private readonly problem: UqProblem,
    readonly design: Design,
    pilot: Float64Array[],
  ) {
    this.lowLength = pilot[0].length;
    this.weights = fieldWeights(pilot, problem);
    this.sketch = createSketch(this.weights, sizesIn(problem, this.lowLength));
    this.pool = new CandidatePool(pilot.map(this.sketch));
    const { origin, directions } = this.pool;
    this.surrogate = { origin, directions, base: new Float64Array(), modes: [] };
    const surrogate = { base: new Float64Array(), modes: [] };
    this.lowRuns = { surrogate, candidates: pilot, validation: [] };
    for (const index of pilot.keys()) this.noteCandidate(index);
  }

  get rank(): number {
    return this.pool.selected.length;
  }

  get validationRuns(): number {
    return this.validationOutputs.length;
  }

  get evidence(): Evidence {
    const coordinates = this.validationSnapshots.map((each) => project(this.pool, each.slice()));
    return {
      surrogate: this.surrogate,
      candidates: this.pool.coordinates,
      selected: this.pool.selected,
      validation: { coordinates, outputs: this.validationOutputs },
    };
  }

  /** What the low-fidelity runs say about the present surrogate and validation runs. */
  witness(): LowFidelityWitness {
    return new LowFidelityWitness(this.problem, this.evidence, this.lowRuns);
  }

  private noteCandidate(index: number): Sample {
    const sample = this.design.candidate(index);
    includePoint(this.ranges, sample.parameters);
    return sample;
  }

  /** Runs the low-fidelity model on the samples `from` to `to`, keeping few outputs at a time. */
  private async eachSnapshot(
    sample: (index: number) => Sample,
    [from, to]: [number, number],
    use: (snapshot: Float64Array, output: Float64Array) => void,
  ): Promise<void> {
    const { low, pacer } = this.problem;
    const batch = batchSize(this.lowLength);
    for (let start = from; start < to; start += batch) {
      for (const { values } of await low(take(sample, start, Math.min(to, start + batch)))) {
        use(this.sketch(values), values);
        if (pacer.due()) await pacer.pause();
      }
    }
  }

  async coordinatesAt(samples: Sample[]): Promise<number[][]> {
    const points: number[][] = [];
    await this.eachSnapshot(
      (index) => samples[index],
      [0, samples.length],
      (snapshot) => points.push(project(this.pool, snapshot)),
    );
    return points;
  }

  async raiseCandidates(count: number): Promise<void> {
    const kept = this.lowRuns.candidates;
    const room = Math.min(KEPT.candidates, KEPT.numbers / this.lowLength);
    await this.eachSnapshot(
      (index) => this.noteCandidate(index),
      [this.pool.size, count],
      (snapshot, output) => {
        this.pool.add(snapshot);
        if (kept.length < room) kept.push(output);
      },
    );
  }

  /** The basis stops short of `rank` when the snapshots run out of rank. */
  async raiseRuns(rank: number, validationRuns: number): Promise<void> {
    const { design, pool, problem, surrogate, lowRuns } = this;
    await pool.select(rank, problem.pacer);
    const chosen = pool.selected.slice(this.basisRuns);
    const fresh = take((index) => design.validation(index), this.validationRuns, validationRuns);
    await this.eachSnapshot(
      (index) => fresh[index],
      [0, fresh.length],
      (snapshot, output) => {
        this.validationSnapshots.push(snapshot);
        lowRuns.validation.push(output);
      },
    );
    // In one call, so that no thread idles between the two kinds of run.
    const outputs = await problem.high([...chosen.map((each) => design.candidate(each)), ...fresh]);
    const dropped = chosen.filter((each) => each >= lowRuns.candidates.length);
    const again = dropped.length > 0 ? await problem.low(dropped.map(design.candidate)) : [];
    for (const [k, candidate] of chosen.entries()) {
      const low = lowRuns.candidates[candidate] ?? again[dropped.indexOf(candidate)].values;
      if (this.basisRuns++ === 0) {
        [surrogate.base, lowRuns.surrogate.base] = [outputs[k].values, low];
      } else {
        addMode(surrogate, pool.coordinates[candidate], outputs[k].values);
        addMode(lowRuns.surrogate, pool.coordinates[candidate], low);
      }
      if (problem.pacer.due()) await problem.pacer.pause();
    }
    for (const output of outputs.slice(chosen.length)) this.validationOutputs.push(output);
  }
}

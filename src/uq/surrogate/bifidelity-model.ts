// The runs of a bi-fidelity study and the surrogate built on them. Each count can only be raised.
import { LowFidelityWitness } from "./blind-spots.js";
import { CandidatePool } from "./candidate-pool.js";
import type { Evidence } from "../estimators/corrected-estimator.js";
import type { Design } from "../sampling/design.js";
import { take } from "../sampling/design.js";
import { batchSize, sizesIn } from "../fields.js";
import { includePoint } from "./prediction.js";
import { createSketch, fieldWeights } from "./snapshot.js";
import {
  type FittedSurrogate,
  fitSurrogate,
  MOST_REMAINDERS,
  type SelectedRun,
  transportFor,
} from "./fitted-surrogate.js";
import { preferredPoints, startsInside } from "./representatives.js";
import { locatorOf, snapshotLocator } from "./surrogate.js";
import type { Interval, Output, UqProblem, Sample } from "../types.js";

/** The candidates that fix the fields' weights and the first selected point. */
const PILOT = 32;
/** The low-fidelity outputs of at most this many candidates are kept whole, and this many numbers. */
const KEPT = { candidates: 4096, numbers: 8e6 };

/** A surrogate, and what is known of it at the candidates and the validation runs so far. */
interface Current extends FittedSurrogate {
  evidence: Evidence;
}

export class BifidelityModel {
  readonly pool: CandidatePool;
  readonly weights: number[];
  readonly lowLength: number;
  /** Of each parameter, over the candidates. */
  readonly ranges = new Map<string, Interval>();
  private readonly sketch: (output: Float64Array) => Float64Array;
  private readonly validationSnapshots: Float64Array[] = [];
  private readonly validationOutputs: Output[] = [];
  private readonly selectedRuns: SelectedRun[] = [];
  private readonly lowOutputs: { candidates: Float64Array[]; validation: Float64Array[] };
  private readonly prefer?: () => number | undefined;
  private fitted?: Current;
  private wantedRank = 0;

  static async start(problem: UqProblem, design: Design): Promise<BifidelityModel> {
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
    const first = startsInside(problem) ? "nearest" : "farthest";
    this.pool = new CandidatePool(pilot.map(this.sketch), first);
    this.prefer = preferredPoints(problem, this.pool);
    this.lowOutputs = { candidates: pilot, validation: [] };
    for (const index of pilot.keys()) this.noteCandidate(index);
  }

  /** The selected points, of which the surrogate may use fewer. */
  get rank(): number {
    return this.pool.selected.length;
  }

  /** Whether more selected points would add nothing to the surrogate. */
  get exhausted(): boolean {
    const { used, surrogate } = this.current;
    return used.length < this.wantedRank || (!surrogate.kernel && this.pool.exhausted);
  }

  get validationRuns(): number {
    return this.validationOutputs.length;
  }

  get current(): Current {
    if (!this.fitted) throw new Error("No high-fidelity run has been made.");
    return this.fitted;
  }

  /** How many candidates the present form of surrogate has room for. */
  get candidateRoom(): number {
    const { remainder, surrogate } = this.current;
    return remainder ? Math.floor(MOST_REMAINDERS / surrogate.base.length) : Infinity;
  }

  /** What the low-fidelity runs say about the present surrogate and validation runs. */
  witness(): LowFidelityWitness {
    const { evidence, low } = this.current;
    return new LowFidelityWitness(this.problem, evidence, { ...this.lowOutputs, surrogate: low });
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
    const locate = snapshotLocator(this.current.surrogate);
    const points: number[][] = [];
    await this.eachSnapshot(
      (index) => samples[index],
      [0, samples.length],
      (snapshot) => points.push(locate(snapshot)),
    );
    return points;
  }

  async raiseCandidates(count: number): Promise<void> {
    const kept = this.lowOutputs.candidates;
    const room = Math.min(KEPT.candidates, KEPT.numbers / this.lowLength);
    await this.eachSnapshot(
      (index) => this.noteCandidate(index),
      [this.pool.size, count],
      (snapshot, output) => {
        this.pool.add(snapshot);
        if (kept.length < room) kept.push(output);
      },
    );
    if (this.fitted) await this.extendEvidence();
  }

  /** The basis stops short of `rank` when the snapshots run out of rank. */
  async raiseRuns(rank: number, validationRuns: number): Promise<void> {
    const { design, pool, problem, selectedRuns, lowOutputs } = this;
    await pool.select(rank, problem.pacer, this.prefer);
    this.wantedRank = Math.max(this.wantedRank, rank);
    const chosen = pool.selected.slice(selectedRuns.length);
    const fresh = take((index) => design.validation(index), this.validationRuns, validationRuns);
    await this.eachSnapshot(
      (index) => fresh[index],
      [0, fresh.length],
      (snapshot, output) => {
        this.validationSnapshots.push(snapshot);
        lowOutputs.validation.push(output);
      },
    );
    const tracked = transportFor(problem, this.rank) !== undefined;
    const samples = chosen.map((each) => ({ ...design.candidate(each), tracked }));
    // In one call, so that no thread idles between the two kinds of run.
    const outputs = await problem.high([...samples, ...fresh]);
    const dropped = chosen.filter((each) => each >= lowOutputs.candidates.length);
    const again = dropped.length > 0 ? await problem.low(dropped.map(design.candidate)) : [];
    for (const [k, candidate] of chosen.entries()) {
      const low = lowOutputs.candidates[candidate] ?? again[dropped.indexOf(candidate)].values;
      selectedRuns.push({ candidate, high: outputs[k], low });
    }
    for (const output of outputs.slice(chosen.length)) this.validationOutputs.push(output);
    if (chosen.length > 0) await this.refit();
    await this.extendEvidence();
  }

  private async refit(): Promise<void> {
    const fitted = await fitSurrogate(this.problem, this.pool, this.selectedRuns);
    const evidence: Evidence = {
      surrogate: fitted.surrogate,
      candidates: [],
      selected: fitted.used,
      leftOut: fitted.leftOut,
      validation: { coordinates: [], outputs: this.validationOutputs },
      ...(fitted.remainder && { remainders: { candidates: [], validation: [] } }),
    };
    this.fitted = { ...fitted, evidence };
  }

  /** Takes in the candidates and the validation runs that the evidence lacks. */
  private async extendEvidence(): Promise<void> {
    const { pool, problem, validationSnapshots } = this;
    const { surrogate, remainder, evidence } = this.current;
    const { candidates, validation, remainders } = evidence;
    const [locate, locateSnapshot] = [locatorOf(surrogate.kernel), snapshotLocator(surrogate)];
    for (let i = candidates.length; i < pool.size; i++) {
      candidates.push(locate(pool.coordinates[i], pool.squaredNorms[i]));
      if (remainder) remainders?.candidates.push(remainder.at(candidates[i]));
      if (problem.pacer.due()) await problem.pacer.pause();
    }
    for (let i = validation.coordinates.length; i < validationSnapshots.length; i++) {
      validation.coordinates.push(locateSnapshot(validationSnapshots[i].slice()));
      if (remainder) remainders?.validation.push(remainder.at(validation.coordinates[i]));
      if (problem.pacer.due()) await problem.pacer.pause();
    }
  }
}

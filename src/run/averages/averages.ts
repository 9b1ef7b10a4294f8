// Sums a run over its window of averaging, in batches, and what reaches its ends over all its time.
import type { Warning } from "../../errors.js";
import { type Grid, gridOf } from "../../grid/grid.js";
import { addScaled } from "../../math/vectors.js";
import type { Exchange } from "../../methods/solver.js";
import { fraction, GOLDEN_STEP } from "../../particles/quiet-start.js";
import type { GridMoments } from "../../particles/species.js";
import type { EndStep } from "../../processes/processes.js";
import { hasThreeComponents } from "../../scenario/laboratory.js";
import { type Side, SIDES } from "../../scenario/laboratory-types.js";
import { type NamedSpecies, speciesInUse } from "../../scenario/species.js";
import type { RunScenario } from "../../scenario/types.js";
import { arraysOf, carved, carvedLength, carveMoments } from "../carving.js";
import { Clock } from "../clock.js";
import type { Observer } from "../observer.js";
import type { Run } from "../run.js";
import { averageWarnings, FEWEST_PERIODS } from "./doubts.js";
import { IMPACT_SUMS, ImpactBins, sumImpacts } from "./impact-bins.js";

const MOST_BATCHES = 16;
/** Velocity moments cost two steps, so they are taken in one of this many. */
const MOST_STEPS_APART = 16;
const MOST_FRAMES = 500;

/** Integrals over the time of a batch. */
export interface Batch {
  /** One number. */
  duration: Float64Array;
  potential: Float64Array;
  electrons: Float64Array;
  /** `sampled` is summed over some of the steps only. */
  species: { density: Float64Array; sampled: GridMoments }[];
  /** By outlet: the potential and the electron flux, and the sums of `sumImpacts`. */
  outlets: { levels: Float64Array; impacts: Float64Array }[];
}

export interface AverageViews {
  /** The window's start, its batches, and the periods of a drive in it, or −1. */
  window: Float64Array;
  batches: Float64Array[];
  outlets: {
    bins: Float64Array;
    /** One number: the ions beyond the bins. */
    beyond: Float64Array;
    /** By frame: the integrals of the potential and the electron flux, the ions, and their energy. */
    history: Float64Array;
  }[];
}

/** Whole periods of a drive, the same number in each batch. */
function windowOf(from: number, to: number, period: number | undefined): number[] {
  const periods = period === undefined ? 0 : Math.floor((to - from) / period + 1e-6);
  if (period === undefined || periods === 0) return [from, MOST_BATCHES, -1];
  const each = Math.ceil(periods / MOST_BATCHES);
  const batches = Math.floor(periods / each);
  const start = Number((to - batches * each * period).toPrecision(12));
  return [
    Math.abs(start - from) < 1e-5 * period ? from : start,
    periods < FEWEST_PERIODS ? MOST_BATCHES : batches,
    periods,
  ];
}

export class Averages implements Observer {
  readonly name = "averages";
  readonly length: number;
  readonly grid: Grid;
  readonly clock: Clock;
  readonly species: NamedSpecies[];
  /** The ends that are no mirror. */
  readonly outlets: { side: Side; index: number }[];
  readonly bins: ImpactBins;
  readonly frames: number;
  private readonly batchLength: number;

  private constructor(readonly scenario: RunScenario) {
    const { boundaries, output } = scenario;
    this.grid = gridOf(scenario.domain, boundaries);
    this.clock = new Clock(scenario);
    this.species = speciesInUse(scenario);
    this.outlets = SIDES.flatMap((side, index) =>
      boundaries && boundaries[side].kind !== "mirror" ? [{ side, index }] : [],
    );
    this.bins = new ImpactBins(output.distribution);
    this.frames = Math.min(this.clock.steps, Math.max(MOST_FRAMES, output.history ?? 0));
    this.batchLength = carvedLength((take) => this.carveBatch(take));
    this.length = carvedLength((take) => this.carve(take));
  }

  static readonly of = (scenario: RunScenario): Averages | undefined =>
    scenario.output.average && new Averages(scenario);

  views(part: Float64Array): AverageViews {
    return carved(part, (take) => this.carve(take));
  }

  batch(values: Float64Array): Batch {
    return carved(values, (take) => this.carveBatch(take));
  }

  /** The steps taken when a frame of the walls' history ends. */
  frameEnd(frame: number): number {
    return Math.ceil(((frame + 1) * this.clock.steps) / this.frames);
  }

  watch(run: Run, part: Float64Array): () => void {
    const { steps, timeStep } = this.clock;
    const { endTime, output } = this.scenario;
    const { exchange } = run.solver;
    const views = this.views(part);
    const batches = views.batches.map((values) => this.batch(values));
    views.window.set(windowOf(output.average?.from ?? 0, endTime, run.surroundings.drive.period));
    const [from, count] = views.window;
    // In steps.
    const first = from / timeStep;
    const length = (steps - first) / count;
    const apart = Math.max(1, Math.min(MOST_STEPS_APART, Math.floor(length / 4)));
    return () => {
      const step = run.stepsTaken - 1;
      if (step < 0) return;
      const ends = exchange?.ends() ?? [];
      this.addToHistory(views, ends, step);
      // An irrational stride keeps the samples from locking to a drive.
      const sampled =
        step % apart === Math.floor(apart * fraction(Math.floor(step / apart) * GOLDEN_STEP));
      for (let k = Math.max(0, Math.floor((step - first) / length)); k < count; k++) {
        const share =
          Math.min(step + 1, first + (k + 1) * length) - Math.max(step, first + k * length);
        if (first + k * length >= step + 1) break;
        if (!(share > 0)) continue;
        batches[k].duration[0] += share * timeStep;
        if (exchange) this.addMidstep(batches[k], run, exchange, share * timeStep, sampled);
        else this.addWholeStep(batches[k], run, share * timeStep);
        this.addEnds(batches[k], views, ends, share);
      }
    };
  }

  warnings(part: Float64Array): Warning[] {
    return averageWarnings(this, part);
  }

  private addMidstep(
    batch: Batch,
    run: Run,
    exchange: Exchange,
    time: number,
    sampled: boolean,
  ): void {
    const view = (address: number): Float64Array => run.workspace.view(address, this.grid.size);
    const { temperature } = run.surroundings.electrons;
    const [level, scaled] = [exchange.plasmaPotential(), view(exchange.logElectrons)];
    for (let j = 0; j < scaled.length; j++)
      batch.potential[j] += time * (temperature * scaled[j] + level);
    addScaled(batch.electrons, time, view(exchange.electrons));
    batch.species.forEach(({ density }, i) =>
      addScaled(density, time, view(exchange.densities[i])),
    );
    if (!sampled) return;
    const moments = exchange.moments();
    this.addSample(batch, moments.species ?? [moments], time);
  }

  /** A run on a moving grid has to be observed. */
  private addWholeStep(batch: Batch, run: Run, time: number): void {
    const { potential, electrons, species } = run.instantOf(run.solver.observe());
    addScaled(batch.potential, time, potential);
    addScaled(batch.electrons, time, electrons);
    batch.species.forEach(({ density }, i) => addScaled(density, time, species[i].density));
    this.addSample(batch, species, time);
  }

  private addSample(batch: Batch, species: GridMoments[], time: number): void {
    species.forEach((moments, i) => {
      const sums = arraysOf(batch.species[i].sampled);
      arraysOf(moments).forEach((values, k) => addScaled(sums[k], time, values));
    });
  }

  private addEnds(batch: Batch, views: AverageViews, ends: EndStep[], share: number): void {
    const time = share * this.clock.timeStep;
    this.outlets.forEach(({ index }, i) => {
      const { potential, electronFlux, impacts } = ends[index];
      batch.outlets[i].levels[0] += time * potential;
      batch.outlets[i].levels[1] += time * electronFlux;
      sumImpacts(batch.outlets[i].impacts, impacts, share);
      views.outlets[i].beyond[0] += this.bins.add(views.outlets[i].bins, impacts, share);
    });
  }

  private addToHistory(views: AverageViews, ends: EndStep[], step: number): void {
    const { steps, timeStep } = this.clock;
    const at = 4 * Math.floor((step * this.frames) / steps);
    this.outlets.forEach(({ index }, i) => {
      const { potential, electronFlux, impacts } = ends[index];
      const { history } = views.outlets[i];
      history[at] += timeStep * potential;
      history[at + 1] += timeStep * electronFlux;
      for (let k = 0; k < impacts.count; k++) {
        history[at + 2] += impacts.ions[k];
        history[at + 3] += impacts.ions[k] * impacts.energy[k];
      }
    });
  }

  private carveBatch(take: (count: number) => Float64Array): Batch {
    const { grid, species } = this;
    return {
      duration: take(1),
      potential: take(grid.size),
      electrons: take(grid.size),
      species: species.map(() => ({
        density: take(grid.size),
        sampled: carveMoments(take, grid, hasThreeComponents(this.scenario)),
      })),
      outlets: this.outlets.map(() => ({
        levels: take(2),
        impacts: take(IMPACT_SUMS * species.length),
      })),
    };
  }

  private carve(take: (count: number) => Float64Array): AverageViews {
    return {
      window: take(3),
      batches: Array.from({ length: MOST_BATCHES }, () => take(this.batchLength)),
      outlets: this.outlets.map(() => ({
        bins: take(this.bins.size * this.species.length),
        beyond: take(1),
        history: take(4 * this.frames),
      })),
    };
  }
}

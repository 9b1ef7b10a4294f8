import { resampler } from "../grid/resample.js";
import { type Grid, gridOf } from "../grid/grid.js";
import type { PhaseGrid } from "../particles/phase-space.js";
import { Clock } from "./clock.js";
import type { RunScenario } from "../scenario/types.js";
import type { Observation } from "../methods/solver.js";
import type { Totals } from "./totals.js";

/** The most columns in the x–t map and in phase space. */
const MAX_COLUMNS = 256;

/** Views into a record, to read or to fill. */
export interface RecordViews {
  outputs: { observation: Observation; totals: Float64Array }[];
  history: { density: Float64Array; totals: Float64Array }[];
  phaseSpace: Float64Array[];
}

/**
 * Where each thing that a run records lies in one flat array. All of it is linear in the ions, so
 * repetitions are averaged element by element.
 */
export class RecordLayout {
  readonly grid: Grid;
  readonly clock: Clock;
  readonly outputSteps: number[];
  readonly historySteps: number[];
  readonly phaseSteps: number[] = [];
  /** Of the x–t map, which only 1D runs have. */
  readonly columns: number;
  readonly phaseGrid: PhaseGrid | undefined;
  readonly length: number;
  private resample?: (values: Float64Array) => Float64Array;

  constructor(scenario: RunScenario) {
    const { times, history = 1, phaseSpace } = scenario.output;
    const grid = gridOf(scenario.domain);
    const clock = new Clock(scenario);
    const frames = Math.min(history, clock.steps);
    this.grid = grid;
    this.clock = clock;
    this.outputSteps = times.map((time) => clock.nearestStep(time));
    this.historySteps = Array.from({ length: frames + 1 }, (_, i) =>
      Math.round((i * clock.steps) / frames),
    );
    this.columns = grid.dimension === 1 ? Math.min(grid.size, MAX_COLUMNS) : 0;
    if (phaseSpace) {
      const { velocityCells: rows, velocityRange, kernelWidth } = phaseSpace;
      if (!velocityRange || !kernelWidth) throw new Error("The phase-space grid is not planned.");
      this.phaseSteps = phaseSpace.times.map((time) => clock.nearestStep(time));
      this.phaseGrid = {
        length: grid.lengths[0],
        columns: this.columns,
        rows,
        velocityRange,
        kernelWidth,
      };
    }
    let length = 0;
    this.carve((count) => {
      length += count;
      return new Float64Array(0);
    });
    this.length = length;
  }

  /** A 1D field on the columns of the x–t map. */
  toColumns(values: Float64Array): Float64Array {
    this.resample ??= resampler(this.grid, [this.columns], "smooth");
    return this.resample(values);
  }

  views(record: Float64Array): RecordViews {
    let end = 0;
    return this.carve((count) => record.subarray(end, (end += count)));
  }

  private carve(take: (count: number) => Float64Array): RecordViews {
    const { size, cells, dimension } = this.grid;
    const totals = (): Float64Array => take(5 + dimension);
    return {
      outputs: this.outputSteps.map(() => ({
        observation: {
          density: take(size),
          current: cells.map(() => take(size)),
          stress: take(size),
          potential: take(size),
        },
        totals: totals(),
      })),
      history: this.historySteps.map(() => ({ density: take(this.columns), totals: totals() })),
      phaseSpace: this.phaseSteps.map(() => take(this.columns * (this.phaseGrid?.rows ?? 0))),
    };
  }
}

export function packTotals(out: Float64Array, totals: Totals): void {
  const { mass, kineticEnergy, fieldEnergy, electronEnergy, chargeSeparation, momentum } = totals;
  out.set([mass, kineticEnergy, fieldEnergy, electronEnergy, chargeSeparation, ...momentum]);
}

export function unpackTotals(packed: Float64Array): Totals {
  const [mass, kineticEnergy, fieldEnergy, electronEnergy, chargeSeparation, ...momentum] = packed;
  return { mass, kineticEnergy, fieldEnergy, electronEnergy, chargeSeparation, momentum };
}

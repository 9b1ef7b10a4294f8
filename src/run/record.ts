import { resampler } from "../grid/resample.js";
import { fieldNames, type Grid, gridOf } from "../grid/grid.js";
import type { PhaseGrid } from "../particles/phase-space.js";
import { Clock } from "./clock.js";
import { hasThreeComponents } from "../scenario/laboratory.js";
import { type NamedSpecies, speciesInUse } from "../scenario/species.js";
import { carved, carvedLength, carveObservation } from "./carving.js";
import { TRANSVERSE_NAMES } from "../scenario/laboratory-types.js";
import type { Observer } from "./observer.js";
import { observersOf } from "./observers.js";
import type { RunScenario } from "../scenario/types.js";
import type { Observation } from "../methods/solver.js";
import { type Column, columnsOf, type Readings } from "./diagnostics/diagnostics.js";

/** The most columns in the x–t map and in phase space. */
const MAX_COLUMNS = 256;

/** Views into a record, to read or to fill. */
export interface RecordViews {
  outputs: { observation: Observation; readings: Float64Array }[];
  history: { density: Float64Array; readings: Float64Array }[];
  phaseSpace: Float64Array[];
  /** By the observers' names. */
  parts: Record<string, Float64Array>;
}

/**
 * Where each thing that a run records lies in one flat array. All of it is linear in the ions, so
 * repetitions are averaged element by element.
 */
export class RecordLayout {
  readonly grid: Grid;
  readonly clock: Clock;
  /** Those that are recorded apart: none without `[species]`. */
  readonly species: NamedSpecies[];
  readonly fieldNames: string[];
  readonly diagnostics: Column[];
  readonly outputSteps: number[];
  readonly historySteps: number[];
  readonly phaseSteps: number[] = [];
  /** Of the x–t map, which only 1D runs have. */
  readonly mapColumns: number;
  readonly phaseGrid: PhaseGrid | undefined;
  readonly observers: Observer[];
  readonly length: number;
  private readonly transverse: boolean;
  private resample?: (values: Float64Array) => Float64Array;

  constructor(scenario: RunScenario) {
    const { times, history = 1, phaseSpace } = scenario.output;
    const grid = gridOf(scenario.domain, scenario.boundaries);
    const clock = new Clock(scenario);
    const frames = Math.min(history, clock.steps);
    this.grid = grid;
    this.clock = clock;
    this.species = scenario.species ? speciesInUse(scenario) : [];
    this.transverse = hasThreeComponents(scenario);
    this.fieldNames = [...fieldNames(grid.dimension), ...(this.transverse ? TRANSVERSE_NAMES : [])];
    this.diagnostics = columnsOf(grid.dimension);
    this.outputSteps = times.map((time) => clock.nearestStep(time));
    this.historySteps = Array.from({ length: frames + 1 }, (_, i) =>
      Math.round((i * clock.steps) / frames),
    );
    this.mapColumns = grid.dimension === 1 ? Math.min(grid.size, MAX_COLUMNS) : 0;
    if (phaseSpace) {
      const { velocityCells: rows, velocityRange, kernelWidth } = phaseSpace;
      if (!velocityRange || !kernelWidth) throw new Error("The phase-space grid is not planned.");
      this.phaseSteps = phaseSpace.times.map((time) => clock.nearestStep(time));
      this.phaseGrid = {
        length: grid.lengths[0],
        columns: this.mapColumns,
        rows,
        velocityRange,
        kernelWidth,
      };
    }
    this.observers = observersOf(scenario);
    this.length = carvedLength((take) => this.carve(take));
  }

  /** A 1D field on the columns of the x–t map. */
  toColumns(values: Float64Array): Float64Array {
    this.resample ??= resampler(this.grid, [this.mapColumns], "smooth");
    return this.resample(values);
  }

  views(record: Float64Array): RecordViews {
    return carved(record, (take) => this.carve(take));
  }

  pack(out: Float64Array, readings: Readings): void {
    out.set(this.diagnostics.map(({ name }) => readings[name]));
  }

  unpack(packed: Float64Array): Readings {
    return Object.fromEntries(this.diagnostics.map(({ name }, i) => [name, packed[i]]));
  }

  private carve(take: (count: number) => Float64Array): RecordViews {
    const { grid, species, transverse } = this;
    const readings = (): Float64Array => take(this.diagnostics.length);
    return {
      outputs: this.outputSteps.map(() => ({
        observation: carveObservation(take, grid, transverse, species),
        readings: readings(),
      })),
      history: this.historySteps.map(() => ({
        density: take(this.mapColumns),
        readings: readings(),
      })),
      phaseSpace: this.phaseSteps.map(() =>
        take(this.mapColumns * (this.phaseGrid?.rows ?? 0) * (1 + species.length)),
      ),
      parts: Object.fromEntries(this.observers.map(({ name, length }) => [name, take(length)])),
    };
  }
}

// Observers that sample a run at evenly spaced steps: probes, and the density's Fourier modes.
import { type Grid, gridOf, perAxis } from "../grid/grid.js";
import { pointTaps, type Tap } from "../grid/resample.js";
import { electricField } from "../grid/stencils.js";
import type { Signal } from "../math/complex.js";
import { circleOf } from "../math/fourier.js";
import { part as slice } from "../math/vectors.js";
import type { Observation } from "../methods/solver.js";
import { hasThreeComponents } from "../scenario/laboratory.js";
import { speciesInUse } from "../scenario/species.js";
import type { RunScenario } from "../scenario/types.js";
import { carvedLength, carveObservation, observedArrays } from "./carving.js";
import { Clock } from "./clock.js";
import type { Observer } from "./observer.js";

/** The steps 0, `stride`, 2·`stride`, ..., as far as the run goes. */
export class Sampling {
  readonly stride: number;
  readonly count: number;
  readonly interval: number;
  private readonly clock: Clock;

  constructor(scenario: RunScenario) {
    const clock = new Clock(scenario);
    this.clock = clock;
    this.stride = Math.max(1, clock.nearestStep(scenario.output.interval ?? 0));
    this.count = 1 + Math.floor(clock.steps / this.stride);
    this.interval = this.stride * clock.timeStep;
  }

  times(): number[] {
    return Array.from({ length: this.count }, (_, i) => this.clock.timeAt(i * this.stride));
  }

  /** An observer whose part is `rows` rows, each with a number for every sample. */
  observer(
    name: string,
    rows: number,
    measurer: () => (observation: Observation) => number[],
  ): Observer {
    const { stride, count } = this;
    return {
      name,
      length: rows * count,
      watch(run, part) {
        const measure = measurer();
        return () => {
          if (run.stepsTaken % stride !== 0) return;
          const sample = run.stepsTaken / stride;
          measure(run.look()).forEach((value, row) => (part[row * count + sample] = value));
        };
      },
    };
  }

  rowsOf(part: Float64Array): Float64Array[] {
    const rows = part.length / this.count;
    return Array.from({ length: rows }, (_, row) => slice(part, row, rows));
  }
}

function gridFor({ domain, boundaries }: RunScenario): Grid {
  return gridOf(domain, boundaries);
}

/** The cells that make up each probe's value. */
export function probeTaps(scenario: RunScenario): Tap[][] {
  const positions = Object.values(scenario.output.probes ?? {});
  return positions.map((position) => pointTaps(gridFor(scenario), perAxis(position)));
}

/** What is recorded of one cell, with an array over time from `take` in place of each field. */
export function carveProbedCell(
  scenario: RunScenario,
  take: () => Float64Array,
): { observation: Observation; electric: Float64Array[] } {
  const grid = gridFor(scenario);
  const species = scenario.species ? speciesInUse(scenario) : [];
  const observation = carveObservation(take, grid, hasThreeComponents(scenario), species);
  return { observation, electric: grid.cells.map(take) };
}

/** Records the moments of the cells around each probe, as they add up over repetitions and fields do not. */
export function probeObserver(scenario: RunScenario): Observer | undefined {
  if (!scenario.output.probes) return undefined;
  const grid = gridFor(scenario);
  const cells = probeTaps(scenario).flatMap((taps) => taps.map(({ cell }) => cell));
  const rows = cells.length * carvedLength((take) => carveProbedCell(scenario, () => take(1)));
  return new Sampling(scenario).observer("probes", rows, () => (observation) => {
    const arrays = [
      ...observedArrays(observation),
      ...electricField(grid, [observation.potential]).flat(),
    ];
    return cells.flatMap((cell) => arrays.map((values) => values[cell]));
  });
}

/** A periodic box holds whole wavelengths, and one with ends holds halves. */
export function wavenumberOf(scenario: RunScenario, mode: number): number {
  return ((scenario.boundaries ? 1 : 2) * Math.PI * mode) / perAxis(scenario.domain.length)[0];
}

/** The means over y and z. */
function alongX(values: Float64Array, cells: number): Float64Array {
  if (values.length === cells) return values;
  return Float64Array.from({ length: cells }, (_, i) => {
    const layer = slice(values, i, cells);
    return layer.reduce((sum, value) => sum + value) / layer.length;
  });
}

/** The a and b of a·cos(kx) − b·sin(kx), where the circle turns by `step` in half a cell. */
function coefficients(values: Float64Array, circle: Signal, step: number): [number, number] {
  const period = circle.re.length;
  let [cos, sin] = [0, 0];
  for (let j = 0, at = step; j < values.length; j++, at += 2 * step) {
    if (at >= period) at -= period;
    cos += values[j] * circle.re[at];
    sin -= values[j] * circle.im[at];
  }
  return [(2 * cos) / values.length, (2 * sin) / values.length];
}

/** Four rows for each mode: the real and imaginary parts of the density's, and then of the flux's. */
export function modeObserver(scenario: RunScenario): Observer | undefined {
  const { modes } = scenario.output;
  if (!modes) return undefined;
  const [cells] = perAxis(scenario.domain.cells);
  return new Sampling(scenario).observer("modes", 4 * modes, () => {
    const circle = circleOf((scenario.boundaries ? 4 : 2) * cells);
    return ({ density, current }) => {
      const [ions, flux] = [alongX(density, cells), alongX(current[0], cells)];
      return Array.from({ length: modes }, (_, i) => {
        const [own, flow] = [ions, flux].map((values) => coefficients(values, circle, i + 1));
        return scenario.boundaries ? [own[0], 0, 0, flow[1]] : [...own, ...flow];
      }).flat();
    };
  });
}

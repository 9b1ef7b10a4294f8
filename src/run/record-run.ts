import type { Warning } from "../errors.js";
import type { Grid } from "../grid/grid.js";
import { log } from "../math/portable.js";
import { PhaseSpaceHistogram } from "../particles/phase-space.js";
import { Workspace } from "../kernels/workspace.js";
import type { RunScenario } from "../scenario/types.js";
import { packTotals, type RecordLayout, type RecordViews, unpackTotals } from "./record.js";
import { Run, type RunIdentity } from "./run.js";
import type { Observation } from "../methods/solver.js";
import { energyOf, type Totals } from "./totals.js";
import { energyWarnings } from "./warnings.js";

export interface RecordedRun {
  record: Float64Array;
  warnings: Warning[];
  particleSteps: number;
}

function copyObservation(out: Observation, source: Observation): void {
  out.density.set(source.density);
  out.current.forEach((component, axis) => component.set(source.current[axis]));
  out.stress.set(source.stress);
  out.potential.set(source.potential);
}

/** Interpolates linearly onto the centres of as many cells, or fewer. */
function resample(out: Float64Array, values: Float64Array): void {
  for (let i = 0; i < out.length; i++) {
    const position = ((i + 0.5) * values.length) / out.length - 0.5;
    const left = Math.floor(position);
    out[i] = values[left] + (position - left) * (values[(left + 1) % values.length] - values[left]);
  }
}

/** The energy's largest change, over the energy that the plasma has beyond a uniform cold beam's. */
function energyChange(history: Totals[], grid: Grid): number {
  const [{ mass, momentum }] = history;
  const start = energyOf(history[0]);
  const volume = grid.size * grid.cellVolume;
  const beam = momentum.reduce((sum, component) => sum + (0.5 * component * component) / mass, 0);
  const uniform = mass * (log(mass / volume) - 1) + volume;
  const roundOff = 1e-11 * (start + mass + volume);
  const changes = history.map((totals) => energyOf(totals) - start);
  const largest = changes.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  return largest / Math.max(start - beam - uniform, roundOff);
}

/** Fills the parts of the record that belong to the step that `run` has reached. */
function recordStep(
  run: Run,
  layout: RecordLayout,
  views: RecordViews,
  histogram?: PhaseSpaceHistogram,
): void {
  const due = <T>(slots: T[], steps: number[]): T[] =>
    slots.filter((_, i) => steps[i] === run.stepsTaken);
  const { observation, totals } = run.observe();
  for (const output of due(views.outputs, layout.outputSteps)) {
    copyObservation(output.observation, observation);
    packTotals(output.totals, totals);
  }
  for (const frame of due(views.history, layout.historySteps)) {
    resample(frame.density, observation.density);
    packTotals(frame.totals, totals);
  }
  for (const density of due(views.phaseSpace, layout.phaseSteps)) {
    if (histogram && run.solver.phaseSpace) density.set(run.solver.phaseSpace(histogram));
  }
}

/** Solves once, from start to end. `onStep` is called after every step. */
export function recordRun(
  scenario: RunScenario,
  layout: RecordLayout,
  identity: RunIdentity,
  onStep: () => void,
): RecordedRun {
  return Workspace.borrow((workspace) => {
    const run = new Run(workspace, scenario, identity);
    const histogram = layout.phaseGrid && new PhaseSpaceHistogram(workspace, layout.phaseGrid);
    const record = new Float64Array(layout.length);
    const views = layout.views(record);
    const stops = new Set([...layout.outputSteps, ...layout.historySteps, ...layout.phaseSteps]);
    for (const stop of [...stops].sort((a, b) => a - b)) {
      while (run.stepsTaken < stop) {
        run.step();
        onStep();
      }
      recordStep(run, layout, views, histogram);
    }
    const change = energyChange(
      views.history.map(({ totals }) => unpackTotals(totals)),
      run.grid,
    );
    return {
      record,
      warnings: [...run.solver.warnings(), ...energyWarnings(scenario.solver, change)],
      particleSteps: run.solver.particleCount * run.stepsTaken,
    };
  });
}

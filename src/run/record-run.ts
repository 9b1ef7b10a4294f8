import type { Warning } from "../errors.js";
import { PhaseSpaceHistogram } from "../particles/phase-space.js";
import { Workspace } from "../kernels/workspace.js";
import type { RunScenario } from "../scenario/types.js";
import { packTotals, type RecordLayout, type RecordViews } from "./record.js";
import { Run, type RunIdentity } from "./run.js";
import type { Observation } from "../methods/solver.js";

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
    if (layout.columns > 0) frame.density.set(layout.toColumns(observation.density));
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
    return {
      record,
      warnings: run.warnings(),
      particleSteps: run.solver.particleCount * run.stepsTaken,
    };
  });
}

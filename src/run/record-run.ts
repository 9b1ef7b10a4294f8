import { observedArrays } from "./carving.js";
import type { Warning } from "../errors.js";
import { PhaseSpaceHistogram } from "../particles/phase-space.js";
import { type SavedWorkspace, Workspace } from "../kernels/workspace.js";
import type { RunScenario } from "../scenario/types.js";
import { type RecordLayout, type RecordViews } from "./record.js";
import { Run, type RunIdentity } from "./run.js";
import type { Observation } from "../methods/solver.js";

export interface RecordedRun {
  record: Float64Array;
  warnings: Warning[];
  particleSteps: number;
}

/** A run between two steps. */
export interface SavedRun {
  workspace: SavedWorkspace;
  record: Float64Array;
}

/** Keeps one run's state. `shape` describes the run's objects: a state of another shape is useless. */
export interface Checkpoint {
  load(shape: string): SavedRun | undefined;
  /** Called after every step. It may save the run, and may throw to stop it. */
  offer(shape: string, save: () => SavedRun): void;
}

function copyObservation(out: Observation, source: Observation): void {
  const [to, from] = [out, source].map(observedArrays);
  to.forEach((array, i) => array.set(from[i]));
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
  const { observation, readings } = run.observe();
  for (const output of due(views.outputs, layout.outputSteps)) {
    copyObservation(output.observation, observation);
    layout.pack(output.readings, readings);
  }
  for (const frame of due(views.history, layout.historySteps)) {
    if (layout.mapColumns > 0) frame.density.set(layout.toColumns(observation.density));
    layout.pack(frame.readings, readings);
  }
  for (const density of due(views.phaseSpace, layout.phaseSteps)) {
    if (histogram && run.solver.phaseSpace) density.set(run.solver.phaseSpace(histogram));
  }
}

/** Solves once, from the start or the checkpoint to the end. `onStep` gets the steps taken. */
export function recordRun(
  scenario: RunScenario,
  layout: RecordLayout,
  identity: RunIdentity,
  onStep: (steps: number) => void,
  checkpoint?: Checkpoint,
): RecordedRun {
  return Workspace.borrow((workspace) => {
    const run = new Run(workspace, scenario, identity);
    const histogram = layout.phaseGrid && new PhaseSpaceHistogram(workspace, layout.phaseGrid);
    const record = new Float64Array(layout.length);
    const views = layout.views(record);
    const watchers = layout.observers.map((each) => each.watch(run, views.parts[each.name]));
    const shape = checkpoint ? `${layout.length} ${workspace.describe()}` : "";
    const save = (): SavedRun => ({ workspace: workspace.save(), record });
    const saved = checkpoint?.load(shape);
    if (saved) {
      workspace.load(saved.workspace);
      record.set(saved.record);
    } else for (const watch of watchers) watch();
    const stops = new Set([...layout.outputSteps, ...layout.historySteps, ...layout.phaseSteps]);
    for (const stop of [...stops].sort((a, b) => a - b)) {
      if (stop < run.stepsTaken) continue;
      while (run.stepsTaken < stop) {
        run.step();
        for (const watch of watchers) watch();
        onStep(run.stepsTaken);
        checkpoint?.offer(shape, save);
      }
      recordStep(run, layout, views, histogram);
    }
    return {
      record,
      warnings: [
        ...run.warnings(),
        ...layout.observers.flatMap((each) => each.warnings?.(views.parts[each.name]) ?? []),
      ],
      particleSteps: run.particleSteps,
    };
  });
}

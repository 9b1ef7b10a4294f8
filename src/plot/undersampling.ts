// A history that has too few points to a period of the drive shows a slower, smaller swing.
import { Problem } from "../formulas/problem.js";
import { Workspace } from "../kernels/workspace.js";
import { LIMITS } from "../scenario/limits.js";
import type { RunResult } from "../study/result.js";
import type { Html } from "./html.js";
import { notice } from "./layout.js";
import { formatValue } from "./measures.js";

/** Points to a period. */
const POINTS = { enough: 5, advised: 10 };

export function isUndersampled(interval: number, period: number): boolean {
  return POINTS.enough * interval > period;
}

/** A saved figure has no notice beside it, so its title says so too. */
export function historyTitle(title: string, undersampled: boolean): string {
  return undersampled ? `${title}, undersampled` : title;
}

/** As the solver found it; Infinity if nothing oscillates. */
function drivePeriod({ scenario, parameters }: RunResult): number {
  if (!scenario.boundaries && !scenario.sources) return Infinity;
  return Workspace.borrow(
    (workspace) => Problem.of(scenario).surroundings(workspace, parameters).drive.shortestPeriod,
  );
}

/** A notice, if a history at these even times cannot follow the run's drive. */
export function undersamplingNotice(run: RunResult, times: ArrayLike<number>): Html | undefined {
  const { scenario, scales } = run;
  // A long sweep keeps only a history's two ends.
  if (times.length < 3) return undefined;
  const interval = (times[times.length - 1] - times[0]) / (times.length - 1);
  const period = drivePeriod(run);
  if (!isUndersampled(interval, period)) return undefined;
  const needed = Math.ceil((POINTS.advised * scenario.endTime) / period);
  const [apart, cycle] = [interval, period].map((time) => formatValue(time, "time", scales, 2));
  const remedy = needed <= LIMITS.history ? `output.history = ${needed}` : "output.probes";
  return notice(
    "fair",
    `Points in time are ${apart} apart, and the drive's period is ${cycle}.`,
    `Curves over time show its swing with the wrong size and pace. To follow it, set ${remedy}.`,
  );
}

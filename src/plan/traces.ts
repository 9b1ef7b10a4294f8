// How many modes a run follows, and how often it samples them and its probes.
import { badValue, rounded } from "../errors.js";
import { gridOf } from "../grid/grid.js";
import { Clock } from "../run/clock.js";
import { LIMITS } from "../scenario/limits.js";
import { defaultModes, type TraceSettings } from "../scenario/trace-settings.js";
import type { Scenario } from "../scenario/types.js";

/** The samples that a probe has, and a mode that was asked for, if the run has as many steps. */
const PROBE_SAMPLES = 1000;
const MODE_SAMPLES = 60;
/** Samples in a period, for a wave that crosses a cell in each step. */
const PER_PERIOD = 6;
/** A shorter history follows no modes unasked. */
const FEWEST_FRAMES = 10;

/** The largest number up to `most`, and down to `least`, that divides all of `counts`. */
export function commonDivisor(counts: number[], most: number, least: number): number | undefined {
  for (let divisor = Math.floor(most); divisor >= Math.max(1, least); divisor--)
    if (counts.every((count) => count % divisor === 0)) return divisor;
  return undefined;
}

function highestNamedMode({ quantities }: Scenario): number {
  return Math.max(0, ...Object.values(quantities).map(({ mode = 0 }) => mode));
}

export function asksForModes(scenario: Scenario): boolean {
  return Boolean(scenario.output.modes) || highestNamedMode(scenario) > 0;
}

function defaultStride(scenario: Scenario, clock: Clock, history: number, named: number): number {
  const { probes, modes, times } = scenario.output;
  const { steps } = clock;
  const limits = [Math.ceil(steps / history)];
  if (probes) limits.push(steps / PROBE_SAMPLES);
  if (asksForModes(scenario)) {
    const [cells] = gridOf(scenario.domain).cells;
    limits.push(steps / MODE_SAMPLES, cells / (PER_PERIOD * Math.max(named, modes ?? 0)));
  }
  const least = Math.ceil(steps / (LIMITS.traceSamples - 1));
  const most = Math.max(least, Math.floor(Math.min(...limits)));
  // So that the output times are among a probe's, unless that takes twenty times the samples.
  const hits = probes ? [steps, ...times.map((time) => clock.nearestStep(time))] : [];
  const hitting = commonDivisor(hits, most, Math.max(least, most / 20)) ?? most;
  if (probes || steps % history !== 0) return hitting;
  // Each frame of the history is observed anyway.
  return commonDivisor([steps / history], most, Math.max(least, most / 2)) ?? most;
}

/** Unasked, a 1D run follows its longest modes at the times of its history, which costs next to nothing. */
export function planTraces(scenario: Scenario, history: number): TraceSettings {
  const { output } = scenario;
  const grid = gridOf(scenario.domain);
  const clock = new Clock(scenario);
  const named = highestNamedMode(scenario);
  const isUsual = grid.dimension === 1 && Math.min(history, clock.steps) >= FEWEST_FRAMES;
  const modes = Math.max(named, output.modes ?? (isUsual ? defaultModes(grid) : 0));
  if (modes === 0 && !output.probes) return {};
  const stride =
    output.interval === undefined
      ? defaultStride(scenario, clock, history, named)
      : Math.max(1, clock.nearestStep(output.interval));
  if (clock.steps / stride > LIMITS.traceSamples) {
    const remedy = `that makes ${rounded(clock.steps / stride)} samples; the limit is ${LIMITS.traceSamples}. Use a longer one.`;
    throw badValue("output.interval", output.interval, remedy);
  }
  return { ...(modes > 0 && { modes }), interval: clock.timeAt(stride) };
}

// How many modes a run follows, and how often it samples them and its probes.
import { badValue, rounded } from "../errors.js";
import { gridOf } from "../grid/grid.js";
import { Clock } from "../run/clock.js";
import { LIMITS } from "../scenario/limits.js";
import { defaultModes, type TraceSettings } from "../scenario/trace-settings.js";
import type { Scenario } from "../scenario/types.js";
import type { Survey } from "./survey.js";

/** The samples that a probe has, and a mode that was asked for, if the run has as many steps. */
const PROBE_SAMPLES = 1000;
const MODE_SAMPLES = 60;
/** Samples in a period, for a wave that crosses a cell in each step. */
const PER_PERIOD = 6;
/** A probe follows waves down to this share of the box. */
const PROBED_MODE = 4;
/** Unasked, the modes take no more samples than this between them. */
const USUAL_NUMBERS = 40_000;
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

function defaultStride(
  scenario: Scenario,
  clock: Clock,
  history: number,
  { sheaths }: Survey,
): number {
  const { probes, modes = 0, times } = scenario.output;
  const [cells] = gridOf(scenario.domain).cells;
  const { steps } = clock;
  const limits = [Math.ceil(steps / history)];
  // The longest step that follows a drive takes 40 to its period.
  const driven = (3 * (sheaths?.longestStep ?? Infinity)) / clock.timeStep;
  if (probes) limits.push(steps / PROBE_SAMPLES, cells / (PER_PERIOD * PROBED_MODE), driven);
  if (asksForModes(scenario)) {
    const highest = Math.max(highestNamedMode(scenario), modes);
    limits.push(steps / MODE_SAMPLES, cells / (PER_PERIOD * highest), driven);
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
export function planTraces(scenario: Scenario, history: number, survey: Survey): TraceSettings {
  const { output } = scenario;
  const grid = gridOf(scenario.domain);
  const clock = new Clock(scenario);
  const named = highestNamedMode(scenario);
  const isUsual = grid.dimension === 1 && Math.min(history, clock.steps) >= FEWEST_FRAMES;
  if (!(output.modes ?? isUsual) && named === 0 && !output.probes) return {};
  const stride =
    output.interval === undefined
      ? defaultStride(scenario, clock, history, survey)
      : Math.max(1, clock.nearestStep(output.interval));
  if (clock.steps / stride > LIMITS.traceSamples) {
    const remedy = `that makes ${rounded(clock.steps / stride)} samples; the limit is ${LIMITS.traceSamples}. Use a longer one.`;
    throw badValue("output.interval", output.interval, remedy);
  }
  const usual = Math.min(defaultModes(grid), Math.ceil((USUAL_NUMBERS * stride) / clock.steps));
  const modes = Math.max(named, output.modes ?? (isUsual ? usual : 0));
  return { ...(modes > 0 && { modes }), interval: clock.timeAt(stride) };
}

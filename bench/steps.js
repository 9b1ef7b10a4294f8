// Whole steps in 1D, 2D and 3D on one thread and on two, as multiples of the C loop's time.
import { createSimulation } from "../src/index.js";
import { onThreads } from "../test/support/team.js";
import { median, medianRatio, printTable, timeRounds } from "./measure.js";
import { warmWave } from "./wave.js";
import { nativeTask } from "./yardsticks.js";

const SINGLE = { precision: "single" };
/** A name, a scenario, and the multiples aimed at on one thread and on two. */
const CASES = [
  ["1D, quadratic, double", warmWave([400], 4000), 1.05, 0.6],
  ["1D, quadratic, single", warmWave([400], 4000, SINGLE), 0.7, 0.4],
  ["256², quadratic, double", warmWave([256, 256], 16), 5.5, 3.2],
  ["256², quadratic, single", warmWave([256, 256], 16, SINGLE), 3.8, 2.2],
  ["256², linear, single", warmWave([256, 256], 16, { ...SINGLE, shape: "linear" }), 3, 1.8],
  ["64³, quadratic, single", warmWave([64, 64, 64], 16, SINGLE), 9, 5.2],
];
/** Steps are timed this many together, so that each timing has its share of any sorting. */
const STEPS = 16;

const rows = [];
for (const [name, scenario, ...aims] of CASES) {
  const particleSteps = STEPS * scenario.solver.particles;
  const native = nativeTask(particleSteps);
  if (!native) throw new Error("This benchmark needs a C compiler: cc, or the one that CC names.");
  const one = await createSimulation(scenario);
  const rounds = await onThreads(2, async () => {
    const two = await createSimulation(scenario);
    const tasks = { native, one: () => one.step(STEPS), two: () => two.step(STEPS) };
    const seconds = await timeRounds(tasks, { rounds: 7, milliseconds: 0 });
    two.dispose();
    return seconds;
  });
  one.dispose();
  const nanoseconds = (seconds) => (1e9 * median(seconds)) / particleSteps;
  const multiples = [rounds.one, rounds.two].flatMap((seconds, i) => {
    const multiple = medianRatio(seconds, rounds.native);
    return [multiple, `${Number(aims[i])}${multiple > aims[i] ? ", missed" : ""}`];
  });
  rows.push([name, nanoseconds(rounds.native), nanoseconds(rounds.one), ...multiples]);
}
printTable(
  "A step of warm ions, as a multiple of the baseline's time per particle",
  ["", "baseline ns", "ns", "one thread", "aim", "two threads", "aim"],
  rows,
);

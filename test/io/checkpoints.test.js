import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CheckpointFile, Stopped } from "../../src/executors/checkpoint-file.js";
import { runBatch } from "../../src/executors/run-batch.js";
import { openRunStore } from "../../src/io/index.js";
import { simulate } from "../../src/index.js";
import { rejection } from "../support/bounds.js";
import { launch, until } from "../support/launch.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { smoothWave } from "../support/waves.js";

const output = { times: [0.01, 0.2] };
const line = (method, cells, solver) => smoothWave(0.05, cells, { method, ...solver }, { output });
const plane = (cells, solver) => ({
  ...line("ap-pic2", 4, solver),
  domain: { length: [1, 1], cells },
  ions: [{ density: "1 + 0.5*sin(2*pi*(x + y))", temperature: 0.1 }],
});

/** Each is just long enough to be given a thread. */
const LONG_RUNS = [
  line("ap-pic2", 1400),
  line("ap-pic", 600, { particles: 2e5, loading: "random", precision: "single" }),
  line("pic", 1100, { field: "penalty" }),
  line("dvm", 400),
  line("euler", 20_000),
  line("euler-poisson", 3000),
  plane([150, 140], { particles: 150 * 140 * 4, timeStep: 0.004 }),
  plane([560, 560], { method: "euler" }),
];

function checkpointsIn(folder) {
  const runs = join(folder, "runs");
  return readdirSync(folder).includes("runs")
    ? readdirSync(runs).filter((name) => name.endsWith(".checkpoint"))
    : [];
}

const withoutCost = (run) => ({ ...run, cost: undefined });

/** Finishes a folder's run on this thread, and says whether it went on from a checkpoint. */
async function resume(folder, scenario) {
  const store = await openRunStore(folder);
  let file;
  const executor = {
    concurrency: 1,
    run: async (jobs) =>
      runBatch(
        jobs,
        undefined,
        (job) => (file = new CheckpointFile(store.checkpoints, job, () => false)),
      ),
  };
  const run = await simulate(scenario, { store, executor }).finally(() => store.close());
  return { run: withoutCost(run), resumed: file.earlierSeconds > 0 };
}

test("a run of any method that is killed midway resumes to the same bits", async () => {
  for (const scenario of LONG_RUNS) {
    const folder = scratchFolder();
    const child = launch(process.execPath, [
      "test/support/checkpointed.js",
      folder,
      JSON.stringify(scenario),
    ]);
    await until(
      () => checkpointsIn(folder).length > 0,
      `a checkpoint of ${scenario.solver.method}`,
    );
    await child.kill("SIGKILL");
    const [whole, { run, resumed }] = await Promise.all([
      simulate(scenario),
      resume(folder, scenario),
    ]);
    assert.ok(resumed, scenario.solver.method);
    assert.equal(run, withoutCost(whole));
    assert.equal(checkpointsIn(folder), []);
  }
});

/** Leaves in a new folder the checkpoint of a run's tenth step. */
async function stoppedRun(scenario) {
  const folder = scratchFolder();
  const store = await openRunStore(folder, { checkpointSeconds: 1e-9 });
  const stopAtTen = (job) => {
    const file = new CheckpointFile(store.checkpoints, job, () => false);
    let steps = 0;
    const offer = (shape, save) => {
      if (++steps < 10) return;
      file.offer(shape, save);
      throw new Stopped();
    };
    return { load: () => undefined, offer };
  };
  const executor = { concurrency: 1, run: async (jobs) => runBatch(jobs, undefined, stopAtTen) };
  assert.instance(await rejection(simulate(scenario, { store, executor })), Stopped);
  await store.close();
  return { folder, path: join(folder, "runs", checkpointsIn(folder)[0]) };
}

test("a damaged checkpoint, or another run's, is ignored", async () => {
  const scenario = line("ap-pic2", 40);
  const whole = withoutCost(await simulate(scenario));
  const other = readFileSync((await stoppedRun({ ...scenario, epsilon: 0.06 })).path);
  const flip = (share) => (bytes) => {
    bytes[Math.floor(share * bytes.length)] ^= 1;
    return bytes;
  };
  const harms = [flip(0), flip(0.01), flip(0.5), (b) => b.subarray(0, -1), () => "", () => other];
  for (const harm of [undefined, ...harms]) {
    const { folder, path } = await stoppedRun(scenario);
    if (harm) writeFileSync(path, harm(readFileSync(path)));
    assert.equal(await resume(folder, scenario), { run: whole, resumed: !harm });
  }
});

test("an abort saves the run that it stops", async () => {
  const scenario = line("ap-pic2", 20_000);
  const folder = scratchFolder();
  const store = await openRunStore(folder);
  const stop = new AbortController();
  let reports = 0;
  const onProgress = ({ fraction }) => fraction > 0 && ++reports === 8 && stop.abort();
  const error = await rejection(simulate(scenario, { store, signal: stop.signal, onProgress }));
  await store.close();
  assert.is(error.name, "AbortError");
  assert.is(checkpointsIn(folder).length, 1);
});

test.run();

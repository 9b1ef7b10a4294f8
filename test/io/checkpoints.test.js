import { deepStrictEqual } from "node:assert";
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CheckpointFile, Stopped } from "../../src/executors/checkpoint-file.js";
import { inlineExecutor } from "../../src/executors/inline.js";
import { runBatch } from "../../src/executors/run-batch.js";
import { openRunStore } from "../../src/io/index.js";
import { simulate } from "../../src/index.js";
import { rejection } from "../support/bounds.js";
import { launch, until } from "../support/launch.js";
import { PINNED_RUNS } from "../support/pinned-runs.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { smoothWave } from "../support/waves.js";

const output = { times: [0.01, 0.2] };
const line = (method, cells, solver) => smoothWave(0.05, cells, { method, ...solver }, { output });
const plane = (cells, solver) => ({
  ...line("ap-pic2", 4, solver),
  domain: { length: [1, 1], cells },
  ions: [{ density: "1 + 0.5*sin(2*pi*(x + y))", temperature: 0.1 }],
});

const SHORT_RUNS = [
  line("ap-pic2", 100),
  line("ap-pic", 100, { particles: 2e4, loading: "random", precision: "single" }),
  line("pic", 100, { field: "penalty" }),
  line("dvm", 60),
  line("euler", 100),
  line("euler-poisson", 100),
  plane([150, 140], { particles: 150 * 140 * 4, timeStep: 0.01 }),
  plane([60, 50], { method: "euler" }),
];

/** An executor on this thread, whose runs are saved after `steps` steps; then it calls `stop`. */
function savingAt(steps, store, stop) {
  const checkpointOf = (job) => {
    const file = new CheckpointFile({ ...store.checkpoints, seconds: 0 }, job, () => false);
    let taken = 0;
    const offer = (shape, save) => {
      if (++taken < steps) return;
      file.offer(shape, save);
      stop();
    };
    return { load: () => undefined, offer };
  };
  return { concurrency: 1, run: async (jobs) => runBatch(jobs, undefined, checkpointOf) };
}

// Given a folder and a scenario, this file is the child process that is killed in its run.
if (process.env.KILLED_RUN) {
  const [folder, scenario] = JSON.parse(process.env.KILLED_RUN);
  const store = await openRunStore(folder);
  const executor = savingAt(10, store, () => process.kill(process.pid, "SIGKILL"));
  await simulate(scenario, { store, executor });
}

function checkpointsIn(folder) {
  const runs = join(folder, "runs");
  return readdirSync(folder).includes("runs")
    ? readdirSync(runs).filter((name) => name.endsWith(".checkpoint"))
    : [];
}

const withoutCost = (run) => ({ ...run, cost: undefined });

/** Finishes a folder's run on this thread, and says whether it went on from a checkpoint. */
async function resume(folder, scenario, onceChecked = () => {}) {
  const store = await openRunStore(folder);
  let file;
  const load = (shape) => {
    const saved = file.load(shape);
    onceChecked();
    return saved;
  };
  const checkpointOf = (job) => {
    file = new CheckpointFile(store.checkpoints, job, () => false);
    return { load, offer() {} };
  };
  const executor = { concurrency: 1, run: async (jobs) => runBatch(jobs, undefined, checkpointOf) };
  const run = await simulate(scenario, { store, executor }).finally(() => store.close());
  return { run: withoutCost(run), resumed: file.earlierSeconds > 0 };
}

async function assertResumes(folder, scenario, name) {
  const { run, resumed } = await resume(folder, scenario);
  assert.ok(resumed, name);
  deepStrictEqual(run, withoutCost(await simulate(scenario, { executor: inlineExecutor })), name);
  assert.equal(checkpointsIn(folder), []);
}

test("a run of any method that is killed midway resumes to the same bits", async () => {
  for (const scenario of SHORT_RUNS) {
    const folder = scratchFolder();
    const child = launch(process.execPath, [...process.execArgv, process.argv[1]], {
      KILLED_RUN: JSON.stringify([folder, scenario]),
    });
    assert.is(await child.ended, null, child.output);
    await assertResumes(folder, scenario, scenario.solver.method);
  }
});

test("a run on a thread saves itself as it goes", async () => {
  const [folder, scenario] = [scratchFolder(), line("ap-pic2", 1400)];
  const command = ["test/support/checkpointed.js", folder, JSON.stringify(scenario)];
  const child = launch(process.execPath, command);
  await until(() => checkpointsIn(folder).length > 0, "a checkpoint");
  await child.kill("SIGKILL");
  await assertResumes(folder, scenario, "ap-pic2");
});

/** Leaves in a new folder the checkpoint of a run after `steps` steps. */
async function stoppedRun(scenario, steps = 10) {
  const folder = scratchFolder();
  const store = await openRunStore(folder);
  const executor = savingAt(steps, store, () => {
    throw new Stopped();
  });
  assert.instance(await rejection(simulate(scenario, { store, executor })), Stopped);
  await store.close();
  return { folder, path: join(folder, "runs", checkpointsIn(folder)[0]) };
}

test("every pinned run resumes to the same bits in a workspace that another has used", async () => {
  for (const [name, pinned] of Object.entries(PINNED_RUNS)) {
    if (/sorted|lattice|nearest|linear/.test(name)) continue;
    const scenario = { ...pinned, solver: { ...pinned.solver, repetitions: 1 } };
    const { folder } = await stoppedRun(scenario, 2);
    await simulate(line("pic", 8, { loading: "random" }));
    await assertResumes(folder, scenario, name);
  }
});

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

// Points of a sweep may share a job, and then two threads have one checkpoint.
test("a checkpoint that is replaced or removed while it is read gives the same bits", async () => {
  const scenario = line("ap-pic2", 40);
  const whole = withoutCost(await simulate(scenario));
  const later = await stoppedRun(scenario, 8);
  for (const change of [(path) => renameSync(later.path, path), rmSync]) {
    const { folder, path } = await stoppedRun(scenario, 2);
    assert.equal(await resume(folder, scenario, () => change(path)), { run: whole, resumed: true });
  }
});

test("two that save one run at the same time leave a whole checkpoint", () => {
  const checkpoints = { folder: scratchFolder(), seconds: 0 };
  const file = () => new CheckpointFile(checkpoints, { scenario: {} }, () => false);
  const save = (top, memory) =>
    file().offer("", () => ({ record: new Float64Array(0), workspace: { top, memory } }));
  function* overtaken() {
    save(2, [Uint8Array.of(2, 2)]);
    yield Uint8Array.of(1);
  }
  save(1, overtaken());
  assert.equal(Array.from(file().load("").workspace.memory), [Buffer.of(1)]);
  assert.is(readdirSync(checkpoints.folder).length, 1);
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

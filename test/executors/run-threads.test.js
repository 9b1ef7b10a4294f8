import { existsSync, readdirSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { teamFor } from "../../src/executors/run-threads.js";
import { parseScenario, simulate } from "../../src/index.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { planScenario } from "../../src/plan/plan.js";
import { recordRun } from "../../src/run/record-run.js";
import { RecordLayout } from "../../src/run/record.js";
import { rejection } from "../support/bounds.js";
import { onThreads } from "../support/team.js";

/** Half of the box starts empty, so that loading drops particles. */
function scenario(cells, solver, steps = 2) {
  const perAxis = (values) => (cells.length === 1 ? values[0] : values);
  const across = ["x", "y", "z"][cells.length - 1];
  return {
    epsilon: 0.05,
    endTime: steps * 0.004,
    domain: { length: perAxis(cells.map(() => 1)), cells: perAxis(cells) },
    ions: [
      { density: `1 + 0.3*sin(2*pi*(x + ${across}))`, temperature: 4 },
      { density: "step(x - 0.5)" },
    ],
    solver: { timeStep: 0.004, ...solver },
    output: { history: 1, phaseSpace: false },
  };
}

const planned = (input) => planScenario(parseScenario(input), [{}]).scenario;

function recordOf(run, checkpoint) {
  const identity = { parameters: {}, sample: 0, repetition: 0 };
  const { record } = recordRun(run, new RecordLayout(run), identity, () => {}, checkpoint);
  return Buffer.from(record.buffer);
}

// Each has several parts in every pass. Odd rows end in half a vector at the edges of the slabs.
const RUNS = {
  "1D": scenario([37], { particles: 300_000 }),
  "1D single random": scenario([64], {
    particles: 300_000,
    precision: "single",
    loading: "random",
  }),
  "1D ap-pic": scenario([50], { particles: 300_000, method: "ap-pic", shape: "linear" }),
  "2D": scenario([131, 257], { particles: 131 * 257 * 8 }),
  "2D single in rounds": scenario([9, 7], { particles: 900_000, precision: "single" }, 1),
  "2D sorted": scenario(
    [160, 130],
    {
      particles: 160 * 130 * 6,
      loading: "random",
      shape: "nearest",
      precision: "single",
      timeStep: 0.004,
    },
    17,
  ),
  "3D": scenario([21, 25, 33], { particles: 21 * 25 * 33 * 6, shape: "linear" }, 1),
};

test("a run gives the same bits on 1, 2 and 5 threads", async () => {
  const runs = Object.values(RUNS).map(planned);
  const alone = runs.map((run) => recordOf(run));
  for (const threads of [2, 5]) {
    const records = await onThreads(threads, () => runs.map((run) => recordOf(run)));
    Object.keys(RUNS).forEach((name, i) => assert.ok(records[i].equals(alone[i]), name));
  }
});

test("a run that was saved on some threads goes on to the same bits on others", async () => {
  for (const input of [RUNS["1D"], scenario([96, 100], { particles: 96 * 100 * 6 })]) {
    const run = planned(input);
    const states = new Map();
    const saving = {
      load() {},
      offer(shape, save) {
        const { record, workspace } = save();
        const memory = Array.from(workspace.memory, (piece) => piece.slice());
        if (!states.has(shape))
          states.set(shape, structuredClone({ record, workspace: { ...workspace, memory } }));
      },
    };
    const whole = await onThreads(3, () => recordOf(run, saving));
    let steps = 0;
    const resumed = recordOf(run, { load: (shape) => states.get(shape), offer: () => steps++ });
    assert.is(steps, 1);
    assert.ok(resumed.equals(whole));
  }
});

test("a team returns each part's result, survives a trap, and takes a pass too long for its board", () =>
  onThreads(3, () =>
    Workspace.borrow((workspace) => {
      const values = workspace.store([1, 2, 3, 4, 5, 6, 7, 8]);
      const squares = (repeats) =>
        workspace.inParts(4, (kernels, part) => {
          for (let i = 0; i < repeats; i++) kernels.largestOf(values, 1);
          return kernels.dotProduct(values + 16 * part, values + 16 * part, 2);
        });
      assert.is(workspace.threads, 3);
      assert.equal(squares(0), [5, 25, 61, 113]);
      assert.throws(() => workspace.inParts(4, (kernels) => kernels.largestOf(4e9, 1)), /trapped/);
      assert.equal(squares(10_000), [5, 25, 61, 113]);
      assert.equal(squares(1), [5, 25, 61, 113]);
    }),
  ));

test("only a large run of particles gets threads, and no more than it can use", () => {
  const threadsOf = (input, available) =>
    teamFor([{ scenario: planned(input) }], available)?.threads;
  const large = scenario([400], { particles: 1e6 }, 1000);
  assert.is(threadsOf(large, 1), undefined);
  assert.is(threadsOf(large, 4), 4);
  assert.ok(threadsOf(large, 1000) < 32);
  assert.is(threadsOf(scenario([400], { particles: 1e6 }, 2), 4), undefined);
  assert.is(threadsOf(scenario([400], { particles: 1e4 }, 1e5), 4), undefined);
  assert.is(threadsOf(scenario([400, 400], { method: "euler" }, 1000), 4), undefined);
});

const countThreads = () => readdirSync("/proc/self/task").length;
const onLinux = existsSync("/proc/self/task") ? test : (name, body) => test.skip(name, body);

onLinux("simulate starts helpers, and a result, an abort and a failure leave none", async () => {
  const large = scenario([400], { particles: 1e6, timeStep: 0.001 }, 30);
  const alone = await simulate(large, { threads: 1 });
  const before = countThreads();
  let most = 0;
  const onProgress = () => (most = Math.max(most, countThreads() - before));
  assert.equal((await simulate(large, { threads: 3, onProgress })).fields, alone.fields);
  assert.is(most, 3);
  assert.is(countThreads(), before);

  const stop = new AbortController();
  const abort = ({ fraction }) => fraction > 0 && stop.abort(new Error("enough"));
  const options = { threads: 3, signal: stop.signal, onProgress: abort };
  assert.is((await rejection(simulate({ ...large, endTime: 100 }, options))).message, "enough");
  // An abort rejects at once, and the threads end a moment later.
  for (let tries = 0; countThreads() > before && tries < 1000; tries++) await setTimeout(20);
  assert.is(countThreads(), before);

  // The profile is negative only between the points at which planning looks.
  const ions = [{ density: "1 - 2*step(1e-6 - abs(x - 0.6180339))" }];
  assert.match((await rejection(simulate({ ...large, ions }, { threads: 3 }))).message, "negative");
  assert.is(countThreads(), before);
});

test.run();

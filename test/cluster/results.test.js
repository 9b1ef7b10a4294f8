import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { connectCluster, startWorker } from "../../src/executors/cluster/index.js";
import { decodeReply, encodeReply, exactJson } from "../../src/executors/cluster/wire.js";
import { runBatch } from "../../src/executors/run-batch.js";
import { quantify, simulate } from "../../src/index.js";
import {
  bitsOf,
  endlessJob,
  leftovers,
  noisyWave,
  plainJob,
  QUEUE_KEY,
} from "../support/cluster-work.js";
import { until } from "../support/launch.js";
import { launchWorker, withRedis } from "../support/redis.js";
import { refuses } from "../support/scratch-folder.js";

const redisTest = withRedis(test);

redisTest(
  "two studies share two workers, and each has the bits of threads",
  async (redis, keep) => {
    await Promise.all([launchWorker(redis.url), launchWorker(redis.url)]);
    const executors = await Promise.all([1, 2].map(() => keep(connectCluster(redis.url))));
    assert.is(executors[0].concurrency, 2);
    const scenarios = [noisyWave({ seed: 1, repetitions: 3 }), noisyWave({ seed: 2 })];
    const studies = await Promise.all(
      scenarios.map((scenario, i) => quantify(scenario, { executor: executors[i] })),
    );
    for (const [i, scenario] of scenarios.entries()) {
      assert.ok(bitsOf(studies[i]) === bitsOf(await quantify(scenario, { threads: 2 })));
    }
    await until(async () => (await leftovers(redis.client)).length === 0, "an empty Redis", 5);
  },
);

redisTest(
  "every method, profiles and 2D pass the worker's checks unchanged",
  async (redis, keep) => {
    await keep(startWorker(redis.url, { threads: 1 }));
    const executor = await keep(connectCluster(redis.url));
    const line = {
      epsilon: 0.1,
      endTime: "0.1/3",
      domain: { length: "pi/3", cells: 16 },
      ions: [{ density: "measured", velocity: -0 }],
      profiles: { measured: { x: [0.8, 0, 0.4], value: [1, 1.2, 0.9] } },
    };
    const methods = ["ap-pic2", "ap-pic", "pic", "dvm", "euler", "euler-poisson"];
    const plane = { ...line, domain: { length: [1, 2], cells: [8, 8] }, ions: [{ density: 1 }] };
    for (const scenario of [...methods.map((method) => ({ ...line, solver: { method } })), plane]) {
      assert.is(bitsOf(await simulate(scenario, { executor })), bitsOf(await simulate(scenario)));
    }

    const negative = { ...line, ions: [{ density: "cos(6*x)" }] };
    const onThreads = await simulate(negative).catch((error) => error);
    assert.is(onThreads.name, "InputError");
    assert.equal(await simulate(negative, { executor }).catch((error) => error), onThreads);
  },
);

redisTest("a long job shows progress, and an abort frees its worker", async (redis, keep) => {
  await keep(startWorker(redis.url, { threads: 1 }));
  const executor = await keep(connectCluster(redis.url));
  const abort = new AbortController();
  const onProgress = (share) => abort.abort(new Error(`seen at ${share}`));
  const running = [1, 2].map(() =>
    executor.run([endlessJob()], { signal: abort.signal, onProgress }),
  );
  await Promise.all(running.map((one) => refuses(() => one, /^seen at 0\.\d/, "Error")));
  assert.is(await redis.client.llen(`${QUEUE_KEY}:wait`), 0);
  const job = plainJob();
  assert.is(bitsOf(await executor.run([job], {})), bitsOf(runBatch([job])));
  await executor.close();
  await refuses(() => executor.run([job], {}), /closed/);
});

test("a reply decodes only whole, and only for its own jobs", () => {
  const jobs = [plainJob(), plainJob({ seed: 2 }), plainJob({ seed: 3 })];
  const outcomes = runBatch(jobs).with(1, { failure: "solve", message: "two\nlines, ε" });
  const reply = encodeReply(jobs, outcomes);
  assert.equal(decodeReply(jobs, reply), outcomes);
  assert.throws(() => decodeReply(jobs.toReversed(), reply), /another job's/);
  assert.throws(() => decodeReply(jobs, reply.subarray(0, -1)), /damaged/);
});

test("every finite number crosses the wire exactly", () => {
  const numbers = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }));
  const survives = (list) =>
    JSON.parse(exactJson({ list })).list.every((value, i) => Object.is(value, list[i]));
  fc.assert(fc.property(numbers, survives), { seed: 1, examples: [[[-0, 0]]] });
});

test.run();

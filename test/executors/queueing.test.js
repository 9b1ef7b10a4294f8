import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Semaphore } from "../../src/executors/semaphore.js";
import { createPool } from "../../src/executors/thread-pool.js";
import { endlessJob, plainJob } from "../support/cluster-work.js";

test("a semaphore keeps its order and its limit, and skips those who left", async () => {
  const fates = fc.array(fc.constantFrom("returns", "throws", "leaves"), { maxLength: 12 });
  const holds = fc.asyncProperty(fc.integer({ min: 1, max: 3 }), fates, async (places, tasks) => {
    const semaphore = new Semaphore(places);
    const order = [];
    let running = 0;
    let most = 0;
    const runs = tasks.map((fate, i) => {
      const abort = new AbortController();
      const run = semaphore.run(abort.signal, async () => {
        order.push(i);
        most = Math.max(most, ++running);
        await setImmediate();
        running--;
        if (fate === "throws") throw new Error("failed");
      });
      if (fate === "leaves") abort.abort();
      return run;
    });
    await Promise.allSettled(runs);
    const started = [...tasks.keys()].filter((i) => i < places || tasks[i] !== "leaves");
    assert.equal(order, started);
    assert.is(most, Math.min(places, tasks.length));
    assert.equal([semaphore.isFull, semaphore.waiting], [false, 0]);
  });
  await fc.assert(holds, { seed: 1, numRuns: 100 });
});

for (const threads of [1, 2]) {
  test(`jobs queued behind aborted ones still run, with threads = ${threads}`, async () => {
    const pool = createPool({ threads });
    try {
      const abort = new AbortController();
      const { signal } = abort;
      const endless = [];
      const starts = Array.from(
        { length: threads },
        () =>
          new Promise((onProgress) =>
            endless.push(pool.run([endlessJob()], { signal, onProgress })),
          ),
      );
      const queued = [1, 2, 3].map((seed) => pool.run([plainJob({ seed })], {}));
      await Promise.all(starts);
      abort.abort();
      for (const { status } of await Promise.allSettled(endless)) assert.is(status, "rejected");
      for (const [outcome] of await Promise.all(queued)) assert.is(outcome.repetitions, 1);
    } finally {
      await pool.close();
    }
  });
}

test("closing a pool rejects the jobs that run and those that wait", async () => {
  const pool = createPool({ threads: 1 });
  const runs = Promise.allSettled([1, 2].map(() => pool.run([endlessJob()], {})));
  await pool.close();
  for (const { status } of await runs) assert.is(status, "rejected");
});

test.run();

import { test } from "uvu";
import * as assert from "uvu/assert";
import { connectCluster } from "../../src/executors/cluster/index.js";
import { quantify } from "../../src/index.js";
import { bitsOf, endlessJob, noisyWave } from "../support/cluster-work.js";
import { launchWorker, withRedis } from "../support/redis.js";
import { refuses } from "../support/scratch-folder.js";

const redisTest = withRedis(test);

/** An executor that sets off `events[n]` as it sends its nth batch. */
function withEvents(executor, events) {
  let batches = 0;
  const fired = [];
  return {
    fired,
    concurrency: executor.concurrency,
    run(jobs, options) {
      const running = executor.run(jobs, options);
      const event = events[++batches];
      if (event) fired.push(event());
      return running;
    },
  };
}

redisTest("a study keeps its bits when Redis restarts, empty or stale", async (redis, keep) => {
  await Promise.all([launchWorker(redis.url), launchWorker(redis.url)]);
  const restart = () => redis.kill().then(redis.revive);
  // Eight batches are never all in flight, so each event finds Redis up and jobs under way.
  const events = { 4: restart, 12: () => redis.client.save(), 20: restart };
  const executor = withEvents(await keep(connectCluster(redis.url)), events);
  const scenario = noisyWave({ repetitions: 2 });
  const study = await quantify(scenario, { executor });
  assert.is((await Promise.all(executor.fired)).length, 3);
  assert.ok(bitsOf(study) === bitsOf(await quantify(scenario, { threads: 2 })));
});

redisTest("a Redis that stays away ends the work, and holds up no exit", async (redis, keep) => {
  const worker = await launchWorker(redis.url);
  const executor = await keep(connectCluster(redis.url, { outageSeconds: 1 }));
  const running = executor.run([endlessJob()], {});
  await redis.kill();
  await worker.prints(/Lost Redis at/);
  const ended = worker.kill("SIGTERM");
  await refuses(() => running, /Gave up after 1 s. Redis at .* does not answer/, "SolveError");
  assert.is(await ended, 0);
});

test.run();

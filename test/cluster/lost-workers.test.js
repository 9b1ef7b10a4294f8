import { test } from "uvu";
import * as assert from "uvu/assert";
import { connectCluster, startWorker } from "../../src/executors/cluster/index.js";
import { quantify } from "../../src/index.js";
import { bitsOf, endlessJob, QUEUE_KEY, slowStudy } from "../support/cluster-work.js";
import { until } from "../support/launch.js";
import { launchWorker, withRedis } from "../support/redis.js";
import { refuses } from "../support/scratch-folder.js";

const redisTest = withRedis(test);

/** The keys of the jobs that workers hold. */
async function activeJobs({ client }) {
  return (await client.lrange(`${QUEUE_KEY}:active`, 0, -1)).map((id) => `${QUEUE_KEY}:${id}`);
}

redisTest("a study keeps its bits when a job loses its worker twice", async (redis, keep) => {
  const scenario = slowStudy();
  const start = () => launchWorker(redis.url, { lockSeconds: 0.5 });
  const first = await start();
  const executor = await keep(connectCluster(redis.url));
  const study = quantify(scenario, { executor });
  await until(async () => (await activeJobs(redis)).length === 1, "a job to be taken");
  await first.kill();

  // BullMQ counts a job's starts in "ats", and puts a stalled one at the head of the queue.
  const [job] = await activeJobs(redis);
  const second = await start();
  await until(async () => (await redis.client.hget(job, "ats")) === "2", "its second start");
  await second.kill();
  assert.ok((await activeJobs(redis)).includes(job));

  await Promise.all([start(), start()]);
  assert.ok(bitsOf(await study) === bitsOf(await quantify(scenario, { threads: 2 })));
});

redisTest("a worker that closes hands its job back at once", async (redis, keep) => {
  const worker = await launchWorker(redis.url);
  const notices = [];
  const options = { outageSeconds: 3, onNotice: (notice) => notices.push(notice) };
  const executor = await keep(connectCluster(redis.url, options));
  const running = executor.run([endlessJob()], {});
  await until(async () => (await activeJobs(redis)).length === 1, "the job to be taken");
  assert.is(await worker.kill("SIGTERM"), 0);
  assert.is(await redis.client.llen(`${QUEUE_KEY}:wait`), 1);
  await refuses(() => running, /Gave up after 3 s. No worker is connected/, "SolveError");
  assert.match(notices.join(), /Waiting up to 3 s. No worker is connected/);
});

redisTest("a job that has outlived six workers is given up", async (redis, keep) => {
  const first = await keep(startWorker(redis.url, { threads: 1 }));
  const executor = await keep(connectCluster(redis.url));
  await first.close();
  const running = executor.run([endlessJob()], {});
  running.catch(() => {});
  const waiting = () => redis.client.lindex(`${QUEUE_KEY}:wait`, 0);
  await until(waiting, "the job to be queued");
  // BullMQ's count of stalls.
  await redis.client.hset(`${QUEUE_KEY}:${await waiting()}`, "stc", 6);
  await keep(startWorker(redis.url, { threads: 1 }));
  await refuses(() => running, /6 workers died on it/, "SolveError");
});

test.run();

import { inspect } from "node:util";
import { Queue } from "bullmq";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseEndpoint } from "../../src/executors/cluster/endpoint.js";
import { Admission } from "../../src/executors/cluster/admission.js";
import { connectCluster, startWorker } from "../../src/executors/cluster/index.js";
import { announce } from "../../src/executors/cluster/roster.js";
import { packJobs, PREFIX, QUEUE } from "../../src/executors/cluster/wire.js";
import { NUMERICS_VERSION } from "../../src/executors/job.js";
import { plainJob } from "../support/cluster-work.js";
import { freePort, withRedis } from "../support/redis.js";
import { refuses } from "../support/scratch-folder.js";

const redisTest = withRedis(test);
const PASSWORD = "s3cret/p@ss#word";

/** Nothing that a logger could print of the error may hold a password. */
async function refusesDiscreetly(action, pattern) {
  const attempt = action();
  await refuses(() => attempt, pattern);
  assert.not.match(inspect(await attempt.catch((error) => error), { depth: 9 }), /s3cret/);
}

test("a URL is read, and its label has no user or password", () => {
  const { label, settings } = parseEndpoint(`rediss://me:${encodeURIComponent(PASSWORD)}@[::1]/2`);
  assert.is(label, "rediss://[::1]:6379/2");
  const expected = { host: "::1", port: 6379, db: 2, username: "me", password: PASSWORD, tls: {} };
  assert.equal(settings, expected);
});

test("a faulty URL is refused without being quoted", async () => {
  const urls = ["s3cret", `redis://:${PASSWORD}@host`, "redis://me:12/s3cret@host", undefined];
  for (const url of [...urls, "http://:s3cret@host", "redis://host?password=s3cret"]) {
    await refusesDiscreetly(async () => parseEndpoint(url), /URL cannot be read/);
  }
});

test("bad options and a missing Redis are named", async () => {
  const url = `redis://:s3cret@127.0.0.1:${await freePort()}`;
  await refuses(() => connectCluster(url, { waitSecond: 1 }), /waitSeconds/);
  await refuses(() => connectCluster(url, { outageSeconds: NaN }), /outageSeconds is NaN/);
  await refuses(() => startWorker(url, { threads: 0 }), /threads is 0/);
  for (const open of [connectCluster, startWorker]) {
    await refuses(() => open(url, { onNotice: true }), /onNotice is true: give a function/);
    await refusesDiscreetly(() => open(url), /Cannot use Redis at redis:\/\/127.*ECONNREFUSED/);
  }
});

redisTest(
  "a password comes from the URL or the environment, and a wrong one is named",
  async ({ url }, keep) => {
    const withPassword = (text) => url.replace("//", `//:${encodeURIComponent(text)}@`);
    for (const open of [connectCluster, startWorker]) {
      await refusesDiscreetly(() => open(url), /needs a password. Set IONWAVE_REDIS_PASSWORD/);
      await refusesDiscreetly(() => open(withPassword("s3cret")), /refused the password/);
    }
    const notices = [];
    await keep(
      startWorker(withPassword(PASSWORD), { threads: 3, onNotice: (n) => notices.push(n) }),
    );
    assert.equal(notices, [
      `Working for ${url} on 3 threads, with numerics version ${NUMERICS_VERSION}.`,
    ]);
    process.env.IONWAVE_REDIS_PASSWORD = PASSWORD;
    const connecting = keep(connectCluster(url));
    delete process.env.IONWAVE_REDIS_PASSWORD;
    assert.is((await connecting).concurrency, 3);
  },
  { password: PASSWORD },
);

redisTest("no worker, and workers of another version, are named", async ({ url, client }, keep) => {
  const connect = (options) => connectCluster(url, { waitSeconds: 0, ...options });
  await refuses(connect, /No worker is connected.*ionwave worker --redis/);
  await announce(client, { id: "newer", numerics: NUMERICS_VERSION + 1, threads: 8 });
  const mismatch = new RegExp(`numerics version ${NUMERICS_VERSION + 1}, not ${NUMERICS_VERSION}`);
  await refuses(connect, mismatch);

  const notices = [];
  const waiting = keep(connect({ waitSeconds: 30, onNotice: (n) => notices.push(n) }));
  await keep(startWorker(url, { threads: 1 }));
  assert.is((await waiting).concurrency, 1);
  assert.match(notices.join(), mismatch);
});

redisTest("a worker refuses unfit jobs, and goes on working", async ({ url, client }, keep) => {
  await keep(startWorker(url, { threads: 1 }));
  const executor = await keep(connectCluster(url));
  const queue = new Queue(QUEUE, { connection: client, prefix: PREFIX });
  await queue.add("stray", null);
  await queue.close();

  const job = plainJob();
  const { solver, output } = job.scenario;
  const altered = (change) => ({ ...job, scenario: { ...job.scenario, ...change } });
  const huge = {
    domain: { length: 1, cells: 1e6 },
    output: { ...output, times: Array(9).fill(0) },
  };
  const unfit = [
    [altered({ ions: [{ density: "process.exit(1)" }] }), /ions\[0\]\.density/],
    [altered({ solver: { ...solver, particles: 9e8 } }), /limit of 4 GB/],
    [altered({ solver: { ...solver, timeStep: 1e-12 } }), /the limit is 10000000/],
    [altered({ solver: { ...solver, timeStep: undefined } }), /not planned/],
    [altered({ profiles: { p: { file: "table.csv" } } }), /no file is read here/],
    [altered({ extra: 1 }), /Unknown key "extra"/],
    [{ ...altered(huge), repetitions: 2 }, /Redis carries at most 500/],
    [{ ...job, repetitions: 1e9 }, /repetitions is 1000000000/],
    [{ ...job, sample: "0" }, /sample is "0"/],
    [{ ...job, parameters: null }, /needs a scenario and parameters/],
  ];
  for (const [one, pattern] of unfit) await refuses(() => executor.run([one], {}), pattern);
  assert.is((await executor.run([job], {}))[0].repetitions, 1);

  await client.config("SET", "maxmemory", 1);
  await refuses(() => executor.run([job], {}), /is full: raise its maxmemory/, "SolveError");
});

test("a scenario cannot stand under another's digest", async () => {
  const other = JSON.stringify(plainJob({ seed: 2 }).scenario);
  const ticket = { jobs: packJobs([plainJob()]) };
  await refuses(() => new Admission().jobsOf(ticket, async () => other), /match its digest/);
});

test.run();

// What the cluster costs, with a Redis of its own on loopback. Run `npm run build` first, and then
//   node --import tsx bench/cluster.js
import { availableParallelism, cpus } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { connectCluster } from "../src/executors/cluster/index.js";
import { createPool } from "../src/executors/thread-pool.js";
import { openRunStore } from "../src/io/run-store.js";
import { Scheduler } from "../src/study/scheduler.js";
import { endlessJob, plainJob } from "../test/support/cluster-work.js";
import { until } from "../test/support/launch.js";
import { hasRedis, launchWorker, startRedis } from "../test/support/redis.js";
import { scratchFolder } from "../test/support/scratch-folder.js";

const THREADS = Math.min(availableParallelism(), 8);
const TRIES = 3;
const TARGET = 1.1;
/** The scheduler keeps this many batches in flight for each thread. */
const IN_FLIGHT = 3;

const secondsOf = ({ user, system }) => (user + system) / 1e6;
const ms = (seconds) => `${(1000 * seconds).toFixed(3)} ms`;

async function workerSeconds(worker) {
  worker.output = "";
  worker.child.stdin.write("\n");
  await until(() => worker.output.includes("}"), "the worker's CPU time");
  return secondsOf(JSON.parse(/\{.*\}/.exec(worker.output)[0]));
}

/** The CPU seconds that each process spends during `work`. */
async function cpuDuring({ redis, worker }, work) {
  const read = async () => {
    const info = await redis.client.info("cpu");
    const used = (kind) => Number(new RegExp(`used_cpu_${kind}:(\\S+)`).exec(info)[1]);
    const [server, remote] = [used("sys") + used("user"), await workerSeconds(worker)];
    return { driver: secondsOf(process.cpuUsage()), redis: server, worker: remote };
  };
  const before = await read();
  await work();
  const after = await read();
  return Object.fromEntries(Object.keys(after).map((name) => [name, after[name] - before[name]]));
}

/** Runs copies of a job, each in a batch of its own, into a run store, as a study of long jobs does. */
async function runCopies(executor, job, count) {
  const store = await openRunStore(scratchFolder());
  const jobs = Array.from({ length: count }, (_, sample) => ({ ...job, sample }));
  const spent = await Scheduler.use({ executor, store }, async (scheduler) => {
    let bytes = 0;
    const workload = { stage: "", jobs, runs: count, secondsPerRun: 1 };
    for await (const { mean } of scheduler.outcomes(workload)) bytes = mean.byteLength;
    return { ...scheduler.cost(), bytes };
  });
  await store.close();
  return spent;
}

/** CPU seconds per second for each batch in flight, which the driver audits at every heartbeat. */
async function measureUpkeep(cluster) {
  const [batches, seconds] = [1000, 5];
  const endless = endlessJob();
  const aborts = Array.from({ length: batches }, () => new AbortController());
  const running = Promise.allSettled(
    aborts.map(({ signal }) => cluster.executor.run([endless], { signal })),
  );
  await sleep(3000);
  const cpu = await cpuDuring(cluster, () => sleep(1000 * seconds));
  for (const abort of aborts) abort.abort();
  await running;
  return { driver: cpu.driver / (batches * seconds), redis: cpu.redis / (batches * seconds) };
}

async function reportCostPerJob(cluster, upkeep, { name, cells, count }) {
  const domain = { length: Array.isArray(cells) ? cells.map(() => 1) : 1, cells };
  const job = plainJob({ method: "euler" }, { domain, endTime: 1e-4, output: { history: 1 } });
  const { bytes } = await runCopies(cluster.executor, job, Math.ceil(count / 4));
  const tries = [];
  for (let i = 0; i < TRIES; i++) {
    tries.push(await cpuDuring(cluster, () => runCopies(cluster.executor, job, count)));
  }
  console.log(`\nA job with ${name}, whose result is ${(bytes / 1000).toFixed(0)} kB:`);
  for (const part of ["driver", "redis"]) {
    const cost = Math.min(...tries.map((cpu) => cpu[part])) / count;
    const feeds = (jobSeconds) => Math.floor(1 / (cost / jobSeconds + IN_FLIGHT * upkeep[part]));
    console.log(
      `  ${part.padEnd(6)} ${ms(cost)} of CPU; one core feeds ${feeds(1)} worker threads ` +
        `with jobs of 1 s, ${feeds(10)} with jobs of 10 s`,
    );
  }
}

/** A job of a second or more, however quick this machine is. */
async function longJob(pool) {
  for (let particles = 200_000; ; particles *= 2) {
    const job = plainJob({ particles, timeStep: 1e-4 });
    const start = process.cpuUsage();
    await pool.run([job], {});
    if (secondsOf(process.cpuUsage(start)) >= 1.2) return job;
  }
}

async function compareWithThreads(cluster) {
  const pool = createPool({ threads: THREADS });
  const job = await longJob(pool);
  const count = 4 * THREADS;
  const tries = { threads: [], cluster: [] };
  for (let i = 0; i < TRIES; i++) {
    for (const [name, executor] of Object.entries({ threads: pool, cluster: cluster.executor })) {
      let wall;
      const cpu = await cpuDuring(cluster, async () => {
        wall = (await runCopies(executor, job, count)).seconds;
      });
      const elsewhere = name === "cluster" ? cpu.redis + cpu.worker : 0;
      tries[name].push({ wall, cpu: cpu.driver + elsewhere });
    }
  }
  await pool.close();
  const least = (name, measure) => Math.min(...tries[name].map((one) => one[measure]));
  const each = (least("threads", "cpu") / count).toFixed(1);
  console.log(`\n${count} jobs of ${each} s on ${THREADS} threads (target: under ${TARGET}):`);
  for (const measure of ["wall", "cpu"]) {
    const [local, remote] = [least("threads", measure), least("cluster", measure)];
    console.log(
      `  ${measure.padEnd(4)} time: threads ${local.toFixed(2)} s, cluster ${remote.toFixed(2)} s, ` +
        `ratio ${(remote / local).toFixed(3)}`,
    );
  }
}

if (!hasRedis) throw new Error("This benchmark needs redis-server on the PATH.");
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
const redis = await startRedis();
const worker = await launchWorker(redis.url, { threads: THREADS });
const cluster = { redis, worker, executor: await connectCluster(redis.url) };
try {
  const upkeep = await measureUpkeep(cluster);
  console.log(
    `Each second, a batch in flight: driver ${ms(upkeep.driver)}, redis ${ms(upkeep.redis)}`,
  );
  await reportCostPerJob(cluster, upkeep, { name: "400 cells", cells: 400, count: 1000 });
  await reportCostPerJob(cluster, upkeep, { name: "32³ cells", cells: [32, 32, 32], count: 40 });
  await compareWithThreads(cluster);
} finally {
  await cluster.executor.close();
  await worker.kill();
  await redis.close();
}

import { test } from "uvu";
import { connectCluster, startWorker } from "../../src/executors/cluster/index.js";
import { plainJob } from "../support/cluster-work.js";
import { withRedis } from "../support/redis.js";
import { refuses } from "../support/scratch-folder.js";

const check = withRedis(test);
const FULL = /Redis at redis:\/\/127\.0\.0\.1:\d+ is full: raise its maxmemory/;

/** Its ticket is small, and its reply has more than 2 MB. */
function bulkyJob() {
  const times = Array.from({ length: 20 }, (_, i) => i * 5e-5);
  const changes = { domain: { length: 1, cells: 4096 }, endTime: 1e-3, output: { times } };
  return plainJob({ particles: 8192 }, changes);
}

for (const policy of ["noeviction", "volatile-lru"]) {
  check(
    `a Redis without room for a reply is reported as full, under ${policy}`,
    async ({ url, client }, keep) => {
      await keep(startWorker(url, { threads: 1 }));
      const executor = await keep(connectCluster(url));
      await executor.run([plainJob()], {});
      const used = Number(/used_memory:(\d+)/.exec(await client.info("memory"))[1]);
      await client.config("SET", "maxmemory-policy", policy);
      await client.config("SET", "maxmemory", used + 300_000);
      await refuses(() => executor.run([bulkyJob()], {}), FULL, "SolveError");
    },
  );
}

check(
  "a Redis that is full from the start says so to a worker and to a driver",
  async ({ url }) => {
    await refuses(() => startWorker(url, { threads: 1 }), FULL);
    await refuses(() => connectCluster(url, { waitSeconds: 0 }), FULL);
  },
  { settings: ["--maxmemory", "1"] },
);

test.run();

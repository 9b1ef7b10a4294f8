// Real Redis servers and worker processes on loopback.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { killChildren, launch } from "./launch.js";
import { scratchFolder } from "./scratch-folder.js";

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
const CLUSTER_BUILD = new URL("../../build/node/cluster.js", import.meta.url).href;

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A server that keeps nothing on disk unless it is told to SAVE. */
export async function startRedis({ password, settings = [] } = {}) {
  const port = await freePort();
  const args = ["--port", port, "--bind", "127.0.0.1", "--save", "", "--dir", scratchFolder()];
  if (password) args.push("--requirepass", password);
  const start = () => launch("redis-server", [...args, ...settings]).prints(/Ready to accept/);
  let server = await start();
  const client = new Redis({ host: "127.0.0.1", port, password, retryStrategy: () => 50 });
  client.on("error", () => {});
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    client,
    kill: () => server.kill(),
    revive: async () => (server = await start()),
    close: () => (client.disconnect(), server.kill()),
  };
}

const WORKER = `
  import { startWorker } from ${JSON.stringify(CLUSTER_BUILD)};
  const [url, options] = process.argv.slice(1);
  const worker = await startWorker(url, { ...JSON.parse(options), onNotice: console.log });
  process.once("SIGTERM", () => worker.close());
  process.stdin.on("data", () => console.log(JSON.stringify(process.cpuUsage()))).unref();
  console.log("ready");`;

/** A worker process. It answers a line on its input with its CPU time. */
export function launchWorker(url, options = {}) {
  const settings = JSON.stringify({ threads: 1, ...options });
  const args = ["--input-type=module", "-e", WORKER, url, settings];
  return launch(process.execPath, args).prints(/^ready$/m);
}

/** `test`, or `test.skip` without Redis. After each test, whatever it started is ended. */
export function withRedis(test) {
  const define = hasRedis ? test : test.skip;
  return (name, body, redisOptions) =>
    define(name, async () => {
      const redis = await startRedis(redisOptions);
      const opened = [];
      const keep = async (opening) => opened[opened.push(await opening) - 1];
      try {
        await body(redis, keep);
      } finally {
        await Promise.all(opened.map((one) => one.close()));
        await redis.close();
        killChildren();
      }
    });
}

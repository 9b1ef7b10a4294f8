// Real Redis servers and worker processes, on loopback, which end with this process.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { scratchFolder } from "./scratch-folder.js";

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
export const CLUSTER_BUILD = new URL("../../build/node/cluster.js", import.meta.url).href;

const children = new Set();
process.on("exit", () => children.forEach((child) => child.kill("SIGKILL")));

export async function until(condition, what, seconds = 30) {
  const deadline = performance.now() + 1000 * seconds;
  while (!(await condition())) {
    if (performance.now() > deadline) throw new Error(`Waited ${seconds} s for ${what}.`);
    await sleep(10);
  }
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A child process, with all that it has printed in `output`. `ended` gives its exit status. */
export function launch(command, args, env = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env } });
  children.add(child);
  const handle = {
    child,
    output: "",
    ended: once(child, "close").then(([status]) => (children.delete(child), status)),
    kill: (signal = "SIGKILL") => (child.kill(signal), handle.ended),
    async prints(pattern) {
      await until(() => pattern.test(handle.output) || !children.has(child), pattern);
      if (!pattern.test(handle.output)) throw new Error(`No ${pattern} in: ${handle.output}`);
      return handle;
    },
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (data) => (handle.output += data));
  }
  return handle;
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
        for (const child of children) child.kill("SIGKILL");
      }
    });
}

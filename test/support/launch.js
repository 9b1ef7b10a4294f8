// Child processes that a test talks to while they run. They end with this process.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

const children = new Set();
export const killChildren = () => children.forEach((child) => child.kill("SIGKILL"));
process.on("exit", killChildren);

export async function until(condition, what, seconds = 30) {
  const deadline = performance.now() + 1000 * seconds;
  while (!(await condition())) {
    if (performance.now() > deadline) throw new Error(`Waited ${seconds} s for ${what}.`);
    await sleep(10);
  }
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

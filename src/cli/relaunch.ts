// Under a cap on address space, the command runs in a second Node process, with flags that Node
// takes only at its start.
import { availableParallelism, constants } from "node:os";
import {
  addressSpaceCap,
  hasRoomForGuards,
  memoryShare,
  threadsThatFit,
} from "../executors/address-space.js";

const NO_GUARDS = "--disable-wasm-trap-handler";
const MARK = "IONWAVE_RELAUNCHED";
const PAGE_BYTES = 65536;
const MAX_PAGES = 65536;

/** The standard streams, the pipes of a shell's `<(…)`, and a channel that closes with the parent. */
function streamsFor(args: string[]): (number | "ignore" | "ipc")[] {
  const pipes = args.flatMap((arg) => /\/(?:dev|proc\/self)\/fd\/(\d{1,3})$/.exec(arg)?.[1] ?? []);
  const kept = [0, 1, 2, ...pipes.map(Number)];
  const length = Math.max(...kept) + 1;
  return [...Array.from({ length }, (_, fd) => (kept.includes(fd) ? fd : "ignore")), "ipc"];
}

async function relaunch(threads: number, cap: number): Promise<never> {
  const { spawn } = await import("node:child_process");
  const pages = Math.min(MAX_PAGES, Math.floor(memoryShare(threads, cap) / PAGE_BYTES));
  const args = process.argv.slice(1);
  const flags = [...process.execArgv, NO_GUARDS, `--wasm-max-mem-pages=${pages}`];
  const child = spawn(process.execPath, [...flags, ...args], {
    stdio: streamsFor(args),
    // glibc would reserve 64 MB for each thread that allocates.
    env: { MALLOC_ARENA_MAX: "1", ...process.env, [MARK]: "1" },
  });
  for (const name of ["SIGINT", "SIGTERM"] as const) process.on(name, () => child.kill(name));
  return new Promise((_, reject) => {
    child.on("error", reject);
    child.on("exit", (status, signal) => {
      process.exit(signal ? 128 + constants.signals[signal] : status);
    });
  });
}

/** Returns if this process can do the work. Otherwise another does it, and this one ends with it. */
export async function fitAddressSpace(wanted = availableParallelism()): Promise<void> {
  if (process.env[MARK]) {
    process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
    process.channel?.unref();
    return;
  }
  const cap = addressSpaceCap();
  if (!hasRoomForGuards(wanted, cap)) await relaunch(threadsThatFit(wanted, cap), cap);
}

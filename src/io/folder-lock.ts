import { createHash, randomBytes } from "node:crypto";
import { readdirSync, readFileSync, rmSync, statSync, utimes, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../errors.js";
import { codeOf } from "./disk.js";

// Each process announces itself with an empty file, and only then looks for others, so two can
// never both win. Nobody removes a living holder's file, so taking over has no race either.

/** lock-MACHINE-PID-START-RANDOM */
const LOCK_NAME = /^lock-([0-9a-f]+)-(\d+)-(\d+)-[0-9a-f]+$/;
const HEARTBEAT_MS = 5000;
/** A holder on another machine cannot be asked, so it counts as dead after this long a silence. */
const SILENCE_MS = 60_000;
/** Processes that start together both step back, and try again at different moments. */
const ATTEMPTS = 4;

function thisMachine(): string {
  return createHash("sha256").update(hostname()).digest("hex").slice(0, 8);
}

/** When a process started, which tells it from a later one of its number; "0" where unknown. */
function startOf(pid: number): string | undefined {
  try {
    const status = readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = status.slice(status.lastIndexOf(")") + 2).split(" ");
    const isZombie = fields[0] === "Z";
    return isZombie ? undefined : fields[19];
  } catch {
    return "0";
  }
}

function isRunning(pid: number, start: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== "EPERM") return false;
  }
  const found = startOf(pid);
  return found === start || found === "0";
}

/** Who holds the lock file `name`, in words; or undefined if its holder is gone. */
function holderOf(folder: string, name: string): string | undefined {
  const [, machine, pid, start] = LOCK_NAME.exec(name) ?? [];
  if (machine === thisMachine())
    return isRunning(Number(pid), start) ? `process ${pid}` : undefined;
  const touched = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - touched < SILENCE_MS ? `process ${pid} on another machine` : undefined;
}

/** The first living holder but `own`. The files of dead ones are removed on the way. */
function rivalIn(folder: string, own: string): { holder: string; path: string } | undefined {
  for (const name of readdirSync(folder)) {
    if (name === own || !LOCK_NAME.test(name)) continue;
    const holder = holderOf(folder, name);
    const path = join(folder, name);
    if (holder) return { holder, path };
    rmSync(path, { force: true });
  }
  return undefined;
}

function keepAlive(path: string): () => void {
  const touch = (): void => utimes(path, new Date(), new Date(), () => undefined);
  const heartbeat = setInterval(touch, HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    rmSync(path, { force: true });
  };
}

/** Takes `folder` for this process, and returns the release. Messages call it `label`. */
export async function lockFolder(folder: string, label: string): Promise<() => void> {
  const { pid } = process;
  const own = `lock-${thisMachine()}-${pid}-${startOf(pid)}-${randomBytes(4).toString("hex")}`;
  const path = join(folder, own);
  for (let attempt = 1; ; attempt++) {
    writeFileSync(path, "");
    const rival = rivalIn(folder, own);
    if (!rival) return keepAlive(path);
    rmSync(path);
    if (attempt === ATTEMPTS) {
      throw new InputError(
        `${label} is in use by ${rival.holder}: wait for it to finish, or choose another folder. ` +
          `If no such run exists, delete ${rival.path}.`,
      );
    }
    await sleep(10 + 60 * Math.random());
  }
}

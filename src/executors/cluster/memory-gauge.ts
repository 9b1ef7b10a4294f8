// A full Redis refuses writes or evicts keys, as its policy says. To a driver both look like work
// that vanishes, and by then the memory is often free again: only the server's counters tell.
import type { Redis } from "ioredis";
import { rounded } from "../../errors.js";

interface Reading {
  used: number;
  /** 0 without a limit. */
  limit: number;
  /** Commands refused for lack of memory, and keys evicted, since the server started. */
  losses: number;
}

/** Undefined if the server forbids INFO. */
async function read(redis: Redis): Promise<Reading | undefined> {
  const info = await redis.info().catch(() => undefined);
  if (info === undefined) return undefined;
  const count = (start: string): number =>
    Number(new RegExp(`^${start}(\\d+)`, "m").exec(info)?.[1] ?? 0);
  return {
    used: count("used_memory:"),
    limit: count("maxmemory:"),
    losses: count("evicted_keys:") + count("errorstat_OOM:count="),
  };
}

/** Whether Redis has refused a command for lack of memory. Its replies start with a code. */
export function isOutOfMemory(reply: string): boolean {
  return /\bOOM\b/.test(reply);
}

export function describeFullness(label: string, limit = 0): string {
  const size = limit > 0 ? ` of ${rounded(limit / 1e6)} MB` : "";
  return (
    `Redis at ${label} is full: raise its maxmemory${size}, free some of its memory, ` +
    "or ask for fewer output.times or cells."
  );
}

export class MemoryGauge {
  private readonly redis: Redis;
  private readonly label: string;
  private readonly first: Promise<Reading | undefined>;

  constructor(redis: Redis, label: string) {
    this.redis = redis;
    this.label = label;
    this.first = read(redis);
  }

  /** What to tell the user, if Redis is full or has been since this gauge was made. */
  async fault(): Promise<string | undefined> {
    const [first, now] = await Promise.all([this.first, read(this.redis)]);
    if (!first || !now?.limit) return undefined;
    const isFull = now.used >= now.limit || now.losses > first.losses;
    return isFull ? describeFullness(this.label, now.limit) : undefined;
  }
}

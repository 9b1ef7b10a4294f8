import type { Redis, RedisOptions } from "ioredis";
import { InputError } from "../../errors.js";
import { type RedisEndpoint, PASSWORD_VARIABLE, safeMessage } from "./endpoint.js";
import { describeFullness, isOutOfMemory } from "./memory-gauge.js";

const CONNECT_MS = 4000;
const LONGEST_RETRY_MS = 1000;

async function loadPeer<T>(load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).endsWith("MODULE_NOT_FOUND")) throw error;
    throw new InputError(
      "A cluster needs the packages bullmq and ioredis. Run `npm install bullmq@6 ioredis@6` " +
        "where ionwave is installed, with -g if it is global.",
    );
  }
}

export function loadBullmq(): Promise<typeof import("bullmq")> {
  return loadPeer(() => import("bullmq"));
}

/** Waits for `work`, but no longer than this: commands wait for ever while Redis is away. */
export async function atMost<T>(milliseconds: number, work: Promise<T>): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), milliseconds);
  });
  try {
    return await Promise.race([work, timeout]);
  } finally {
    clearTimeout(timer);
  }
}

function remedyFor(endpoint: RedisEndpoint, reason: string): string {
  const { label, settings } = endpoint;
  if (/NOAUTH|WRONGPASS|invalid password/.test(reason)) {
    const fault = settings.password ? "refused the password" : "needs a password";
    return `Redis at ${label} ${fault}. Set ${PASSWORD_VARIABLE}, or give it in the URL.`;
  }
  if (isOutOfMemory(reason)) return describeFullness(label);
  if (/^(NOPERM|ERR|READONLY|DENIED) /.test(reason)) {
    return `Redis at ${label} answers: ${reason}. Check the URL, and the server's settings.`;
  }
  if (/certificate/i.test(reason)) {
    return (
      `TLS with Redis at ${label} failed: ${reason}. Use the host name in its certificate, ` +
      "and name your authority's file in NODE_EXTRA_CA_CERTS."
    );
  }
  return (
    `Cannot use Redis at ${label}: ${reason}. Check that redis-server runs there, ` +
    "and that the URL starts with rediss:// if, and only if, it uses TLS."
  );
}

/** Why Redis could not be used at the start, and what to do. */
export function unusable(endpoint: RedisEndpoint, error: unknown): InputError {
  return new InputError(remedyFor(endpoint, safeMessage(endpoint, error)), "redis");
}

/** A connection that is ready, and that from then on reconnects by itself for as long as it takes. */
export async function connect(endpoint: RedisEndpoint): Promise<Redis> {
  const { Redis } = await loadPeer(() => import("ioredis"));
  const redis = new Redis({
    ...endpoint.settings,
    protocol: 2,
    maxRetriesPerRequest: null,
    retryStrategy: (attempt) => Math.min(100 * attempt, LONGEST_RETRY_MS),
    keepAlive: 10_000,
    disconnectTimeout: 100,
  });
  const outcome = new Promise<true>((resolve, reject) => {
    redis.once("ready", () => resolve(true));
    // It stays on, or ioredis would print each later error.
    redis.on("error", reject);
  });
  try {
    if (await atMost(CONNECT_MS, outcome)) return redis;
    throw new Error(`no answer in ${CONNECT_MS / 1000} s`);
  } catch (error) {
    redis.disconnect();
    throw unusable(endpoint, error);
  }
}

/**
 * Returns a function that ends a connection for good, with the copies made of it from now on.
 * BullMQ waits for jobs on a copy. Closed while Redis is away, it revives that copy, which would
 * keep the process alive.
 */
export function trackCopies(redis: Redis): () => void {
  const connections = [redis];
  const duplicate = redis.duplicate.bind(redis);
  redis.duplicate = ((settings?: RedisOptions): Redis => {
    const copy = duplicate(settings);
    connections.push(copy.on("error", () => {}));
    return copy;
  }) as Redis["duplicate"];
  return () => {
    for (const connection of connections) {
      connection.on("connecting", () => connection.disconnect()).disconnect();
    }
  };
}

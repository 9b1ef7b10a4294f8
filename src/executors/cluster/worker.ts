import { randomUUID } from "node:crypto";
import type { Job as QueueJob, WorkerOptions as QueueSettings } from "bullmq";
import type { Redis } from "ioredis";
import { checkFunction, checkOptionNames, checkThreads } from "../../checks.js";
import { addressSpaceCap, threadsThatFit } from "../address-space.js";
import { NUMERICS_VERSION } from "../job.js";
import { createPool, defaultThreads } from "../thread-pool.js";
import { type RedisEndpoint, parseEndpoint, safeMessage } from "./endpoint.js";
import { isTicket } from "./admission.js";
import { atMost, connect, loadBullmq, trackCopies, unusable } from "./connection.js";
import { describeFullness, isOutOfMemory } from "./memory-gauge.js";
import { checkSeconds, type ClusterWorker, type ClusterWorkerOptions } from "./options.js";
import { Processor } from "./processor.js";
import { announce, type Member, withdraw } from "./roster.js";
import { HEARTBEAT_MS, PREFIX, QUEUE } from "./wire.js";

type Settings = Required<ClusterWorkerOptions> & { endpoint: RedisEndpoint };

function queueSettings(redis: Redis, { threads, lockSeconds }: Settings): QueueSettings {
  return {
    connection: redis,
    prefix: PREFIX,
    concurrency: threads,
    lockDuration: Math.ceil(1000 * lockSeconds),
    stalledInterval: Math.ceil(250 * lockSeconds),
    // The processor keeps this count itself, so that it can tell the driver why it gives up.
    maxStalledCount: 1_000_000,
    runRetryDelay: HEARTBEAT_MS,
    drainDelay: 1,
  };
}

/** Tells of each outage once, and returns a listener that tells of other faults once. */
function watchFaults(redis: Redis, { endpoint, onNotice }: Settings): (error: unknown) => void {
  let isAway = false;
  let lastFault = "";
  redis.on("reconnecting", () => {
    if (!isAway) onNotice(`Lost Redis at ${endpoint.label}; trying again until it is back.`);
    isAway = true;
  });
  redis.on("ready", () => {
    onNotice("Redis is back.");
    isAway = false;
  });
  return (error) => {
    const reason = safeMessage(endpoint, error);
    const isOfOutage = /ECONN|EPIPE|Connection is closed/.test(reason);
    const fault = isOutOfMemory(reason)
      ? describeFullness(endpoint.label)
      : `Trouble with Redis: ${reason}.`;
    if (isOfOutage || fault === lastFault) return;
    lastFault = fault;
    onNotice(fault);
  };
}

/** Calls `beat` once a heartbeat, unless the last call is still waiting for Redis. */
function startHeartbeat(beat: () => Promise<unknown>): NodeJS.Timeout {
  let waiting: Promise<unknown> | undefined;
  return setInterval(() => {
    waiting ??= beat().finally(() => (waiting = undefined));
  }, HEARTBEAT_MS);
}

async function work(redis: Redis, settings: Settings): Promise<ClusterWorker> {
  const { threads, onNotice } = settings;
  const { Worker, WaitingError } = await loadBullmq();
  const member: Member = { id: randomUUID(), numerics: NUMERICS_VERSION, threads };
  await announce(redis, member);
  const pool = createPool({ threads });
  const processor = new Processor(redis, settings.endpoint.label, pool, onNotice);
  const held = new Set<Promise<void>>();
  let closing: Promise<void> | undefined;

  async function handle(job: QueueJob<unknown>, token?: string): Promise<void> {
    if (!isTicket(job.data)) return onNotice("Dropped a job that is not one of ionwave's.");
    if (!closing) await processor.process(job.data, job.stalledCounter);
    if (!closing) return;
    await job.moveToWait(token);
    throw new WaitingError();
  }

  function hold(job: QueueJob<unknown>, token?: string): Promise<void> {
    const handling = handle(job, token).finally(() => held.delete(handling));
    held.add(handling);
    return handling;
  }

  const onFault = watchFaults(redis, settings);
  const disconnect = trackCopies(redis);
  const consumer = new Worker(QUEUE, hold, queueSettings(redis, settings));
  consumer.on("error", onFault);
  consumer.on("failed", (_, error) => onFault(error));
  const heartbeat = startHeartbeat(() =>
    Promise.all([announce(redis, member), processor.report()]).catch(onFault),
  );

  async function close(): Promise<void> {
    clearInterval(heartbeat);
    await consumer.pause(true);
    processor.abortAll();
    await atMost(2 * HEARTBEAT_MS, Promise.allSettled([withdraw(redis, member), ...held]));
    await consumer.close(true);
    disconnect();
    await pool.close();
  }
  return { close: () => (closing ??= close()) };
}

/**
 * Computes jobs from the Redis at `url` on threads of this process, until it is closed.
 * The password may be in the URL or in the environment's IONWAVE_REDIS_PASSWORD.
 *
 * @example
 * const worker = await startWorker("redis://head-node:6379", { threads: 8 });
 * process.once("SIGTERM", () => worker.close());
 */
export async function startWorker(
  url: string,
  options: ClusterWorkerOptions = {},
): Promise<ClusterWorker> {
  checkOptionNames(options, ["threads", "lockSeconds", "onNotice"]);
  const { threads: wanted = defaultThreads(), lockSeconds = 30, onNotice = () => {} } = options;
  checkThreads(wanted);
  const threads = threadsThatFit(wanted, addressSpaceCap());
  checkSeconds("lockSeconds", lockSeconds, 0.1);
  checkFunction("onNotice", onNotice);
  const endpoint = parseEndpoint(url);
  await loadBullmq();
  const redis = await connect(endpoint);
  const worker = await work(redis, { endpoint, threads, lockSeconds, onNotice }).catch(
    (error: unknown) => {
      redis.disconnect();
      throw unusable(endpoint, error);
    },
  );
  const count = threads === 1 ? "1 thread" : `${threads} threads`;
  onNotice(`Working for ${endpoint.label} on ${count}, with numerics version ${NUMERICS_VERSION}.`);
  return worker;
}

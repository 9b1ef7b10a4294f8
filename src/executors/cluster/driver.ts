import { setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import { InputError, SolveError } from "../../errors.js";
import { checkFunction, checkOptionNames } from "../../checks.js";
import type { Executor } from "../job.js";
import { type RedisEndpoint, parseEndpoint, safeMessage } from "./endpoint.js";
import { atMost, connect, loadBullmq, unusable } from "./connection.js";
import { Dispatcher } from "./dispatcher.js";
import { MemoryGauge } from "./memory-gauge.js";
import { checkSeconds, type ClusterOptions } from "./options.js";
import { type Census, describeAbsence, describeOtherVersions, takeCensus } from "./roster.js";
import { HEARTBEAT_MS, PREFIX, QUEUE, type Ticket } from "./wire.js";

/** Shorter outages pass without a word. */
const QUIET_BEATS = 2;

type Settings = Required<ClusterOptions> & { endpoint: RedisEndpoint; gauge: MemoryGauge };

/** Workers cannot announce themselves to a full Redis, so that is the first thing to rule out. */
async function whyNoWorker(census: Census, { endpoint, gauge }: Settings): Promise<string> {
  return (await atMost(HEARTBEAT_MS, gauge.fault())) ?? describeAbsence(census, endpoint.label);
}

async function awaitWorkers(redis: Redis, settings: Settings): Promise<Census> {
  const { endpoint, waitSeconds, onNotice } = settings;
  const start = performance.now();
  let hasSpoken = false;
  for (;;) {
    const census = await atMost(5 * HEARTBEAT_MS, takeCensus(redis));
    if (census?.threads) return census;
    const fault = census ? await whyNoWorker(census, settings) : silenceOf(endpoint);
    const waited = (performance.now() - start) / 1000;
    if (waited >= waitSeconds) throw new InputError(fault, "redis");
    if (waited > 4 && !hasSpoken) {
      onNotice(`Waiting up to ${waitSeconds} s. ${fault}`);
      hasSpoken = true;
    }
    await sleep(100);
  }
}

function silenceOf({ label }: RedisEndpoint): string {
  return `Redis at ${label} does not answer.`;
}

/** Once a heartbeat, audits the batches and counts the workers. It ends work in a long outage. */
class Supervisor {
  threads: number;
  private readonly redis: Redis;
  private readonly dispatcher: Dispatcher;
  private readonly settings: Settings;
  private readonly timer = setInterval(() => this.beat(), HEARTBEAT_MS);
  private isChecking = false;
  private fault: string | undefined;
  /** Beats and not the clock, so that a driver that was suspended does not blame the cluster. */
  private badBeats = 0;

  constructor(redis: Redis, dispatcher: Dispatcher, settings: Settings, threads: number) {
    this.redis = redis;
    this.dispatcher = dispatcher;
    this.settings = settings;
    this.threads = threads;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private beat(): void {
    const { endpoint, outageSeconds, onNotice } = this.settings;
    const fault = this.isChecking ? silenceOf(endpoint) : this.fault;
    if (!this.isChecking) void this.check();
    if (!fault && this.badBeats >= QUIET_BEATS) onNotice("The cluster is back.");
    this.badBeats = fault && !this.dispatcher.isIdle ? this.badBeats + 1 : 0;
    if (this.badBeats * HEARTBEAT_MS >= 1000 * outageSeconds) {
      this.badBeats = 0;
      this.dispatcher.abandonAll(new SolveError(`Gave up after ${outageSeconds} s. ${fault}`));
    } else if (this.badBeats === QUIET_BEATS) {
      onNotice(`Waiting up to ${outageSeconds} s. ${fault}`);
    }
  }

  private async check(): Promise<void> {
    const { endpoint } = this.settings;
    this.isChecking = true;
    try {
      const [census] = await Promise.all([takeCensus(this.redis), this.dispatcher.audit()]);
      this.fault = census.threads > 0 ? undefined : await whyNoWorker(census, this.settings);
      if (census.threads > 0) this.threads = census.threads;
    } catch (error) {
      this.fault = `Redis at ${endpoint.label} answers: ${safeMessage(endpoint, error)}.`;
    }
    this.isChecking = false;
  }
}

async function openExecutor(redis: Redis, listener: Redis, settings: Settings): Promise<Executor> {
  const { endpoint, onNotice } = settings;
  const { Queue } = await loadBullmq();
  const census = await awaitWorkers(redis, settings);
  if (census.otherVersions.length > 0) onNotice(describeOtherVersions(census, endpoint.label));

  const streams = { events: { maxLen: 100 } };
  const queue = new Queue<Ticket>(QUEUE, { connection: redis, prefix: PREFIX, streams });
  // The supervisor speaks for the connection.
  queue.on("error", () => {});
  const dispatcher = new Dispatcher(endpoint, redis, queue, settings.gauge);
  listener.on("message", (_, message) => dispatcher.hear(message));
  await Promise.all([queue.waitUntilReady(), listener.subscribe(dispatcher.mailbox.key)]);
  const supervisor = new Supervisor(redis, dispatcher, settings, census.threads);

  const closedError = (): Error => new InputError("This cluster is closed: connect again.");
  let closing: Promise<void> | undefined;
  async function close(): Promise<void> {
    supervisor.stop();
    dispatcher.abandonAll(closedError());
    const tidying = dispatcher.mailbox.destroy().then(() => queue.close());
    await atMost(HEARTBEAT_MS, Promise.allSettled([tidying]));
    redis.disconnect();
    listener.disconnect();
  }
  return {
    get concurrency() {
      return supervisor.threads;
    },
    run: (jobs, options) =>
      closing ? Promise.reject(closedError()) : dispatcher.run(jobs, options),
    close: () => (closing ??= close()),
  };
}

/**
 * An executor that sends jobs through the Redis at `url` to the workers there. It rejects if there
 * is none. The password may be in the URL or in the environment's IONWAVE_REDIS_PASSWORD.
 *
 * @example
 * const executor = await connectCluster("redis://head-node:6379");
 * try {
 *   const study = await quantify(scenario, { executor });
 * } finally {
 *   await executor.close();
 * }
 */
export async function connectCluster(url: string, options: ClusterOptions = {}): Promise<Executor> {
  checkOptionNames(options, ["waitSeconds", "outageSeconds", "onNotice"]);
  const { waitSeconds = 3, outageSeconds = 60, onNotice = () => {} } = options;
  checkSeconds("waitSeconds", waitSeconds, 0);
  checkSeconds("outageSeconds", outageSeconds, 1);
  checkFunction("onNotice", onNotice);
  const endpoint = parseEndpoint(url);
  const redis = await connect(endpoint);
  let listener: Redis | undefined;
  try {
    listener = await connect(endpoint);
    const gauge = new MemoryGauge(redis, endpoint.label);
    return await openExecutor(redis, listener, {
      endpoint,
      gauge,
      waitSeconds,
      outageSeconds,
      onNotice,
    });
  } catch (error) {
    redis.disconnect();
    listener?.disconnect();
    throw error instanceof InputError ? error : unusable(endpoint, error);
  }
}

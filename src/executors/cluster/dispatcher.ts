import { randomUUID } from "node:crypto";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { InputError, SolveError } from "../../errors.js";
import type { Executor, Job, JobOutcome } from "../job.js";
import { type RedisEndpoint, safeMessage } from "./endpoint.js";
import { Mailbox, readNews } from "./mailbox.js";
import { describeFullness, isOutOfMemory, type MemoryGauge } from "./memory-gauge.js";
import { decodeReply, packJobs, packScenario, type Ticket } from "./wire.js";

const MAX_SUBMISSIONS = 10;
/** Room may come as other replies are collected, but each try costs the whole computation. */
const MAX_SUBMISSIONS_WHEN_FULL = 3;

interface Batch {
  id: number;
  jobs: Job[];
  submissions: number;
  /** Whether its ticket is on the way to Redis, or its reply on the way back. */
  inTransit: boolean;
  share: number;
  onProgress: ((share: number) => void) | undefined;
  resolve(outcomes: JobOutcome[]): void;
  reject(error: unknown): void;
}

/**
 * Sees each batch through to its reply. It relies on no message arriving and on nothing surviving
 * in Redis: `audit` finds the replies that went unannounced, and sends again what has vanished.
 */
export class Dispatcher {
  readonly mailbox: Mailbox;
  private readonly id = randomUUID();
  private readonly batches = new Map<number, Batch>();
  /** The digests of the scenarios that are believed to be in the mailbox. */
  private readonly uploaded = new Set<string>();
  private readonly endpoint: RedisEndpoint;
  private readonly redis: Redis;
  private readonly queue: Queue<Ticket>;
  private readonly gauge: MemoryGauge;
  private nextBatch = 0;

  constructor(endpoint: RedisEndpoint, redis: Redis, queue: Queue<Ticket>, gauge: MemoryGauge) {
    this.gauge = gauge;
    this.endpoint = endpoint;
    this.redis = redis;
    this.queue = queue;
    this.mailbox = new Mailbox(redis, this.id);
  }

  get isIdle(): boolean {
    return this.batches.size === 0;
  }

  async run(jobs: Job[], options: Parameters<Executor["run"]>[1]): Promise<JobOutcome[]> {
    const { signal, onProgress } = options;
    signal?.throwIfAborted();
    const id = this.nextBatch++;
    const abort = (): void => this.abandon(id, signal?.reason);
    signal?.addEventListener("abort", abort);
    try {
      return await new Promise((resolve, reject) => {
        const state = { submissions: 0, inTransit: false, share: 0 };
        const batch = { id, jobs, ...state, onProgress, resolve, reject };
        this.batches.set(id, batch);
        void this.submit(batch);
      });
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  /** Acts on a message from the mailbox's channel. */
  hear(message: string): void {
    const { batch: id, share } = readNews(message);
    const batch = this.batches.get(id);
    if (!batch) return;
    if (share === undefined) return void this.collect(batch);
    if (!(share > batch.share && share <= 1)) return;
    batch.share = share;
    try {
      batch.onProgress?.(share);
    } catch (error) {
      this.abandon(id, error);
    }
  }

  async audit(): Promise<void> {
    await this.mailbox.renew();
    const resting = [...this.batches.values()].filter((batch) => !batch.inTransit);
    const fates = await Promise.all(resting.map((batch) => this.fateOf(batch)));
    const fullness = fates.some((fate) => fate !== "safe") ? await this.gauge.fault() : undefined;
    // A worker gives up a ticket without a slot by itself, unless its lock was evicted too.
    const lost = resting.filter(
      (_, i) => fates[i] === "lost" || (fullness && fates[i] === "slotless"),
    );
    if (lost.length > 0) this.uploaded.clear();
    for (const batch of lost) {
      const isHopeless = fullness && batch.submissions >= MAX_SUBMISSIONS_WHEN_FULL;
      if (isHopeless) this.abandon(batch.id, new SolveError(fullness));
      else void this.submit(batch);
    }
    await this.dropUnusedScenarios();
  }

  abandonAll(error: Error): void {
    for (const id of this.batches.keys()) this.abandon(id, error);
  }

  private ticketId({ id, submissions }: Batch): string {
    return `${this.id}-${id}-${submissions}`;
  }

  private async submit(batch: Batch): Promise<void> {
    const { id, jobs } = batch;
    if (!this.batches.has(id)) return;
    try {
      if (++batch.submissions > MAX_SUBMISSIONS) {
        throw new Error(`a job vanished ${MAX_SUBMISSIONS} times`);
      }
      batch.inTransit = true;
      // One connection keeps its commands in order, so no worker sees the ticket before the rest.
      await Promise.all([
        ...jobs.map((job) => this.upload(job)),
        this.mailbox.openSlot(id),
        this.queue.add(
          "batch",
          { driver: this.id, batch: id, jobs: packJobs(jobs) },
          { jobId: this.ticketId(batch), removeOnComplete: true, removeOnFail: true },
        ),
      ]);
      batch.inTransit = false;
    } catch (error) {
      const { label } = this.endpoint;
      const reason = safeMessage(this.endpoint, error);
      const message = isOutOfMemory(reason)
        ? describeFullness(label)
        : `Redis at ${label} does not keep jobs: ${reason}. Check its permissions, and the workers' logs.`;
      this.abandon(id, new SolveError(message));
    }
  }

  private async upload({ scenario }: Job): Promise<void> {
    const packed = packScenario(scenario);
    if (this.uploaded.has(packed.digest)) return;
    this.uploaded.add(packed.digest);
    await this.mailbox.putScenario(packed).catch((error: unknown) => {
      this.uploaded.delete(packed.digest);
      throw error;
    });
  }

  private async fateOf(batch: Batch): Promise<"safe" | "slotless" | "lost"> {
    // A worker replies before it gives up the ticket, so in this order neither can slip past.
    const [queued, answered, hasSlot] = await Promise.all([
      this.redis.exists(this.queue.toKey(this.ticketId(batch))),
      this.mailbox.hasReply(batch.id),
      this.mailbox.wants(batch.id),
    ]);
    if (answered && !batch.inTransit) void this.collect(batch);
    if (answered || !this.batches.has(batch.id)) return "safe";
    if (!queued) return "lost";
    return hasSlot ? "safe" : "slotless";
  }

  private async collect(batch: Batch): Promise<void> {
    try {
      batch.inTransit = true;
      const reply = await this.mailbox.reply(batch.id);
      batch.inTransit = false;
      if (!reply) return;
      const outcomes = decodeReply(batch.jobs, reply);
      this.forget(batch);
      if (Array.isArray(outcomes)) batch.resolve(outcomes);
      else if (outcomes.failure === "solve") batch.reject(new SolveError(outcomes.message));
      else batch.reject(new InputError(outcomes.message, outcomes.key));
    } catch (error) {
      const message =
        `A worker's reply cannot be read: ${safeMessage(this.endpoint, error)}. ` +
        "Install the same version of ionwave on every machine.";
      this.abandon(batch.id, new SolveError(message));
    }
  }

  private abandon(id: number, error: unknown): void {
    const batch = this.batches.get(id);
    if (!batch) return;
    this.forget(batch);
    // A ticket that a worker holds stays, until that worker finds the slot gone.
    this.queue.remove(this.ticketId(batch)).catch(() => {});
    batch.reject(error);
  }

  private forget({ id }: Batch): void {
    this.batches.delete(id);
    // If this fails, the slot goes with the mailbox.
    this.mailbox.remove(id).catch(() => {});
  }

  private async dropUnusedScenarios(): Promise<void> {
    const unused = new Set(this.uploaded);
    for (const { jobs } of this.batches.values()) {
      for (const { scenario } of jobs) unused.delete(packScenario(scenario).digest);
    }
    for (const digest of unused) this.uploaded.delete(digest);
    await Promise.all([...unused].map((digest) => this.mailbox.remove(digest)));
  }
}

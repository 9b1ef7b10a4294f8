import { hostname } from "node:os";
import type { Redis } from "ioredis";
import { InputError, messageOf } from "../../errors.js";
import type { Executor, JobFailure } from "../job.js";
import { Admission } from "./admission.js";
import { Mailbox } from "./mailbox.js";
import { describeFullness, isOutOfMemory } from "./memory-gauge.js";
import { encodeRefusal, encodeReply, type Ticket } from "./wire.js";

/** A batch that has outlived more workers than this is probably what kills them. */
const MAX_STALLS = 5;

interface Task {
  ticket: Ticket;
  mailbox: Mailbox;
  abort: AbortController;
  share: number;
}

function failureOf(error: unknown, label: string): JobFailure {
  const worker = `The worker on ${hostname()}`;
  if (error instanceof InputError) {
    return {
      failure: "input",
      message: `${worker} refused a job. ${error.message}`,
      key: error.key,
    };
  }
  if (isOutOfMemory(messageOf(error)))
    return { failure: "solve", message: describeFullness(label) };
  return { failure: "solve", message: `${worker} could not run a job: ${messageOf(error)}` };
}

/** Takes tickets to replies, on a pool: this thread has to stay free to renew their locks. */
export class Processor {
  private readonly admission = new Admission();
  private readonly tasks = new Set<Task>();
  private readonly redis: Redis;
  private readonly label: string;
  private readonly pool: Executor;
  private readonly onNotice: (message: string) => void;

  constructor(redis: Redis, label: string, pool: Executor, onNotice: (message: string) => void) {
    this.label = label;
    this.redis = redis;
    this.pool = pool;
    this.onNotice = onNotice;
  }

  /** Replies, unless the batch is aborted or no longer wanted. `stalls` counts its lost workers. */
  async process(ticket: Ticket, stalls: number): Promise<void> {
    const mailbox = new Mailbox(this.redis, ticket.driver);
    const task = { ticket, mailbox, abort: new AbortController(), share: 0 };
    this.tasks.add(task);
    try {
      const reply = (await mailbox.wants(ticket.batch)) && (await this.compute(task, stalls));
      if (reply) await mailbox.putReply(ticket.batch, reply);
    } catch (error) {
      if (task.abort.signal.aborted) return;
      const failure = failureOf(error, this.label);
      this.onNotice(failure.message);
      await mailbox.putReply(ticket.batch, encodeRefusal(failure));
    } finally {
      this.tasks.delete(task);
    }
  }

  /** Tells drivers of progress, and stops the batches that they have given up. */
  async report(): Promise<void> {
    const reports = [...this.tasks].map(async ({ ticket, mailbox, abort, share }) => {
      if (!(await mailbox.wants(ticket.batch))) abort.abort();
      else if (share > 0) await mailbox.reportProgress(ticket.batch, share);
    });
    await Promise.all(reports);
  }

  abortAll(): void {
    for (const { abort } of this.tasks) abort.abort();
  }

  private async compute(task: Task, stalls: number): Promise<Buffer | undefined> {
    if (stalls > MAX_STALLS) {
      throw new Error(`${stalls} workers died on it. Give them more memory, or fewer threads.`);
    }
    const jobs = await this.admission.jobsOf(task.ticket, (digest) =>
      task.mailbox.scenario(digest),
    );
    if (!jobs) return undefined;
    const outcomes = await this.pool.run(jobs, {
      signal: task.abort.signal,
      onProgress: (share) => (task.share = share),
    });
    return encodeReply(jobs, outcomes);
  }
}

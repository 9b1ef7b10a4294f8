// What drivers and workers exchange. BullMQ carries only a small ticket for each batch; the rest
// lies in the driver's mailbox.
import { decodeJobResult, encodeJobResult, jobKey, sha256 } from "../job-codec.js";
import {
  type Job,
  type JobFailure,
  type JobOutcome,
  type JobScenario,
  NUMERICS_VERSION,
} from "../job.js";

export const PREFIX = "ionwave";
/** A queue for each version, so that no worker can take a job that it would compute differently. */
export const QUEUE = `numerics-${NUMERICS_VERSION}`;
export const HEARTBEAT_MS = 1000;

export interface Ticket {
  driver: string;
  batch: number;
  /** A list of JobOnWire, as JSON. */
  jobs: string;
}

/** A job with its scenario's digest in place of the scenario. */
export type JobOnWire = Omit<Job, "scenario"> & { scenario: string };

export interface PackedScenario {
  digest: string;
  text: string;
}

const NEGATIVE_ZERO = "\0-0";
const packed = new WeakMap<JobScenario, PackedScenario>();

/** JSON that keeps the sign of −0, which JSON.parse reads but JSON.stringify drops. */
export function exactJson(value: unknown): string {
  const text = JSON.stringify(value, (_, item: unknown) =>
    Object.is(item, -0) ? NEGATIVE_ZERO : item,
  );
  return text.replaceAll(JSON.stringify(NEGATIVE_ZERO), "-0");
}

export function packScenario(scenario: JobScenario): PackedScenario {
  const known = packed.get(scenario);
  if (known) return known;
  const text = exactJson(scenario);
  const fresh = { digest: sha256(text), text };
  packed.set(scenario, fresh);
  return fresh;
}

export function packJobs(jobs: Job[]): string {
  return exactJson(
    jobs.map((job): JobOnWire => ({ ...job, scenario: packScenario(job.scenario).digest })),
  );
}

/** The failure of a whole batch, or for each job its failure or the length of its result. */
type ReplyHead = JobFailure | (JobFailure | number)[];

function joinReply(head: ReplyHead, results: Uint8Array[]): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), ...results]);
}

export function encodeRefusal(failure: JobFailure): Buffer {
  return joinReply(failure, []);
}

export function encodeReply(jobs: Job[], outcomes: JobOutcome[]): Buffer {
  const results: Uint8Array[] = [];
  const head = outcomes.map((outcome, i) => {
    if ("failure" in outcome) return outcome;
    const bytes = encodeJobResult(outcome, jobKey(jobs[i]));
    results.push(bytes);
    return bytes.length;
  });
  return joinReply(head, results);
}

/** Throws unless every result is whole, and is that of its job under this version's numerics. */
export function decodeReply(jobs: Job[], reply: Buffer): JobOutcome[] | JobFailure {
  let end = reply.indexOf("\n") + 1;
  const head = JSON.parse(reply.toString("utf8", 0, end)) as ReplyHead;
  if (!Array.isArray(head)) return head;
  return jobs.map((job, i) => {
    const entry = head[i];
    if (typeof entry === "object") return entry;
    const result = decodeJobResult(reply.subarray(end, (end += entry)), jobKey(job));
    if (!result) throw new Error("a result is damaged, or is another job's");
    return result;
  });
}

// Which workers are alive. Times are Redis's own, so that the machines' clocks need not agree.
import type { Redis } from "ioredis";
import { NUMERICS_VERSION } from "../job.js";
import { HEARTBEAT_MS, PREFIX } from "./wire.js";

const ROSTER = `${PREFIX}:workers`;
const PRESENCE_MS = 5 * HEARTBEAT_MS;

export interface Member {
  id: string;
  numerics: number;
  threads: number;
}

export interface Census {
  /** Of the workers that can take this version's jobs. */
  threads: number;
  /** The numerics versions of the others. */
  otherVersions: number[];
}

function entryOf({ id, numerics, threads }: Member): string {
  return `${numerics} ${threads} ${id}`;
}

async function now(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return 1000 * Number(seconds) + Math.floor(Number(microseconds) / 1000);
}

export async function announce(redis: Redis, member: Member): Promise<void> {
  const time = await now(redis);
  await Promise.all([
    redis.zadd(ROSTER, time + PRESENCE_MS, entryOf(member)),
    redis.zremrangebyscore(ROSTER, 0, time),
    redis.pexpire(ROSTER, PRESENCE_MS),
  ]);
}

export async function withdraw(redis: Redis, member: Member): Promise<void> {
  await redis.zrem(ROSTER, entryOf(member));
}

export async function takeCensus(redis: Redis): Promise<Census> {
  const otherVersions = new Set<number>();
  let total = 0;
  for (const entry of await redis.zrangebyscore(ROSTER, await now(redis), "+inf")) {
    const [numerics, threads] = entry.split(" ").map(Number);
    if (numerics !== NUMERICS_VERSION) otherVersions.add(numerics);
    else if (threads > 0) total += threads;
  }
  return { threads: total, otherVersions: [...otherVersions] };
}

export function describeOtherVersions({ otherVersions }: Census, label: string): string {
  return (
    `Workers at ${label} have numerics version ${otherVersions.join(" or ")}, not ` +
    `${NUMERICS_VERSION}, and get no jobs. Install the same version of ionwave on every machine.`
  );
}

/** Why nothing can run, for a census without threads. */
export function describeAbsence(census: Census, label: string): string {
  if (census.otherVersions.length > 0) return describeOtherVersions(census, label);
  return `No worker is connected to ${label}. Start one with: ionwave worker --redis ${label}`;
}

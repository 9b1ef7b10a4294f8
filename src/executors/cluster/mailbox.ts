import type { Redis } from "ioredis";
import { type PackedScenario, PREFIX } from "./wire.js";

/** A driver that is silent for this long is taken for dead. */
const LEASE_MS = 15_000;

// As scripts, so that no crash or race can leave a mailbox that never expires.
const PUT = `
  redis.call("HSETNX", KEYS[1], ARGV[1], ARGV[2])
  redis.call("PEXPIRE", KEYS[1], ${LEASE_MS})`;
const REPLY = `
  if redis.call("HGET", KEYS[1], ARGV[1]) ~= "" then return end
  redis.call("HSET", KEYS[1], ARGV[1], ARGV[2])
  redis.call("PUBLISH", KEYS[1], ARGV[1] .. " done")`;

/**
 * One driver's hash in Redis. It holds each scenario once, under its digest, and a slot for each
 * batch, which is empty until a worker replies. A batch without a slot is not wanted. The hash
 * expires unless the driver renews it, so a dead driver's work stops and leaves nothing behind.
 */
export class Mailbox {
  /** Also the channel on which workers tell of progress and replies. */
  readonly key: string;
  private readonly redis: Redis;

  constructor(redis: Redis, driver: string) {
    this.redis = redis;
    this.key = `${PREFIX}:driver:${driver}`;
  }

  async putScenario({ digest, text }: PackedScenario): Promise<void> {
    await this.redis.eval(PUT, 1, this.key, digest, text);
  }

  scenario(digest: string): Promise<string | null> {
    return this.redis.hget(this.key, digest);
  }

  async openSlot(batch: number): Promise<void> {
    await this.redis.eval(PUT, 1, this.key, batch, "");
  }

  async wants(batch: number): Promise<boolean> {
    return (await this.redis.hexists(this.key, String(batch))) === 1;
  }

  async reportProgress(batch: number, share: number): Promise<void> {
    await this.redis.publish(this.key, `${batch} ${share}`);
  }

  /** Does nothing if the batch is not wanted, or has its reply already. */
  async putReply(batch: number, reply: Buffer): Promise<void> {
    await this.redis.eval(REPLY, 1, this.key, batch, reply);
  }

  async hasReply(batch: number): Promise<boolean> {
    return (await this.redis.hstrlen(this.key, String(batch))) > 0;
  }

  async reply(batch: number): Promise<Buffer | undefined> {
    const reply = await this.redis.hgetBuffer(this.key, String(batch));
    return reply?.length ? reply : undefined;
  }

  async remove(batchOrDigest: number | string): Promise<void> {
    await this.redis.hdel(this.key, String(batchOrDigest));
  }

  async renew(): Promise<void> {
    await this.redis.pexpire(this.key, LEASE_MS);
  }

  async destroy(): Promise<void> {
    await this.redis.del(this.key);
  }
}

/** Reads a message on a mailbox's channel. Without a share, the batch has its reply. */
export function readNews(message: string): { batch: number; share: number | undefined } {
  const [batch, news] = message.split(" ");
  return { batch: Number(batch), share: news === "done" ? undefined : Number(news) };
}

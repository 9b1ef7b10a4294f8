import { isIP } from "node:net";
import { InputError, messageOf } from "../../errors.js";

export const PASSWORD_VARIABLE = "IONWAVE_REDIS_PASSWORD";

export interface RedisEndpoint {
  /** The URL without its user and password: the only form that a message may quote. */
  label: string;
  settings: {
    host: string;
    port: number;
    db: number;
    username?: string;
    password?: string;
    tls?: { servername?: string };
  };
}

function readUrl(text: string): RedisEndpoint | undefined {
  const url = new URL(text);
  // An unescaped / ? or # in a password shifts its parts into the host and path.
  const isPlain = /^(\/\d{0,5})?$/.test(url.pathname) && !url.search && !url.hash;
  if (!["redis:", "rediss:"].includes(url.protocol) || !url.hostname || !isPlain) return undefined;
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const port = Number(url.port || 6379);
  return {
    label: `${url.protocol}//${url.hostname}:${port}${url.pathname}`,
    settings: {
      host,
      port,
      db: Number(url.pathname.slice(1)),
      username: decodeURIComponent(url.username) || undefined,
      password: decodeURIComponent(url.password) || process.env[PASSWORD_VARIABLE] || undefined,
      ...(url.protocol === "rediss:" && { tls: isIP(host) ? {} : { servername: host } }),
    },
  };
}

/** A faulty URL is never quoted, since there is no telling which part of it is the password. */
export function parseEndpoint(url: string): RedisEndpoint {
  let endpoint: RedisEndpoint | undefined;
  try {
    endpoint = readUrl(url);
  } catch {
    // Node's error carries the whole URL.
  }
  if (endpoint) return endpoint;
  throw new InputError(
    "The Redis URL cannot be read: write redis://HOST:PORT, or rediss://HOST:PORT for TLS, with " +
      `an optional /DATABASE. Put the password in ${PASSWORD_VARIABLE}, or percent-encode it.`,
    "redis",
  );
}

/** What an error says, without the password. The error itself may hold it, and is never passed on. */
export function safeMessage({ settings: { password } }: RedisEndpoint, error: unknown): string {
  // Failing on both IPv4 and IPv6 gives an AggregateError with no message.
  const cause: unknown = error instanceof AggregateError ? error.errors[0] : error;
  const message = messageOf(cause).trim().replace(/\.$/, "");
  return password ? message.replaceAll(password, "***") : message;
}

import * as assert from "uvu/assert";
import { startUmbridge } from "../../src/server/umbridge.js";

export const WAVE = {
  epsilon: 0.05,
  endTime: 0.1,
  domain: { length: 1, cells: 64 },
  ions: [{ density: "1 + z*cos(2*pi*x)", velocity: "a" }],
  uncertain: {
    z: { distribution: "uniform", min: 0.1, max: 0.3 },
    a: { distribution: "uniform", min: -0.2, max: 0.2 },
  },
  output: { times: [0, 0.1] },
  uq: { candidates: 64, highFidelityRuns: 8, validationRuns: 4 },
};

export function clientOf(url) {
  async function post(path, body, init = {}) {
    const text = typeof body === "string" ? body : JSON.stringify(body);
    // Bytes, so that no Content-Type is sent, as by the protocol's own tests.
    const response = await fetch(url + path, { method: "POST", body: Buffer.from(text), ...init });
    return { status: response.status, headers: response.headers, body: await response.json() };
  }
  const evaluate = (name, vector, init) => post("/Evaluate", { name, input: [vector] }, init);
  return { url, post, evaluate };
}

/** Calls `use` with a client of a server that lasts as long as the call. */
export async function withServer(models, options, use) {
  const server = await startUmbridge(models, { port: 0, ...options });
  try {
    await use(clientOf(server.url));
  } finally {
    await server.close();
  }
}

export function assertError({ status, body }, expectedStatus, type, pattern) {
  assert.equal(body, { error: { type, message: body.error?.message } });
  assert.match(body.error.message, pattern, `${body.error.message} should match ${pattern}`);
  assert.is(status, expectedStatus);
}

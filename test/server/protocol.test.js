import { once } from "node:events";
import { connect } from "node:net";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SolveError } from "../../src/errors.js";
import { startUmbridge } from "../../src/server/umbridge.js";
import { refuses } from "../support/scratch-folder.js";
import { assertError, withServer } from "../support/umbridge.js";

const executor = { concurrency: 1 };
const name = "forward";

function modelOf(evaluate) {
  return [{ name, inputSize: 2, inputNames: ["a", "b"], outputSizes: [2, 1], evaluate }];
}

async function echo([a, b]) {
  if (a === 13) throw new SolveError("The field did not converge.");
  const warnings = a < 0 ? [{ code: "negative", message: `a is ${a}` }] : [];
  return { output: [Float64Array.of(a, b), Float64Array.of(a / b)], warnings };
}

const withEcho = (use, options) => withServer(modelOf(echo), { executor, ...options }, use);

test("each route answers with exactly the protocol's keys", () =>
  withEcho(async ({ url, post }) => {
    assert.match(url, /^http:\/\/127\.0\.0\.1:\d+$/);
    for (const path of ["/Info", "//Info"]) {
      assert.equal(await (await fetch(url + path)).json(), { protocolVersion: 1, models: [name] });
    }
    const support = { Evaluate: true, Gradient: false, ApplyJacobian: false, ApplyHessian: false };
    assert.equal((await post("/ModelInfo", { name })).body, { support });
    assert.equal((await post("/InputSizes", { name, config: {} })).body, { inputSizes: [2] });
    assert.equal((await post("/OutputSizes", { name })).body, { outputSizes: [2, 1] });
    for (const config of [undefined, null, {}, []]) {
      const { body } = await post("/Evaluate", { name, input: [[1, 3]], config });
      assert.equal(body, { output: [[1, 3], [1 / 3]] });
    }
  }));

test("the name is checked first, then the feature, then the input", () =>
  withEcho(async ({ post }) => {
    const derivatives = ["/Gradient", "/ApplyJacobian", "/ApplyHessian"];
    for (const path of ["/ModelInfo", "/InputSizes", "/OutputSizes", "/Evaluate", ...derivatives]) {
      assertError(await post(path, { name: "foward" }), 400, "ModelNotFound", /forward/);
    }
    for (const path of derivatives) {
      assertError(await post(path, { name }), 400, "UnsupportedFeature", /no derivatives/);
    }
    assertError(await post("/Evaluate", { name: "surrogate" }), 400, "ModelNotFound", /study/);
  }));

test("malformed requests are named, and the server goes on", () =>
  withEcho(async ({ url, post, evaluate }) => {
    const malformed = [
      ["", /not JSON/],
      ['{"name": "forward", "input": [[NaN, 1]]}', /NaN/],
      ['{"name": "forward", "input": [[1e999, 1]]}', /input\[0\]\[0\] is Infinity/],
      [`{"name": "forward", "input": ${"[".repeat(1e5)}${"]".repeat(1e5)}}`, /has length 1/],
      [[], /send an object/],
      [{}, /name is undefined/],
      [{ name }, /one vector of 2, which holds a, b/],
      [{ name, input: [1, 2] }, /input is \[1,2\]/],
      [{ name, input: [[1, 2, 3]] }, /has length 3/],
      [{ name, input: [[1, "2"]] }, /input\[0\]\[1\] is "2"/],
      [{ name, input: [[1, 2]], config: { level: 1 } }, /config is/],
    ];
    for (const [body, pattern] of malformed) {
      assertError(await post("/Evaluate", body), 400, "InvalidInput", pattern);
    }
    assertError(await post("/Evaluate", " ".repeat(3e6)), 413, "InvalidInput", /at most 1048704/);
    assertError(await post("/Nowhere", {}), 404, "UnsupportedFeature", /\/Evaluate/);
    assertError(await post("/Info", {}), 405, "InvalidInput", /takes GET/);
    const headers = { Origin: "http://127.0.0.1" };
    assertError(await evaluate(name, [1, 2], { headers }), 403, "InvalidInput", /web pages/);
    assertError(await evaluate(name, [13, 1]), 500, "InvalidOutput", /did not converge/);
    assertError(await evaluate(name, [0, 0]), 500, "InvalidOutput", /not finite/);

    const cutShort = "POST /Evaluate HTTP/1.1\r\nHost: x\r\nContent-Length: 99\r\n\r\n{";
    for (const text of ["not HTTP\r\n\r\n", cutShort]) {
      await once(connect(new URL(url).port, "127.0.0.1").end(text).resume(), "close");
    }
    const isRefused = async (input) => (await post("/Evaluate", { name, input })).status === 400;
    await fc.assert(fc.asyncProperty(fc.jsonValue(), isRefused), { seed: 1, numRuns: 40 });
    assert.is((await evaluate(name, [1, 2])).status, 200);
  }));

test("warnings go in a header, and each kind once to the log", async () => {
  const heard = [];
  const onWarning = (model, { message }) => heard.push(`${model}: ${message}`);
  const use = async ({ evaluate }) => {
    const codes = async (a) => (await evaluate(name, [a, 1])).headers.get("Ionwave-Warnings");
    assert.equal(
      [await codes(-1), await codes(-2), await codes(1)],
      ["negative", "negative", null],
    );
  };
  await withEcho(use, { onWarning });
  assert.equal(heard, ["forward: a is -1"]);
});

test("a full line turns requests away, and a client that hangs up stops its run", async () => {
  let announceStart;
  const started = new Promise((resolve) => (announceStart = resolve));
  async function untilHangUp(input, { signal }) {
    if (input[0] !== 0) return echo(input);
    announceStart();
    await once(signal, "abort");
    throw signal.reason;
  }
  await withServer(modelOf(untilHangUp), { executor, maxWaiting: 1 }, async ({ evaluate }) => {
    const hangUp = new AbortController();
    evaluate(name, [0, 1], { signal: hangUp.signal }).catch(() => {});
    await started;
    const others = [evaluate(name, [1, 1]), evaluate(name, [2, 1])];
    assertError(await Promise.race(others), 503, "InvalidOutput", /try again later/);
    hangUp.abort();
    const statuses = (await Promise.all(others)).map(({ status }) => status);
    assert.equal(new Set(statuses), new Set([200, 503]));
  });
});

test("a port in use and an empty host are refused", () =>
  withEcho(async ({ url }) => {
    const start = (options) => startUmbridge(modelOf(echo), { executor, ...options });
    await refuses(() => start({ port: Number(new URL(url).port) }), /EADDRINUSE.*another port/);
    await refuses(() => start({ host: "" }), /host is ""/);
  }));

test.run();

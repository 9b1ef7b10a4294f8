import { deepStrictEqual } from "node:assert";
import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { decodeJobResult, encodeJobResult, jobKey } from "../../src/executors/job-codec.js";
import { openRunStore } from "../../src/io/run-store.js";
import { rejection } from "../support/bounds.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";

const ramp = Array.from({ length: 1000 }, (_, i) => i / 999);
const scenario = { epsilon: 0.1, solver: { seed: 1 }, profiles: { p: { x: ramp, value: ramp } } };
const job = { scenario, parameters: { a: 0.5 }, sample: 0, firstRepetition: 0, repetitions: 2 };
const result = {
  repetitions: 2,
  mean: Float64Array.of(9, 1, -0, 5e-324).subarray(1),
  scatter: Float64Array.of(0.1),
  warnings: [{ code: "heating", message: "Δx is large" }],
  particleSteps: 1e10,
  seconds: 0.25,
};
const runFile = (folder, of) => join(folder, "runs", `${jobKey(of)}.run`);

test("a key ignores the order of keys and a trip through JSON, and nothing else", () => {
  const reordered = Object.fromEntries(Object.entries(JSON.parse(JSON.stringify(job))).reverse());
  assert.is(jobKey({ ...reordered, absent: undefined }), jobKey(job));
  const others = [
    { sample: 1 },
    { firstRepetition: 1 },
    { repetitions: 1 },
    { parameters: { a: 0.5000000000000001 } },
    { parameters: { a: [0.5] } },
    { scenario: { ...scenario, epsilon: "0.1" } },
    { scenario: { ...scenario, solver: { seed: 2 } } },
    { scenario: { ...scenario, profiles: { p: { x: ramp, value: ramp.with(500, 0.5) } } } },
  ].map((change) => jobKey({ ...job, ...change }));
  assert.is(new Set([jobKey(job), ...others]).size, others.length + 1);
});

test("bytes decode to the same result, and never once they are cut or altered", () => {
  const bytes = encodeJobResult(result);
  deepStrictEqual(decodeJobResult(Uint8Array.of(0, ...bytes).subarray(1)), result);
  const damageShows = fc.property(fc.nat(bytes.length - 1), fc.nat(7), (at, bit) => {
    assert.is(decodeJobResult(bytes.subarray(0, at)), undefined);
    assert.is(decodeJobResult(Uint8Array.from(bytes).with(at, bytes[at] ^ (1 << bit))), undefined);
  });
  fc.assert(damageShows, { seed: 1, numRuns: 500 });
});

test("a run is kept across openings, and a damaged or misplaced one counts as missing", async () => {
  const folder = scratchFolder();
  const first = await openRunStore(folder);
  assert.is(await first.get(job), undefined);
  await first.put(job, result);
  await first.close();
  const store = await openRunStore(folder);
  deepStrictEqual(await store.get(job), result);
  const other = { ...job, sample: 1 };
  copyFileSync(runFile(folder, job), runFile(folder, other));
  assert.is(await store.get(other), undefined);
  truncateSync(runFile(folder, job), 100);
  assert.is(await store.get(job), undefined);
  await store.put(job, result);
  deepStrictEqual(await store.get(job), result);
  await store.close();
});

test("a living process keeps the folder, and a killed one loses it", async () => {
  const folder = scratchFolder();
  const script = `const { openRunStore } = await import("./src/io/run-store.js");
    await openRunStore(process.argv[1]); console.log("open"); process.stdin.resume();`;
  const child = spawn(process.execPath, [
    "--import",
    "tsx",
    "--input-type=module",
    "-e",
    script,
    folder,
  ]);
  try {
    await once(child.stdout, "data");
    await refuses(() => openRunStore(folder), new RegExp(`in use by process ${child.pid}: wait`));
  } finally {
    child.kill("SIGKILL");
  }
  await once(child, "exit");
  writeFileSync(join(folder, "runs", `.abc.run.${child.pid}-0.draft`), "half a run");
  await (await openRunStore(folder)).close();
  assert.equal(readdirSync(join(folder, "runs")), []);
});

test("a lock from another machine holds while it is fresh", async () => {
  const folder = scratchFolder();
  await (await openRunStore(folder)).close();
  const lock = join(folder, "runs", "lock-00000000-12-34-ab");
  writeFileSync(lock, "");
  await refuses(() => openRunStore(folder), /process 12 on another machine/);
  utimesSync(lock, 0, 0);
  await (await openRunStore(folder)).close();
});

test("of several that open a folder at once, one gets it", async () => {
  const folder = scratchFolder();
  const tries = await Promise.allSettled([1, 2, 3].map(() => openRunStore(folder)));
  const winners = tries.filter(({ status }) => status === "fulfilled");
  assert.is(winners.length, 1);
  await winners[0].value.close();
});

test("a store that fails to open does not keep the folder locked", async () => {
  const folder = scratchFolder();
  const draft = ".abc.run.1-0.draft";
  mkdirSync(join(folder, "runs", draft), { recursive: true });
  await rejection(openRunStore(folder));
  assert.equal(readdirSync(join(folder, "runs")), [draft]);
});

test.run();

import { deepStrictEqual } from "node:assert";
import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { decodeJobResult, encodeJobResult, jobKey } from "../../src/executors/job-codec.js";
import { openRunStore, storedSince } from "../../src/io/run-store.js";
import { rejection } from "../support/bounds.js";
import { releasedFolder } from "../support/released.js";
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

const numbered = (sample) => ({ ...job, sample });
const resultOf = (sample) => ({ ...result, particleSteps: sample });

/** Opens the store for `work` alone. */
async function withStore(folder, work) {
  const store = await openRunStore(folder);
  return work(store).finally(() => store.close());
}

/** Which of the first `count` samples the store holds. It may never give a wrong result. */
function samplesIn(folder, count) {
  return withStore(folder, async (store) => {
    const found = [];
    for (let sample = 0; sample < count; sample++) {
      const stored = await store.get(numbered(sample));
      if (stored) deepStrictEqual(stored, resultOf(found[found.push(sample) - 1]));
    }
    return found;
  });
}

async function fill(folder, samples) {
  await withStore(folder, async (store) => {
    for (const sample of samples) {
      assert.is(await store.get(numbered(sample)), undefined);
      await store.put(numbered(sample), resultOf(sample));
      deepStrictEqual(await store.get(numbered(sample)), resultOf(sample));
    }
  });
}

test("small runs share a file for each opening that stored any", async () => {
  const folder = scratchFolder();
  const samples = Array.from({ length: 300 }, (_, i) => i);
  await fill(folder, samples.slice(0, 200));
  await fill(folder, samples.slice(200));
  assert.equal(await samplesIn(folder, 301), samples);
  assert.equal(readdirSync(join(folder, "runs")), ["1.pack", "2.pack"]);
});

test("damage to a pack costs only the runs that it touches, and they are stored anew", async () => {
  const all = [0, 1, 2, 3, 4];
  const source = scratchFolder();
  await fill(source, all);
  const whole = readFileSync(join(source, "runs", "1.pack"));
  const entry = whole.length / all.length;
  const place = fc.oneof(
    fc.nat(whole.length - 1),
    fc.nat(15),
    fc.integer({ min: entry, max: entry + 15 }),
  );
  const survives = fc.asyncProperty(place, fc.nat(8), async (at, bit) => {
    const isCut = bit === 8;
    const folder = scratchFolder();
    mkdirSync(join(folder, "runs"));
    const bytes = isCut ? whole.subarray(0, at) : whole.with(at, whole[at] ^ (1 << bit));
    writeFileSync(join(folder, "runs", "1.pack"), bytes);
    const hit = Math.floor(at / entry);
    const lost = all.filter((sample) => (isCut ? sample >= hit : sample === hit));
    await fill(folder, lost);
    assert.equal(await samplesIn(folder, all.length), all);
  });
  await fc.assert(survives, { seed: 1, numRuns: 150 });
});

test("a large run has a file of its own, and a damaged or misplaced one counts as missing", async () => {
  const folder = scratchFolder();
  const large = { ...result, mean: new Float64Array(140_000).fill(0.1) };
  await withStore(folder, (store) => store.put(job, large));
  copyFileSync(runFile(folder, job), runFile(folder, numbered(1)));
  await withStore(folder, async (store) => {
    deepStrictEqual(await store.get(job), large);
    assert.is(await store.get(numbered(1)), undefined);
    truncateSync(runFile(folder, job), 100);
    assert.is(await store.get(job), undefined);
    await store.put(job, large);
    deepStrictEqual(await store.get(job), large);
  });
});

test("a small run in a file of its own, as release 0.1.0 kept them, is read", async () => {
  const folder = releasedFolder("store");
  for (const name of readdirSync(join(folder, "runs"))) {
    const bytes = readFileSync(join(folder, "runs", name));
    assert.is(decodeJobResult(bytes, name.replace(".run", "")).repetitions, 1);
  }
  writeFileSync(runFile(folder, numbered(0)), encodeJobResult(resultOf(0), jobKey(numbered(0))));
  assert.equal(await samplesIn(folder, 2), [0]);
});

test("a store stays in its folder when the working directory changes", async () => {
  const [home, parent] = [process.cwd(), scratchFolder()];
  process.chdir(parent);
  const store = await openRunStore("out").finally(() => process.chdir(home));
  await store.put(numbered(0), resultOf(0)).finally(() => store.close());
  assert.equal(await samplesIn(join(parent, "out"), 1), [0]);
});

test("a closed store still reads and writes, and does not disturb the next holder", async () => {
  const folder = scratchFolder();
  const closed = await openRunStore(folder);
  await closed.put(numbered(0), resultOf(0));
  await closed.close();
  await withStore(folder, async (store) => {
    await closed.put(numbered(1), resultOf(1));
    for (const i of [0, 1]) assert.equal(await closed.get(numbered(i)), resultOf(i));
    await closed.close();
    await store.put(numbered(2), resultOf(2));
  });
  assert.equal(await samplesIn(folder, 3), [0, 1, 2]);
});

test("a store that has been deleted counts as empty", () => {
  assert.equal(storedSince(scratchFolder(), 0), { finished: false, unfinished: 0 });
});

test("a living process keeps the folder, and a killed one loses it", async () => {
  const folder = scratchFolder();
  const script = `const { openRunStore } = await import("./build/node/files.js");
    await openRunStore(process.argv[1]); console.log("open"); process.stdin.resume();`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", script, folder]);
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

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openRunStore } from "../../src/io/index.js";
import { packedBytes, scratchFolder } from "../support/scratch-folder.js";

const SCENARIO = `epsilon = 0.1
endTime = 0.2
domain = { length = 1, cells = 64 }
ions = [{ density = "1 + a*cos(2*pi*x)", velocity = "b*sin(2*pi*x)" }]
solver = { particles = 12800, loading = "random", repetitions = 3 }
uq = { candidates = 200, highFidelityRuns = 4, validationRuns = 4 }
[uncertain]
a = { distribution = "uniform", min = 0.1, max = 0.3 }
b = { distribution = "uniform", min = -0.1, max = 0.1 }
`;
const file = join(scratchFolder({ "study.toml": SCENARIO }), "study.toml");

/** Starts `ionwave uq`, through a shell's `ulimit -f` if files are to be limited in size. */
function start(folder, { set = [], fileBlocks } = {}) {
  const flags = ["--out", folder, "--json", "--no-report", ...set.flatMap((s) => ["--set", s])];
  const command = [process.execPath, "build/node/cli.js", "uq", file, ...flags];
  if (fileBlocks) command.unshift("sh", "-c", `ulimit -f ${fileBlocks} && exec "$@"`, "sh");
  const child = spawn(command[0], command.slice(1));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (data) => (output[name] += data));
  return { child, ended: once(child, "close").then(([status]) => ({ status, ...output })) };
}

/** The study's cost, and all the rest as text. */
async function study(folder, options) {
  const { status, stdout, stderr } = await start(folder, options).ended;
  assert.is(status, 0, stderr);
  const { cost, ...rest } = JSON.parse(stdout);
  return { cost, bits: JSON.stringify(rest) };
}

const finished = scratchFolder();
const whole = await study(finished);
const runCount = readFileSync(join(finished, "runs", "1.pack"), "latin1").split("IWJR").length - 1;
const wholeBytes = packedBytes(finished);

test("a study killed again and again resumes to the same bits", async () => {
  const folder = scratchFolder();
  // The moments are shares of the stored runs; where the process is just then is left to chance.
  for (const share of [0.001, 0.5, 0.95]) {
    const { child, ended } = start(folder);
    while (child.exitCode === null && packedBytes(folder) < share * wholeBytes) await sleep(2);
    child.kill("SIGKILL");
    await ended;
  }
  const resumed = await study(folder);
  assert.ok(resumed.bits === whole.bits);
  assert.ok(resumed.cost.reusedRuns >= 0.95 * runCount);
  // No run is stored twice: the packs differ only in the digits of their timings.
  assert.ok(packedBytes(folder) < 1.01 * wholeBytes);
  assert.ok(readdirSync(join(folder, "runs")).every((name) => /^[1-4]\.pack$/.test(name)));
});

test("altered and truncated runs are computed again, and no others", async () => {
  const path = join(finished, "runs", "1.pack");
  const bytes = readFileSync(path);
  for (const at of [0, bytes.length >> 1]) bytes[at] ^= 1;
  writeFileSync(path, bytes.subarray(0, -10));
  const { bits, cost } = await study(finished);
  assert.ok(bits === whole.bits);
  const computed = cost.runs - cost.reusedRuns;
  assert.ok(computed >= 3 && computed <= 9, `${computed} runs for 3 jobs of 1 to 3 repetitions`);
});

test("an edited scenario gives what it gives in a new folder", async () => {
  const set = ["solver.seed=2", "uq.validationRuns=6"];
  const edited = await study(finished, { set });
  assert.ok(edited.bits === (await study(scratchFolder(), { set })).bits);
  assert.not.equal(JSON.parse(edited.bits).mean, JSON.parse(whole.bits).mean);
  assert.ok(edited.cost.reusedRuns > 0 && edited.cost.reusedRuns < edited.cost.runs);
});

test("a second process on the folder is turned away", async () => {
  const store = await openRunStore(finished);
  const { status, stderr } = await start(finished).ended;
  await store.close();
  assert.is(status, 2);
  assert.match(stderr, `is in use by process ${process.pid}`);
});

test("writes that the system cuts short are a clear error, and spoil nothing", async () => {
  const folder = scratchFolder();
  const inStore = await start(folder, { fileBlocks: 1 }).ended;
  assert.is(inStore.status, 1);
  assert.match(inStore.stderr, /Cannot write a run to .*Make room and run again/);
  assert.equal(readdirSync(join(folder, "runs")), []);

  assert.ok((await study(folder)).bits === whole.bits);
  const before = readFileSync(join(folder, "result.json"), "utf8");
  const inResult = await start(folder, { fileBlocks: 8, set: ["title=Other"] }).ended;
  assert.is(inResult.status, 1);
  assert.match(inResult.stderr, /Cannot write .*Make room/);
  assert.ok(readFileSync(join(folder, "result.json"), "utf8") === before);
});

test.run();

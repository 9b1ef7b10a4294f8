import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readResult } from "../../src/io/read-result.js";
import { simulate } from "../../src/index.js";
import { bitsOf, noisyWave } from "../support/cluster-work.js";
import { launch, until } from "../support/launch.js";
import { scratchFolder } from "../support/scratch-folder.js";

const CLI = resolve("build/node/cli.js");
const onLinux = (name, body) =>
  process.platform === "linux" ? test(name, body) : test.skip(name, body);

/** The arguments of `sh` that run Node under a cap, in kB. */
const capped = (cap, ...args) => [
  "-c",
  `ulimit -v ${cap}; exec "$@"`,
  "sh",
  process.execPath,
  ...args,
];

function project(scenario) {
  const folder = scratchFolder({ "s.json": JSON.stringify(scenario) });
  return {
    out: join(folder, "out"),
    args: [CLI, "run", join(folder, "s.json"), "--out", join(folder, "out")],
  };
}

// The second cap has room for the main thread's guarded memory, but not for another thread's.
for (const cap of [4_000_000, 16_000_000]) {
  onLinux(`under ulimit -v ${cap}, a run on many threads gives the same bits`, async () => {
    const scenario = noisyWave({ particles: 20_000, timeStep: 4e-4, repetitions: 8 });
    const { out, args } = project(scenario);
    const flags = ["--threads", "64", "--format", "openpmd", "--no-report"];
    const { status, stderr } = spawnSync("sh", capped(cap, ...args, ...flags), {
      encoding: "utf8",
    });
    assert.is(status, 0, stderr);
    const run = await readResult(out);
    assert.ok(run.cost.threads > 1);
    assert.is(bitsOf(run.fields), bitsOf((await simulate(scenario)).fields));
  });
}

onLinux("under a cap, Ctrl-C stops the work, and a kill leaves no process behind", async () => {
  for (const [signal, status] of [
    ["SIGINT", 130],
    ["SIGKILL", null],
  ]) {
    const { out, args } = project(noisyWave({ particles: 100_000, timeStep: 1e-7 }));
    const command = launch("sh", capped(4_000_000, ...args));
    const isLocked = () =>
      readdirSync(join(out, ".."), { recursive: true }).some((name) => name.includes("lock-"));
    await until(isLocked, "the run to start");
    // The output closes only when every process that shares it has ended.
    assert.is(await command.kill(signal), status);
    if (status) assert.match(command.output, /Interrupted/);
  }
});

onLinux("under a cap, the library names the remedy, and the remedy works", () => {
  const library = pathToFileURL(resolve("build/node/index.js")).href;
  const script = `import { simulate } from ${JSON.stringify(library)};
    await simulate(${JSON.stringify(noisyWave())}).then(
      (run) => console.log(run.kind), (error) => console.log(error.name, error.message));`;
  const output = (...flags) =>
    spawnSync("sh", capped(4_000_000, ...flags, "--input-type=module", "-e", script), {
      encoding: "utf8",
    }).stdout;
  assert.match(output(), /^SolveError .*ulimit -v.*--disable-wasm-trap-handler/);
  assert.is(output("--disable-wasm-trap-handler"), "run\n");
});

test.run();

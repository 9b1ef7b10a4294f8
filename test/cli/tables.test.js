import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scratchFolder } from "../support/scratch-folder.js";

function project(scenario, files) {
  const whole = { endTime: 0.01, domain: { length: 1, cells: 16 }, ...scenario };
  const cwd = scratchFolder({ "s.json": JSON.stringify(whole), ...files });
  const options = { cwd, encoding: "utf8", timeout: 60_000 };
  return (...args) => spawnSync(process.execPath, [resolve("build/node/cli.js"), ...args], options);
}

test("run names the columns that it read, and warns of a table beyond the box", () => {
  const ionwave = project(
    { epsilon: 0.1, ions: [{ density: "n" }], profiles: { n: { file: "t.csv" } } },
    { "t.csv": ",z,ne\n0,0,1\n1,1,1.1\n2,4,1\n" },
  );
  const { status, stdout, stderr } = ionwave("run", "s.json", "--no-report", "--json");
  assert.is(status, 0);
  assert.match(stderr, /x: column 2 "z", as written\n {2}value: column 3 "ne"/);
  assert.ok(JSON.parse(stdout).warnings.some(({ code }) => code === "profile-outside"));
});

test("predict gives the line of a point that fails or lies outside the study", () => {
  const ionwave = project(
    {
      epsilon: 0.1,
      ions: [{ density: "1 + a*sin(2*pi*x)" }],
      uncertain: { a: { distribution: "uniform", min: 0.1, max: 0.3 } },
      uq: { candidates: 16, highFidelityRuns: 3, validationRuns: 2 },
    },
    { "bad.txt": "# i, a\n0 0.2\n\n1 7\n", "far.txt": "a\n0.2\n0.5\n" },
  );
  ionwave("uq", "s.json", "--out", "o", "--no-report");
  const predict = (...args) => ionwave("predict", "o", "--points", ...args);
  const bad = predict("bad.txt");
  assert.is(bad.status, 2);
  assert.match(bad.stderr, /bad\.txt, line 4: .*density/);
  assert.match(predict("far.txt").stderr, /far\.txt, line 3: a = 0\.5 lies outside/);
  assert.match(predict("far.txt", "--at", "b=1").stderr, /^ionwave: (?!far\.txt).*\bb\b/);
});

test.run();

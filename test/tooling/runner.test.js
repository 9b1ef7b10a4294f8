import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";

const PRELUDE = `import { test } from ${JSON.stringify(import.meta.resolve("uvu"))};`;

/** Runs scripts/test.js on a folder that holds one test file, or none. */
function runWith(body, { timeout = 60, ci = "" } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "ionwave-runner-"));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  if (body) writeFileSync(join(folder, "one.test.js"), PRELUDE + body);
  const command = ["scripts/test.js", "--dir", folder, "--timeout", String(timeout)];
  const { status, stdout } = spawnSync(process.execPath, command, {
    encoding: "utf8",
    env: { ...process.env, CI: ci },
  });
  rmSync(folder, { recursive: true });
  return { status, stdout };
}

test("the runner passes a passing test, and says what it skipped", () => {
  const { status, stdout } = runWith('test("a", () => {}); test.skip("b", () => {}); test.run();');
  assert.is(status, 0);
  assert.match(stdout, /1 passed, 0 failed, 1 skipped/);
});

test("the runner fails where uvu alone would succeed or hang", () => {
  const passing = 'test("a", () => {});';
  assert.is(runWith(`test.before(() => { throw new Error(); }); ${passing} test.run();`).status, 1);
  assert.is(runWith(`test.after(() => { throw new Error(); }); ${passing} test.run();`).status, 1);
  assert.is(runWith(passing).status, 1);
  assert.is(runWith("").status, 1);
  assert.is(
    runWith(`setInterval(() => {}, 100); ${passing} test.run();`, { timeout: 1 }).status,
    1,
  );
  assert.is(runWith(`${passing} test.skip("b", () => {}); test.run();`, { ci: "true" }).status, 1);
});

test.run();

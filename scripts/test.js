// Runs each test file in a process of its own. uvu alone exits 0 when a hook throws, when
// test.run() is forgotten and when there are no tests, and hangs on a live timer: here all fail.
// Usage: node scripts/test.js [--dir DIR] [--timeout SECONDS] [PART-OF-NAME...]
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { parseArgs, stripVTControlCharacters } from "node:util";
import { bundleTests, withSourcePlaces } from "./build/tests.js";

/** The slowest files start first, so that no core idles at the end. */
const SLOWEST = /^(web|volume|cluster|reproduce)\b|statistics|resumption|checkpoints/;

/**
 * Tests are short, so most of V8's optimising never pays: a longer wait for it saves a tenth of their
 * time. The flag is Node 20's.
 */
const FLAGS = process.versions.node.startsWith("20.") ? ["--interrupt-budget=600000"] : [];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    dir: { type: "string", default: "test" },
    timeout: { type: "string", default: "240" },
  },
});
const files = readdirSync(values.dir, { recursive: true })
  .filter((name) => name.endsWith(".test.js"))
  .filter((name) => positionals.length === 0 || positionals.some((part) => name.includes(part)))
  .sort((a, b) => SLOWEST.test(b) - SLOWEST.test(a) || b.localeCompare(a))
  .map((name) => join(values.dir, name));

mkdirSync("build", { recursive: true });
const outdir = mkdtempSync(join("build", "tests-"));
process.on("exit", () => rmSync(outdir, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));
// esbuild has printed what is wrong.
const bundles = await bundleTests(files, outdir).catch(() => process.exit(1));

function execute(file) {
  const child = spawn(process.execPath, [...FLAGS, file], {
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 1000 * Number(values.timeout),
    killSignal: "SIGKILL",
  });
  let output = "";
  child.stdout.on("data", (data) => (output += data));
  child.stderr.on("data", (data) => (output += data));
  return new Promise((resolve) => {
    child.on("close", (status) => resolve({ status, output: stripVTControlCharacters(output) }));
  });
}

function judge({ status, output }) {
  const count = (label) =>
    Number(new RegExp(`^\\s*${label}:\\s+(\\d+)`, "m").exec(output)?.[1] ?? 0);
  const [total, passed, skipped] = ["Total", "Passed", "Skipped"].map(count);
  let fault;
  if (status === null) fault = "it did not end by itself";
  else if (status !== 0 || passed < total) fault = "a test or a hook failed";
  else if (total + skipped === 0) fault = "it ran no test; is test.run() missing?";
  else if (skipped > 0 && process.env.CI) fault = "CI may skip nothing";
  return { passed, skipped, failed: fault ? Math.max(1, total - passed) : 0, fault };
}

const totals = { passed: 0, failed: 0, skipped: 0 };
async function work(queue) {
  for (const [index, file] of queue) {
    const start = performance.now();
    const run = await execute(bundles[index]);
    const { fault, ...counts } = judge(run);
    for (const key of Object.keys(totals)) totals[key] += counts[key];
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    const skips = counts.skipped ? `, SKIPPED ${counts.skipped}` : "";
    console.log(
      `${fault ? "FAIL" : "ok  "} ${file}: ${fault ?? counts.passed}${skips} (${seconds} s)`,
    );
    if (fault || skips) console.log(withSourcePlaces(run.output, outdir));
  }
}

const queue = files.entries();
await Promise.all(
  Array.from({ length: Math.min(4, availableParallelism() + 1) }, () => work(queue)),
);
console.log(`\n${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
process.exitCode = totals.failed > 0 || totals.passed === 0 ? 1 : 0;

// The introductory study as a whole command, from a cold start and an empty folder.
// Usage: node bench/study.js [FOLDER], where FOLDER holds another built version to take turns with.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { median, printTable } from "./measure.js";

const OUT = "build/bench-out";
const ROUNDS = Number(process.env.ROUNDS ?? 5);
/** Has the command print its processor time, on all threads, as it ends. */
const REPORT_CPU = `data:text/javascript,process.on("exit", () => {
  const { user, system } = process.cpuUsage();
  console.log((user + system) / 1e6);
})`;

function runStudy(version) {
  rmSync(OUT, { recursive: true, force: true });
  const command = [join(version, "build/node/cli.js"), "uq", "examples/uncertain-wave.toml"];
  const start = performance.now();
  const output = execFileSync(
    process.execPath,
    ["--import", REPORT_CPU, ...command, "--out", OUT],
    {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "ignore"],
    },
  );
  const seconds = (performance.now() - start) / 1000;
  const files = readdirSync(OUT, { recursive: true })
    .map((name) => statSync(join(OUT, name)))
    .filter((entry) => entry.isFile());
  return {
    seconds,
    cpu: Number(output.trim().split("\n").at(-1)),
    runs: JSON.parse(readFileSync(join(OUT, "result.json"), "utf8")).cost.runs,
    files: files.length,
    megabytes: files.reduce((sum, { blocks }) => sum + 512 * blocks, 0) / 1e6,
  };
}

const versions = [".", ...process.argv.slice(2)];
const rounds = Array.from({ length: ROUNDS }, () => versions.map(runStudy));
rmSync(OUT, { recursive: true });
const medianOf = (i, key) => median(rounds.map((round) => round[i][key]));
printTable(
  `uq uncertain-wave, medians of ${ROUNDS} alternating rounds`,
  ["version", "seconds", "over the last", "CPU seconds", "runs", "files", "MB"],
  versions.map((version, i) => [
    version,
    medianOf(i, "seconds"),
    medianOf(i, "seconds") / medianOf(versions.length - 1, "seconds"),
    medianOf(i, "cpu"),
    String(medianOf(i, "runs")),
    String(medianOf(i, "files")),
    medianOf(i, "megabytes"),
  ]),
);

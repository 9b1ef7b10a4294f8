// Whole commands, from a cold start and an empty folder.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { timeTasks, printTable } from "./measure.js";

const FOLDER = "build/bench-out";

function node(...args) {
  return () => {
    rmSync(FOLDER, { recursive: true, force: true });
    const start = performance.now();
    execFileSync(process.execPath, args, { stdio: "ignore" });
    return { overriddenDuration: performance.now() - start };
  };
}
const ionwave = (...args) => node("build/node/cli.js", ...args, "--out", FOLDER);

const seconds = await timeTasks({
  "node -e 0": node("-e", "0"),
  "run smooth-wave --no-report": ionwave("run", "examples/smooth-wave.toml", "--no-report"),
  "run smooth-wave": ionwave("run", "examples/smooth-wave.toml"),
  "uq paper-test1": ionwave("uq", "examples/paper-test1.toml"),
});
printTable(
  "Commands",
  ["", "seconds", "over node -e 0"],
  Object.entries(seconds).map(([name, time]) => [name, time, time / seconds["node -e 0"]]),
);

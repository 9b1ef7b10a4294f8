// Usage: npm run bench [-- NAME...]. Each benchmark runs alone, in a process of its own.
import { spawnSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";

const NAMES = [
  "steps",
  "kernels",
  "walls",
  "grids",
  "threads",
  "scaling",
  "accuracy",
  "startup",
  "study",
  "volume",
  "uq",
  "cluster",
];
const wanted = process.argv.length > 2 ? process.argv.slice(2) : NAMES;
if (!wanted.every((name) => NAMES.includes(name))) {
  console.error(`Choose from ${NAMES.join(", ")}.`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of wanted) {
  const { status } = spawnSync(process.execPath, ["--import", "tsx", `bench/${name}.js`], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}

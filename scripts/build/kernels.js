import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const STAMP = "build/kernels.sha256";
const SETTINGS = ["asconfig.json", "package-lock.json", "scripts/build-kernels.js"];
const OUTPUTS = ["kernel-bytes.js", "kernel-bytes.d.ts", "kernels.d.ts", "kernels.wasm"];

function digestOf(paths) {
  const hash = createHash("sha256");
  for (const path of paths.filter(existsSync)) hash.update(path).update(readFileSync(path));
  return hash.digest("hex");
}

/** Compiling takes most of a build, so it is skipped while its inputs and outputs are unchanged. */
export async function buildKernels() {
  const sources = readdirSync("assembly", { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join("assembly", name));
  const inputs = digestOf([...sources, ...SETTINGS]);
  const stamp = () => inputs + digestOf(OUTPUTS.map((name) => join("build", name)));
  if (existsSync(STAMP) && readFileSync(STAMP, "utf8") === stamp()) return;
  await import("../build-kernels.js");
  writeFileSync(STAMP, stamp());
}

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { bundle, PORTABLE_ENTRIES } from "./bundle.js";

const BROWSER = { platform: "browser", target: "es2022" };
const SCRIPT = { ...BROWSER, format: "iife", minify: true };

/** The pool's worker: a file for those who host it, and a module holding its text for the rest. */
export async function buildWorker() {
  const entryPoints = { worker: "src/executors/web-worker.ts" };
  if (!existsSync(entryPoints.worker)) return [];
  const inputs = await bundle({ ...SCRIPT, entryPoints, outdir: "build/browser" });
  const text = JSON.stringify(readFileSync("build/browser/worker.js", "utf8"));
  writeFileSync("build/worker-source.js", `export const workerSource = ${text};\n`);
  writeFileSync("build/worker-source.d.ts", "export declare const workerSource: string;\n");
  return inputs;
}

export function buildBrowserLibrary() {
  if (!existsSync("src/executors/web-pool.ts")) return [];
  return bundle({
    ...BROWSER,
    entryPoints: PORTABLE_ENTRIES,
    outdir: "build/browser",
    format: "esm",
    splitting: true,
  });
}

export async function buildPage() {
  return [];
}

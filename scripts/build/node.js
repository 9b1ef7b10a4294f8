import { copyFileSync } from "node:fs";
import { bundle, LIBRARY_ENTRIES } from "./bundle.js";

const FONT = "node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf";

/** Splitting gives each dynamic import a chunk of its own, so the command starts without them. */
export async function buildNodeLibrary() {
  const inputs = await bundle({
    entryPoints: { ...LIBRARY_ENTRIES, cli: "src/cli/main.ts", thread: "src/executors/thread.ts", helper: "src/executors/helper.ts" },
    outdir: "build/node",
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    // ES modules can be shaken, and jsonc-parser's other build cannot be bundled at all.
    mainFields: ["module", "main"],
    external: ["piscina", "h5wasm", "bullmq", "ioredis", "canvas", "@resvg/resvg-wasm"],
    // Bundled CommonJS packages call require() for Node's own modules.
    banner: {
      js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
    },
  });
  copyFileSync(FONT, "build/node/DejaVuSans.ttf");
  return [...inputs, FONT];
}

import { existsSync, rmSync } from "node:fs";
import { build } from "esbuild";

await import("./build-kernels.js");
const entries = {
  index: "src/index.ts",
  uq: "src/uq/index.ts",
  plot: "src/plot/index.ts",
  files: "src/io/index.ts",
  cluster: "src/executors/cluster/index.ts",
  cli: "src/cli/main.ts",
  thread: "src/executors/thread.ts",
};
rmSync("build/node", { recursive: true, force: true });
await build({
  entryPoints: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
  outdir: "build/node",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: ["piscina", "h5wasm", "bullmq", "ioredis", "canvas"],
  // Bundled CommonJS packages call require() for Node's own modules.
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
});

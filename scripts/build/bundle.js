import { existsSync } from "node:fs";
import { build } from "esbuild";

export const PORTABLE_ENTRIES = {
  index: "src/index.ts",
  uq: "src/uq/index.ts",
  plot: "src/plot/index.ts",
};

export const LIBRARY_ENTRIES = {
  ...PORTABLE_ENTRIES,
  files: "src/io/index.ts",
  cluster: "src/executors/cluster/index.ts",
};

/** Runs esbuild, and returns the paths of the files whose code is in the output. */
export async function bundle(options) {
  const entries = Object.entries(options.entryPoints).filter(([, file]) => existsSync(file));
  const { metafile } = await build({
    bundle: true,
    metafile: true,
    minifyWhitespace: true,
    minifySyntax: true,
    // Node prints the whole line at which an uncaught error was thrown.
    lineLimit: 200,
    chunkNames: "[name]-[hash]",
    ...options,
    entryPoints: Object.fromEntries(entries),
  });
  return Object.values(metafile.outputs)
    .flatMap((output) => Object.entries(output.inputs))
    .filter(([, input]) => input.bytesInOutput > 0)
    .map(([path]) => path);
}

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
  const { metafile } = await build({
    bundle: true,
    metafile: true,
    minifyWhitespace: true,
    minifySyntax: true,
    // Node prints the whole line at which an uncaught error was thrown.
    lineLimit: 200,
    chunkNames: "[name]-[hash]",
    ...options,
  });
  return Object.values(metafile.outputs)
    .flatMap((output) => Object.entries(output.inputs))
    .filter(([, input]) => input.bytesInOutput > 0)
    .map(([path]) => path);
}

/** Imports a TypeScript module that has no Node imports. */
export async function importSource(path) {
  const { outputFiles } = await build({ entryPoints: [path], bundle: true, format: "esm", write: false });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`);
}

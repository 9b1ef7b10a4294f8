// Bundles test files with the sources that they import. Loading those one by one through tsx took
// a second for each file, and tsx's helper for function names slows every closure.
import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
/** These read their own files, start their own programs, or may be absent. */
const UNBUNDLED = [
  ...Object.keys({ ...dependencies, ...peerDependencies }),
  ..."uvu esbuild playwright-core assemblyscript canvas".split(" "),
];
/** Bundled CommonJS packages call require() for Node's own modules. */
const REQUIRE = `import { createRequire as __createRequire } from "node:module";
const require = __createRequire(import.meta.url);`;

/** A test that looks for files beside itself finds them, and one that imports the build gets it. */
const inPlace = {
  name: "in-place",
  setup(build) {
    const external = (path) => ({ path, external: true });
    build.onResolve({ filter: /^(file:|\/\w+\.js$)/ }, ({ path }) => external(path));
    build.onResolve({ filter: /\/build\/(node|browser)\// }, ({ path, resolveDir }) =>
      path.startsWith(".") ? external(pathToFileURL(resolve(resolveDir, path)).href) : undefined,
    );
    build.onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (path.includes(`${sep}node_modules${sep}`)) return undefined;
      const meta = { url: pathToFileURL(path).href, dirname: dirname(path) };
      const contents = readFileSync(path, "utf8").replace(/import\.meta\.(url|dirname)/g, (_, name) =>
        JSON.stringify(meta[name]),
      );
      return { contents };
    });
  },
};

/** Returns the path of each file's bundle in `outdir`, which must lie within the package. */
export async function bundleTests(files, outdir) {
  const entryPoints = files.map((file, i) => ({ in: resolve(file), out: `test-${i}` }));
  await build({
    splitting: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
    external: UNBUNDLED,
    banner: { js: REQUIRE },
    entryPoints,
    outdir,
    bundle: true,
    sourcemap: "external",
    sourcesContent: false,
    logLevel: "error",
    plugins: [inPlace],
  });
  return entryPoints.map(({ out }) => join(outdir, `${out}.js`));
}

/** Rewrites the places in a stack trace from the bundles in `outdir` to their sources. */
export function withSourcePlaces(text, outdir) {
  return text.replace(/(file:\/\/\S+?\.js):(\d+):(\d+)/g, (place, url, line, column) => {
    if (!url.startsWith(pathToFileURL(outdir).href)) return place;
    const map = new SourceMap(JSON.parse(readFileSync(`${fileURLToPath(url)}.map`, "utf8")));
    const { originalSource, originalLine, originalColumn } = map.findEntry(line - 1, column - 1);
    if (!originalSource) return place;
    const source = relative(".", resolve(outdir, originalSource));
    return `${source}:${originalLine + 1}:${originalColumn + 1}`;
  });
}

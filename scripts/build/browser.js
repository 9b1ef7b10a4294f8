import { createHash } from "node:crypto";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { bundle, importSource, PORTABLE_ENTRIES } from "./bundle.js";
import { buildManual } from "./manual.js";
import { shareSolver } from "./shared-solver.js";

const BROWSER = { platform: "browser", target: "es2022" };
// Classic scripts, because browsers load no modules from file://.
const SCRIPT = { ...BROWSER, format: "iife", minify: true };

/** Workers are sent the compiled kernels. A second copy of the bytes cost apps 35 kB gzipped. */
const withoutKernelBytes = {
  name: "without-kernel-bytes",
  setup(build) {
    const contents = 'export function kernelBytes() { throw new Error("No kernels were sent."); }';
    build.onLoad({ filter: /kernel-bytes\.js$/ }, () => ({ contents }));
  },
};

/** The pool's worker as a script of its own, for the page and for those who must host it. */
export async function buildWorker() {
  const entryPoints = { worker: "src/executors/web-worker.ts" };
  const inputs = await bundle({ ...SCRIPT, entryPoints, outdir: "build/browser", plugins: [withoutKernelBytes] });
  const text = JSON.stringify(readFileSync("build/browser/worker.js", "utf8"));
  writeFileSync("build/worker-source.js", `export const workerSource = () => ${text};\n`);
  writeFileSync("build/worker-source.d.ts", "export declare function workerSource(): string;\n");
  return inputs;
}

/** The script of a report's save buttons, with the hash by which the report's policy allows it. */
export async function buildReportScript() {
  const outfile = "build/save.js";
  await bundle({ ...SCRIPT, entryPoints: ["src/plot/report-script.ts"], outfile });
  const saveSource = readFileSync(outfile, "utf8");
  const saveHash = `sha256-${createHash("sha256").update(saveSource).digest("base64")}`;
  rmSync(outfile);
  writeFileSync(
    "build/save-source.js",
    `export const saveSource = ${JSON.stringify(saveSource)};\nexport const saveHash = "${saveHash}";\n`,
  );
  writeFileSync(
    "build/save-source.d.ts",
    "export declare const saveSource: string;\nexport declare const saveHash: string;\n",
  );
}

/** Only schema.json and the page's editor read the descriptions of keys, which cost apps 2 kB. */
const withoutDescriptions = {
  name: "without-descriptions",
  setup(build) {
    build.onLoad({ filter: /src[\\/]scenario[\\/]schema/ }, ({ path }) => {
      const source = readFileSync(path, "utf8").replace(/\babout\(\s*(["'`]).*?\1,/g, "bare(");
      return { contents: `${source}function bare(schema) { return schema; }`, loader: "ts" };
    });
  },
};

/** `shareSolver` writes this module once the chunks are known. */
const workerSourceLater = {
  name: "worker-source-later",
  setup(build) {
    const later = { path: "./worker-source.js", external: true, sideEffects: false };
    build.onResolve({ filter: /worker-source\.js$/ }, () => later);
  },
};

export async function buildBrowserLibrary() {
  const inputs = await bundle({
    ...BROWSER,
    entryPoints: { ...PORTABLE_ENTRIES, "worker-entry": "src/executors/web-worker.ts" },
    outdir: "build/browser",
    format: "esm",
    splitting: true,
    // Declarations of class fields cost apps 2 kB.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    plugins: [withoutDescriptions, workerSourceLater],
  });
  shareSolver("build/browser", "worker-entry.js");
  return inputs;
}

/** The page holds the kernels and the pool's worker deflated, for a host may not compress it. */
const deflatedAssets = {
  name: "deflated-assets",
  setup(build) {
    const inflating = (file) => {
      const base64 = deflateRawSync(readFileSync(file), { level: 9 }).toString("base64");
      return `inflateSync(strToU8(atob("${base64}"), true))`;
    };
    const moduleOf = (code) => ({
      contents: `import { inflateSync, strFromU8, strToU8 } from "fflate";\n${code}`,
    });
    build.onLoad({ filter: /kernel-bytes\.js$/ }, ({ path }) => {
      const bytes = inflating("build/kernels.wasm");
      return moduleOf(readFileSync(path, "utf8").replace(/unpack\("[^"]*"\)/, bytes));
    });
    build.onLoad({ filter: /worker-source\.js$/ }, () =>
      moduleOf(`export const workerSource = () => strFromU8(${inflating("build/browser/worker.js")});`),
    );
  },
};

/** The static page: index.html, app.css and app.js, and the manual that it links to. */
export async function buildPage() {
  const inputs = await bundle({
    ...SCRIPT,
    entryPoints: { app: "src/web/main.ts" },
    outdir: "build/web",
    plugins: [deflatedAssets],
    // See src/web/engine.ts.
    banner: { js: "(function pageScript() {" },
    footer: { js: "})();" },
  });

  const { STYLES } = await importSource("src/plot/styles.ts");
  writeFileSync("build/web/app.css", STYLES + readFileSync("src/web/app.css", "utf8"));
  copyFileSync("src/web/index.html", "build/web/index.html");
  buildManual("build/web/manual", STYLES);
  return inputs;
}

import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { build } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { METHODS } from "../../src/methods/methods.js";

/** Each may import those before it. The other files at the top come before all. */
const LAYERS = [
  ..."math kernels grid scenario uq formulas fields particles processes methods run plan".split(
    " ",
  ),
  ..."executors study index.ts io plot reproduce server web cli".split(" "),
];

const sources = readdirSync("src", { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => ({ path: path.replaceAll(sep, "/"), text: readFileSync(`src/${path}`, "utf8") }));

function layerOf(path) {
  const [first] = path.replace(/\.js$/, ".ts").split("/");
  assert.ok(LAYERS.includes(first) || first.endsWith(".ts"), `${path} lies in no layer`);
  return LAYERS.indexOf(first);
}

function importsOf({ path, text }) {
  return Array.from(text.matchAll(/(?:from |import\(|import )"(\.[^"]*)"/g), ([, target]) =>
    posix.join(posix.dirname(path), target),
  ).filter((target) => !target.startsWith(".."));
}

test("imports point one way", () => {
  const pairs = sources.flatMap((source) => importsOf(source).map((to) => [source.path, to]));
  assert.ok(pairs.length > 500);
  assert.equal(
    pairs.filter(([from, to]) => layerOf(to) > layerOf(from)),
    [],
  );
});

test("a command loads the drawing libraries only for a report", async () => {
  const commands = ["run", "uq", "predict", "sweep", "compare", "fit"];
  const { metafile } = await build({
    entryPoints: commands.map((name) => `src/cli/commands/${name}.ts`),
    bundle: true,
    platform: "node",
    format: "esm",
    packages: "external",
    outdir: "unwritten",
    write: false,
    metafile: true,
  });
  const loaded = new Set(commands.map((name) => `src/cli/commands/${name}.ts`));
  for (const file of loaded) {
    for (const { kind, path } of metafile.inputs[file]?.imports ?? [])
      if (kind === "import-statement") loaded.add(path);
  }
  assert.ok(loaded.has("smol-toml"));
  assert.not.ok(loaded.has("@observablehq/plot") || loaded.has("linkedom"));
});

test("the study engine imports nothing of the plasma but the shape of its settings", () => {
  const plasma = ["kernels", "grid", "scenario"];
  const targets = sources.filter(({ path }) => path.startsWith("uq/")).flatMap(importsOf);
  const found = new Set(targets.filter((target) => plasma.includes(target.split("/")[0])));
  assert.equal(
    [...found].filter((target) => target !== "scenario/study-settings.js"),
    [],
  );
});

test("only methods/, the schema and reproduce name a method", () => {
  const name = new RegExp(`(?<![\\w-])(${Object.keys(METHODS).join("|")})(?![\\w-])`);
  const allowed = /^(methods|reproduce)\/|^scenario\/schema\/method-names\.ts$/;
  const naming = sources.filter(({ text }) => name.test(text)).map(({ path }) => path);
  assert.ok(naming.includes("methods/methods.ts"));
  assert.equal(
    naming.filter((path) => !allowed.test(path)),
    [],
  );
});

test.run();

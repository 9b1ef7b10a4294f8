// Installs the package into empty folders as its users would, from `npm pack` and from git, and
// uses it there. The git install takes what is committed. Needs the registry and Chromium.
// Usage: node scripts/check-package.js [pack] [git]
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { launchChromium, openPage, serveFolder } from "../test/support/browser.js";

const MAX_BUNDLE_BYTES = 150_000;
const ANSWER = /Density in the first cell: \S+ ± \S+/;
const SCENARIO = {
  epsilon: 0.01,
  endTime: 0.1,
  domain: { length: 1, cells: 50 },
  ions: [{ density: "1 + a*cos(2*pi*x)" }],
  uncertain: { a: { distribution: "uniform", min: 0.2, max: 0.4 } },
};

function run(folder, command, ...args) {
  return execFileSync(command, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

async function commandRunsStudy(folder) {
  writeFileSync(join(folder, "wave.json"), JSON.stringify(SCENARIO));
  const command = join(folder, "node_modules/.bin/ionwave");
  const study = JSON.parse(run(folder, command, "uq", "wave.json", "--out", "out", "--json"));
  assert.equal(study.mean.density[0].length, 50);
  assert.ok(existsSync(join(folder, "out/report.html")));
}

async function importWorks(folder) {
  assert.match(run(folder, process.execPath, "embed/script.mjs"), ANSWER);
}

async function requireWorks(folder) {
  const script = `
    for (const part of ["uq", "plot", "files", "cluster", "schema.json"]) require("ionwave/" + part);
    require("ionwave").simulate(require("./wave.json"), { threads: 2 })
      .then((run) => console.log(run.fields.density[0].length));`;
  writeFileSync(join(folder, "required.cjs"), script);
  assert.equal(run(folder, process.execPath, "required.cjs").trim(), "50");
}

/** With neither Node's types nor any of the bundled libraries at hand. */
async function strictConsumerCompiles(folder) {
  const source = `
    import { createSimulation, quantify, type ScenarioInput, simulate } from "ionwave";
    import { renderReport } from "ionwave/plot";
    export * as cluster from "ionwave/cluster";
    export * as files from "ionwave/files";
    export * as uq from "ionwave/uq";

    const scenario: ScenarioInput = ${JSON.stringify(SCENARIO)};
    export const density: Float64Array = (await simulate(scenario)).fields.density[0];
    export const report: string = renderReport(await quantify(scenario, { threads: 2 }));
    (await createSimulation(scenario)).dispose();
    // @ts-expect-error The types must be more than \`any\`.
    export const wrong: string = (await simulate(scenario)).times;`;
  writeFileSync(join(folder, "consumer.mts"), source);
  const tsc = resolve("node_modules/typescript/bin/tsc");
  const options = "--noEmit --strict --skipLibCheck false --target es2022 consumer.mts".split(" ");
  run(folder, process.execPath, tsc, ...options, "--module", "nodenext");
  run(folder, process.execPath, tsc, ...options, "--module", "preserve");
}

async function inChromium(url, use) {
  const browser = await launchChromium();
  try {
    const { page, faults } = await openPage(browser, url);
    await use(page);
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
  }
}

async function bundledAppRunsStudy(folder) {
  const app = join(folder, "embed/app");
  await build({ absWorkingDir: app, entryPoints: ["main.js"], bundle: true, outfile: "bundle.js" });
  const [expected] = ANSWER.exec(run(folder, process.execPath, "embed/script.mjs"));
  await inChromium(pathToFileURL(join(app, "index.html")).href, async (page) => {
    assert.equal(await page.locator("#answer:not(:empty)").textContent(), expected);
  });
}

async function plainPageAnimates(folder) {
  const host = await serveFolder(join(folder, "node_modules/ionwave"));
  await inChromium(`${host.url}examples/embed/page.html`, (page) =>
    page.locator("#time", { hasText: "1.00" }).waitFor(),
  ).finally(host.close);
}

async function shippedPagePlays(folder) {
  const file = join(folder, "node_modules/ionwave/build/web/index.html");
  await inChromium(pathToFileURL(file).href, (page) => page.locator("canvas").first().waitFor());
}

async function bundleIsSmall(folder) {
  const { outputFiles } = await build({
    stdin: { contents: 'export { simulate } from "ionwave";', resolveDir: folder },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  const bytes = gzipSync(outputFiles[0].contents).length;
  console.log(`     simulate adds ${bytes} bytes gzipped`);
  assert.ok(bytes < MAX_BUNDLE_BYTES, `the limit is ${MAX_BUNDLE_BYTES} bytes`);
}

const CHECKS = [
  commandRunsStudy,
  importWorks,
  requireWorks,
  strictConsumerCompiles,
  bundledAppRunsStudy,
  plainPageAnimates,
  shippedPagePlays,
  bundleIsSmall,
];

const SOURCES = {
  pack(folder) {
    const output = run(".", "npm", "pack", "--silent", "--pack-destination", folder);
    return join(folder, output.trim().split("\n").at(-1));
  },
  git: () => `git+${pathToFileURL(resolve(".")).href}`,
};

async function checkInstall(source, folder) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true }');
  run(folder, "npm", "install", "--no-audit", "--no-fund", SOURCES[source](folder));
  cpSync(join(folder, "node_modules/ionwave/examples/embed"), join(folder, "embed"), {
    recursive: true,
  });
  for (const check of CHECKS) {
    const name = check.name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    try {
      await check(folder);
      console.log(`ok   ${source}: ${name}`);
    } catch (error) {
      console.log(`FAIL ${source}: ${name}\n${error.message}\n${error.stdout ?? ""}`);
      process.exitCode = 1;
    }
  }
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES);
assert.ok(
  chosen.every((source) => Object.hasOwn(SOURCES, source)),
  "Usage: node scripts/check-package.js [pack] [git]",
);
const scratch = mkdtempSync(join(tmpdir(), "ionwave-package-"));
try {
  for (const source of chosen) await checkInstall(source, join(scratch, source));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

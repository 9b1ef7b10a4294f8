// Builds everything in build/: the kernels, the Node and browser libraries, the page and the types.
import { rmSync, writeFileSync } from "node:fs";
import { buildBrowserLibrary, buildPage, buildReportScript, buildWorker } from "./build/browser.js";
import { buildKernels } from "./build/kernels.js";
import { buildLicences } from "./build/licences.js";
import { buildNodeLibrary } from "./build/node.js";
import { buildSchema } from "./build/schema.js";
import { buildTypes } from "./build/types.js";

for (const folder of ["node", "browser", "web", "types"]) {
  rmSync(`build/${folder}`, { recursive: true, force: true });
}
// Without this, npm would obey build/.gitignore and pack none of the build.
writeFileSync("build/.npmignore", "");
await buildKernels();
await import("./build-examples.js");

await buildReportScript();
const workerInputs = await buildWorker();
const [libraryInputs, pageInputs] = await Promise.all([
  buildBrowserLibrary(),
  buildPage(),
  buildTypes(),
  buildSchema(),
]);
// This comes late because setup.js takes a fresh build/node/cli.js to mean that the build worked.
const nodeInputs = await buildNodeLibrary();
buildLicences([...workerInputs, ...libraryInputs, ...pageInputs, ...nodeInputs]);

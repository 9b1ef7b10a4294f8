import { execFile } from "node:child_process";
import { cpSync } from "node:fs";
import { promisify } from "node:util";
import { LIBRARY_ENTRIES } from "./bundle.js";

// Checking is left to `npm run typecheck`.
const OPTIONS = `--ignoreConfig --noCheck --declaration --emitDeclarationOnly --strict --types node
  --target ES2023 --module NodeNext --rootDir . --declarationDir build/types`.split(/\s+/);

/** Type declarations of the library's entries and what they import. */
export async function buildTypes() {
  const entries = Object.values(LIBRARY_ENTRIES);
  const command = ["node_modules/typescript/bin/tsc", ...OPTIONS, ...entries];
  await promisify(execFile)(process.execPath, command);
  // Declarations keep the relative imports of their sources, and some lead here.
  cpSync("build/kernels.d.ts", "build/types/build/kernels.d.ts");
}

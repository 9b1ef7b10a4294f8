import { existsSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { rejection } from "./bounds.js";

/** A new folder holding `files`, which goes when the process ends. */
export function scratchFolder(files = {}) {
  root ??= temporaryRoot();
  const folder = mkdtempSync(join(root, "case-"));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

let root;
function temporaryRoot() {
  const folder = mkdtempSync(join(tmpdir(), "ionwave-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The size of the packs in a folder's run store. */
export function packedBytes(folder) {
  const runs = join(folder, "runs");
  const packs = existsSync(runs) ? readdirSync(runs).filter((name) => name.endsWith(".pack")) : [];
  return packs.reduce((sum, name) => sum + statSync(join(runs, name)).size, 0);
}

/** Asserts that `action` fails with an error of class `name` whose message matches. */
export async function refuses(action, pattern, name = "InputError") {
  const error = await rejection(action);
  assert.match(error.message, pattern, `${JSON.stringify(error.message)} should match ${pattern}`);
  assert.is(error.name, name);
}

// Stores the hashes of the pinned runs. It changes an old hash only for a new NUMERICS_VERSION.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { NUMERICS_VERSION } from "../src/executors/job.js";
import { pinnedHashes, PINS } from "../test/support/pinned-runs.js";

const old = existsSync(PINS) ? JSON.parse(readFileSync(PINS, "utf8")) : { version: 0, hashes: {} };
const hashes = await pinnedHashes();
const changed = Object.keys(old.hashes).filter((name) => hashes[name] !== old.hashes[name]);
if (changed.length > 0 && NUMERICS_VERSION <= old.version) {
  console.error(`Raise NUMERICS_VERSION first. These runs changed:\n${changed.join("\n")}`);
  process.exit(1);
}
writeFileSync(PINS, `${JSON.stringify({ version: NUMERICS_VERSION, hashes }, null, 2)}\n`);

import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NUMERICS_VERSION } from "../../src/executors/job.js";
import { pinnedHashes, PINS } from "../support/pinned-runs.js";

test("results keep their bits as long as NUMERICS_VERSION stays", async () => {
  assert.equal(
    { version: NUMERICS_VERSION, hashes: await pinnedHashes() },
    JSON.parse(readFileSync(PINS, "utf8")),
    "If the change is meant, raise NUMERICS_VERSION and run npm run pin.",
  );
});

test.run();

import { test } from "uvu";
import * as assert from "uvu/assert";
import { quantify } from "../../src/index.js";
import { smallStudy } from "../support/studies.js";

test("a fresh study reuses nothing, though it asks for some runs twice, and a second reuses all", async () => {
  const runs = new Map();
  const store = {
    get: async (job) => runs.get(JSON.stringify(job)),
    put: async (job, result) => void runs.set(JSON.stringify(job), result),
  };
  const fresh = await quantify(smallStudy(), { store, threads: 1 });
  const again = await quantify(smallStudy(), { store, threads: 1 });
  assert.equal([fresh.cost.reusedRuns, again.cost.reusedRuns], [0, again.cost.runs]);
});

test.run();

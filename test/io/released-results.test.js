import { deepStrictEqual } from "node:assert";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NUMERICS_VERSION } from "../../src/executors/job.js";
import { parseScenario, predict, quantify } from "../support/inline.js";
import { openRunStore, readResult, writeResult } from "../../src/io/index.js";
import { renderReport } from "../../src/plot/index.js";
import { below } from "../support/bounds.js";
import { RELEASED, releasedFolder } from "../support/released.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";
import { codesOf } from "../support/studies.js";
import { distance } from "../support/waves.js";

const CHECKSUMS = {
  run: "acd35f7b54a7f83c",
  "large-2d": "032f052b29ee2290",
  "field-study": "54beac7d9fc3d003",
  "study-2d": "94ee429796f37515",
  store: "0f19ff7761dc45ad",
};

/** Asserts that all that the JSON holds is in the result, which may hold more. */
function assertHolds(result, stored, folder, path = "") {
  if (typeof stored !== "object" || stored === null) return assert.is(result, stored, path);
  if (stored.offset !== undefined && stored.shape) {
    const found = Buffer.concat([result].flat().map((row) => Buffer.from(row.slice().buffer)));
    const end = stored.offset + 8 * stored.shape.reduce((a, b) => a * b);
    const bytes = readFileSync(join(folder, "result.bin")).subarray(stored.offset, end);
    return assert.ok(found.equals(bytes), path);
  }
  if (Array.isArray(stored)) assert.is(result.length, stored.length, path);
  for (const key of Object.keys(stored)) {
    assertHolds(result[key], stored[key], folder, `${path}/${key}`);
  }
}

for (const [name, checksum] of Object.entries(CHECKSUMS)) {
  test(`the released ${name} opens whole, is drawn, and is written again`, async () => {
    const archive = readFileSync(`${RELEASED}/${name}.zip`);
    assert.is(createHash("sha256").update(archive).digest("hex").slice(0, 16), checksum);
    const folder = releasedFolder(name);
    const result = await readResult(folder);
    const stored = JSON.parse(readFileSync(join(folder, "result.json"), "utf8"));
    assert.is("binary" in stored, name === "large-2d");
    for (const key of ["float64Arrays", "binary", "formatVersion"]) delete stored[key];
    assertHolds(result, stored, folder);
    assert.is(parseScenario(result.scenario).endTime, result.times.at(-1));
    assert.not.match(renderReport(result).replace(/base64,[^"]*/g, ""), /NaN|undefined/);
    const copy = scratchFolder();
    await writeResult(result, copy);
    deepStrictEqual(await readResult(copy), result);
  });
}

test("the large run's cells lie where its axes say", async () => {
  const { axes, fields } = await readResult(releasedFolder("large-2d"));
  const start = (_, cell) => 1 + 0.2 * Math.cos(2 * Math.PI * axes.x[Math.floor(cell / 96)]);
  below(distance(fields.density[0], fields.density[0].map(start)), 1e-4, "initial density");
});

const STUDIES = {
  "field-study": () => releasedFolder("field-study"),
  "study-2d": () => releasedFolder("study-2d"),
  "study before the release": () => "test/io/fixtures/study-version-1.json",
};

for (const [name, path] of Object.entries(STUDIES)) {
  test(`the stored ${name} predicts what it did, and is refused once edited`, async () => {
    const study = await readResult(path());
    const { comparison, error, relativeError } = study.validation;
    const prediction = await predict(study, comparison.parameters);
    // Where the numerics cost it accuracy it says so, and stays within 2% of the spread.
    const warned = codesOf(prediction).includes("surrogate-drift");
    for (const field of Object.keys(error)) {
      const change = distance(prediction.fields[field][0], comparison.bifidelity[field][0]);
      const bound = warned ? (0.02 * error[field]) / relativeError[field] : 2 * error[field];
      below(change, bound, `${name}, ${field}`);
    }
    const edited = structuredClone(study);
    edited.scenario.ions[0].density += " + 0.01*cos(2*pi*x)";
    await refuses(() => predict(edited), /scenario was edited/);
  });
}

test("the released run store stays intact, and serves only the numerics that filled it", async () => {
  const folder = releasedFolder("store");
  const files = readdirSync(join(folder, "runs")).map((name) => join(folder, "runs", name));
  const before = files.map((file) => readFileSync(file));
  const { scenario } = await readResult(folder);
  const store = await openRunStore(folder);
  const { epsilon, endTime, domain, ions, uncertain, profiles, solver, output } = scenario;
  const firstJob = await store.get({
    scenario: { epsilon, endTime, domain, ions, uncertain, profiles, solver, output },
    parameters: { a: 0.13440482022706418 },
    sample: 2,
    firstRepetition: 0,
    repetitions: 1,
  });
  const study = await quantify(scenario, { store }).finally(() => store.close());
  assert.is(files.length, 8);
  assert.is(firstJob !== undefined, NUMERICS_VERSION === 1);
  deepStrictEqual(study.mean, (await quantify(scenario)).mean);
  deepStrictEqual(
    files.map((file) => readFileSync(file)),
    before,
  );
});

test.run();

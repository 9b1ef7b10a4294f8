import { deepStrictEqual } from "node:assert";
import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import fc from "fast-check";
import { unzipSync } from "fflate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { quantify, simulate } from "../support/inline.js";
import { namedFieldCount, namedFields } from "../../src/io/named-fields.js";
import { replacePredictions } from "../../src/io/output-folder.js";
import { readResult } from "../../src/io/read-result.js";
import { resultFileNames, writeResult } from "../../src/io/write-result.js";
import { ARGON, patternedRun, patternedStudy } from "../support/patterned-results.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";

/** Every file under a folder, with its content. */
function snapshot(folder) {
  const names = readdirSync(folder, { recursive: true });
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(
    files.map((name) => [name, readFileSync(join(folder, name), "latin1")]),
  );
}

function released(archive) {
  const files = unzipSync(
    new Uint8Array(readFileSync(`test/io/fixtures/release-0.1.0/${archive}.zip`)),
  );
  return scratchFolder(
    Object.fromEntries(Object.entries(files).filter(([name]) => !name.includes("/"))),
  );
}

test("someone else's file under any name of a result is refused, and nothing changes", async () => {
  const options = { formats: ["npz"] };
  for (const result of [patternedRun(4, ARGON), patternedStudy(4, ARGON)]) {
    for (const path of await writeResult(result, scratchFolder(), options)) {
      const name = basename(path);
      const folder = scratchFolder({ [name]: "x,density\n0,1\n" });
      await refuses(
        () => writeResult(result, folder, options),
        new RegExp(`${name} was not written by ionwave.*another folder`),
      );
      assert.equal(snapshot(folder), { [name]: "x,density\n0,1\n" });
    }
  }
});

test("an edited file, a lone copy, a link and a folder count as someone else's", async () => {
  const run = patternedRun(4);
  const edited = scratchFolder();
  await writeResult(run, edited);
  const table = join(edited, "fields.csv");
  const copied = scratchFolder({ "fields.csv": readFileSync(table) });
  const [linked, nested] = [scratchFolder(), scratchFolder()];
  symlinkSync(table, join(linked, "fields.csv"));
  mkdirSync(join(nested, "fields.csv"));
  for (const folder of [copied, linked, nested]) {
    await refuses(() => writeResult(run, folder), /fields\.csv was not written/);
  }
  appendFileSync(table, "# a note\n");
  await refuses(() => writeResult(run, edited), /fields\.csv has changed since/);
  writeFileSync(join(edited, "report.html"), "mine");
  await writeResult(patternedStudy(4), edited);
  assert.match(snapshot(edited)["fields.csv"], /# a note/);
  assert.is(snapshot(edited)["report.html"], "mine");
});

test("in any sequence of results, each that another question replaced is kept whole", async () => {
  const run = patternedRun(4);
  const results = [
    run,
    { ...run, parameters: { a: 1 } },
    { ...run, scenario: { ...run.scenario, epsilon: 0.123 } },
    patternedStudy(4),
  ];
  const keepsAll = fc.asyncProperty(
    fc.array(fc.constantFrom(...results), { minLength: 2, maxLength: 5 }),
    async (sequence) => {
      const folder = scratchFolder();
      const notices = [];
      for (const result of sequence)
        await writeResult(result, folder, { onNotice: (text) => notices.push(text) });
      const replaced = sequence.slice(0, -1).filter((result, i) => result !== sequence[i + 1]);
      assert.is(notices.length, replaced.length);
      for (const [i, result] of replaced.entries()) {
        const kept = join(folder, "earlier", `${i + 1}-${result.kind}`);
        assert.ok(notices[i].includes(kept));
        deepStrictEqual(await readResult(kept), result);
        assert.ok(snapshot(kept)[result.kind === "run" ? "fields.csv" : "statistics.csv"]);
      }
      deepStrictEqual(await readResult(folder), sequence.at(-1));
    },
  );
  await fc.assert(keepsAll, { seed: 1, numRuns: 10 });
});

test("a folder of release 0.1.0 is ionwave's, with its list of files or without", async () => {
  for (const hasList of [true, false]) {
    const folder = released("store");
    if (!hasList) rmSync(join(folder, ".ionwave-files"));
    const before = snapshot(folder);
    await replacePredictions(folder, "point\n");
    await writeResult(patternedStudy(4), folder);
    const kept = snapshot(join(folder, "earlier", "1-study"));
    for (const name of ["result.json", "statistics.csv"]) assert.is(kept[name], before[name]);
  }
  const folder = released("store");
  writeFileSync(join(folder, "statistics.csv"), "x,n\n");
  await refuses(() => writeResult(patternedStudy(4), folder), /statistics\.csv was not written/);
});

test("predictions replace only their equals, and leave the result beside them", async () => {
  const folder = scratchFolder();
  await writeResult(patternedStudy(4), folder);
  for (const text of ["first", "first", "second"]) await replacePredictions(folder, [text]);
  await writeResult(patternedStudy(4), folder);
  assert.equal(readdirSync(join(folder, "earlier")), ["1-predictions"]);
  assert.is(snapshot(join(folder, "earlier", "1-predictions"))["predictions.csv"], "first");
  assert.is(snapshot(folder)["predictions.csv"], "second");
  const mine = scratchFolder({ "predictions.csv": "a\n0.1\n" });
  await refuses(() => replacePredictions(mine, "new"), /predictions\.csv was not written/);
});

test("a scenario tells its result's files and fields beforehand", async () => {
  const line = {
    epsilon: 0.1,
    endTime: 0.02,
    domain: { length: 1, cells: 8 },
    ions: [{ density: "1 + a*sin(2*pi*x)" }],
    uncertain: { a: { distribution: "uniform", min: 0.1, max: 0.3 } },
  };
  const uq = { candidates: 32, highFidelityRuns: 4, validationRuns: 4, sensitivity: true };
  const quantities = { peak: { field: "density", reduce: "max" } };
  const plasma = { electronTemperature: 3, density: 1e16, ionMass: 40, length: 0.01 };
  const results = [
    await simulate({ ...line, domain: { length: [1, 1], cells: [8, 8] } }),
    await simulate({ ...line, epsilon: undefined, plasma, solver: { repetitions: 2 } }),
    await quantify({ ...line, uq, quantities }),
    await quantify({ ...line, uq: { method: "sampling", highFidelityRuns: 8 } }),
  ];
  for (const result of results) {
    const written = (await writeResult(result, scratchFolder())).map((path) => basename(path));
    const foreseen = resultFileNames(result.kind, result.scenario);
    // Whether there are modes, and any to fit, shows only once the run is planned and done.
    const isSure = (name) => !/^(result\.bin|mode|spectrum)/.test(name);
    assert.equal(new Set(foreseen.filter(isSure)), new Set(written.filter(isSure)));
    assert.ok(written.every((name) => foreseen.includes(name)));
    assert.is(namedFieldCount(result.kind, result.scenario), namedFields(result).length);
  }
});

test.run();

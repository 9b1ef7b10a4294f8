import { deepStrictEqual } from "node:assert";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { csvPieces } from "../../src/io/csv.js";
import { writeFilesAtomic } from "../../src/io/disk.js";
import { readResult } from "../../src/io/read-result.js";
import { writeResult } from "../../src/io/write-result.js";
import { reportPage } from "../../src/plot/page.js";
import { resultToJson } from "../../src/study/result-json.js";
import { ARGON, patternedRun, patternedStudy } from "../support/patterned-results.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";

async function saved(result, options) {
  const folder = scratchFolder();
  const paths = await writeResult(result, folder, options);
  const table = (name) => parse(readFileSync(join(folder, name)), { columns: true, cast: true });
  return { folder, names: paths.map((path) => basename(path)), table };
}

test("a small result stays whole in result.json, and comes back the same", async () => {
  for (const result of [patternedRun(5), patternedStudy([3, 4], ARGON), patternedRun([2, 3, 4])]) {
    const { folder, names } = await saved(result);
    assert.not.ok(names.includes("result.bin"));
    assert.is(readFileSync(join(folder, "result.json"), "utf8"), resultToJson(result));
    deepStrictEqual(await readResult(folder), result);
    deepStrictEqual(await readResult(join(folder, "result.json")), result);
  }
});

test("keys unknown to the reader come back to the bit, typed or plain as they were", async () => {
  const double = fc.double({ noNaN: true });
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(double, fc.string(), fc.constant(null), fc.float64Array({ noNaN: true })),
      fc.array(tie("data")),
      fc.dictionary(fc.constantFrom("a", "0", "", "a/b", "~1"), tie("data"), {
        noNullPrototype: true,
      }),
    ),
  }));
  const roundTrips = fc.asyncProperty(data, async (extra) => {
    const study = { ...patternedStudy(2), extra, zero: Float64Array.of(-0, 5e-324) };
    deepStrictEqual(await readResult(scratchFolder({ "result.json": resultToJson(study) })), study);
  });
  await fc.assert(roundTrips, { seed: 1, numRuns: 100 });
});

test("NaN is refused, not written as null", async () => {
  const run = patternedRun(4);
  run.fields.potential[1][2] = NaN;
  await refuses(() => resultToJson(run), /fields\.potential is not a number/, "SolveError");
});

test("large fields go to a binary file, which must be the result's own", async () => {
  const study = patternedStudy([200, 190]);
  const { folder, names } = await saved(study);
  assert.ok(names.includes("result.bin"));
  assert.ok(readFileSync(join(folder, "result.json")).length < 20_000);
  deepStrictEqual(await readResult(folder), study);
  study.mean.density[0][0] = 7;
  copyFileSync(join((await saved(study)).folder, "result.bin"), join(folder, "result.bin"));
  await refuses(() => readResult(folder), /result\.bin is damaged, or belongs to another result/);
});

test("a file that is cut short, newer, foreign or misshapen is refused by name", async () => {
  const run = patternedRun(4);
  const json = resultToJson(run);
  const short = { ...run, fields: { ...run.fields, density: [run.fields.density[0]] } };
  const cases = [
    [json.slice(0, 500), /result\.json: .*cut short/],
    ["[]", /no formatVersion/],
    [resultToJson({ ...run, formatVersion: 2 }), /formatVersion is 2.*update ionwave/],
    [resultToJson(short), /\/fields\/density is missing or damaged/],
    [json.replace("[50,", "[null,"), /\/fields\/density is missing or damaged/],
    [json.replace('"/axes/x"', '"/constructor/prototype"'), /missing or damaged/],
  ];
  for (const [text, message] of cases) {
    await refuses(() => readResult(scratchFolder({ "result.json": text })), message);
  }
  await refuses(() => readResult(scratchFolder()), /Cannot read .*result\.json: there is no such/);
});

test("tables have a row per time and cell, with x slowest, and a twin in SI units", async () => {
  const { table } = await saved(patternedRun([3, 4], ARGON));
  const rows = table("fields.csv");
  assert.is(rows.length, 24);
  for (const { time, x, y, density, velocityY, electricFieldX, density_standardError } of rows) {
    assert.is(density, 2000 * time + 100 * x + 10 * y);
    assert.equal([velocityY, electricFieldX], [density + 2e4, density - 1e4]);
    assert.is(density_standardError, density + 1e5);
  }
  const [first] = table("fields-si.csv");
  assert.equal([first["x (m)"], first["density (m^-3)"]], [0.005, 55e16]);
  assert.equal(table("conserved.csv")[1], {
    time: 0.5,
    mass: 1,
    energy: 2.5,
    chargeSeparation: 0.25,
  });
});

test("a study's tables hold its statistics, and its names stay text", async () => {
  const { table } = await saved(patternedStudy(4));
  const [row] = table("statistics.csv");
  const statistics = ["mean", "std", "lower", "upper", "q2_5"].map((s) => row[`density_${s}`]);
  assert.equal(statistics, [50, 100_050, 200_050, 300_050, 400_050]);
  assert.equal(table("selected-points.csv"), [{ a: -0.5, "ripple[0]": 1, "ripple[1]": 2 }]);
  assert.is(table("quantities.csv")[0].quantity, "'=1+2");
  assert.equal(
    table("sensitivity.csv").map((r) => [r.parameter, r.total]),
    [["'@a", 0.625]],
  );
});

test("no text makes a cell that starts a formula, split at commas or at semicolons", () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@,;\t\r\n" a'.split("")) });
  const staysText = fc.property(text, (name) => {
    const csv = [...csvPieces({ header: [name, "n"], rows: [] })].join("");
    const [[cell, next]] = parse(csv);
    assert.equal([cell.replaceAll("'", ""), next], [name, "n"]);
    for (const part of [cell, ...csv.split(";").slice(1)]) assert.not.match(part, /^[\s"]*[=+\-@]/);
  });
  fc.assert(staysText, { seed: 1, numRuns: 500 });
});

test("a new result removes the earlier one's files and nobody else's", async () => {
  const folder = scratchFolder({ "validation.csv": "mine", "notes.txt": "mine" });
  await writeResult(patternedStudy(4), folder, { formats: ["npz"] });
  writeFileSync(join(folder, "report.html"), reportPage("The earlier one", "study"));
  writeFileSync(join(folder, ".result.json.99-0.draft"), "left by a killed process");
  const paths = await writeResult(patternedStudy(4), folder);
  const expected = [
    ...paths.map((p) => basename(p)),
    ".ionwave-files",
    "validation.csv",
    "notes.txt",
  ];
  assert.equal(new Set(readdirSync(folder)), new Set(expected));
});

test("a write that fails leaves the earlier files as they were, and no drafts", async () => {
  const folder = scratchFolder({ a: "old", b: "old" });
  function* filling() {
    yield "half";
    throw Object.assign(new Error("no space"), { code: "ENOSPC", syscall: "write" });
  }
  const files = [
    [join(folder, "a"), "new"],
    [join(folder, "b"), filling()],
  ];
  await refuses(() => writeFilesAtomic(files), /Cannot write .*b: the disk is full/, "SolveError");
  assert.equal(
    readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8")),
    ["old", "old"],
  );
  await refuses(() => writeResult(patternedRun(4), join(folder, "a")), /Cannot write .*file/);
  await refuses(() => writeResult(patternedRun(4), folder, { formats: ["mat"] }), /"mat".*"npz"/);
});

test("a study that lacks a part of its tables is refused when it is read", async () => {
  for (const key of ["stdInterval", "quantiles", "selectedPoints"]) {
    const text = resultToJson({ ...patternedStudy(4), [key]: undefined });
    const folder = scratchFolder({ "result.json": text });
    await refuses(() => readResult(folder), new RegExp(`/${key}.* is missing or damaged`));
  }
});

test.run();

import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { predictionsCsv, readPoints } from "../../src/io/points.js";
import { checkProfile, MAX_PROFILE_ROWS } from "../../src/scenario/profiles.js";
import { profileFromTable } from "../../src/scenario/table/profile.js";
import { splitRows } from "../../src/scenario/table/rows.js";
import { MAX_TABLE_BYTES } from "../../src/scenario/table/table.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";

const PROFILE = { x: [0, 0.25, 0.5, 0.75], value: [1.125, 1250.5, -0.003, 2] };
const BODY = "0,1.125\n0.25,1250.5\n0.5,-0.003\n0.75,2\n";
const CLEAN = `position,density\n${BODY}`;
const NAMED = { x: "position", value: "density" };
const spaced = (text) => text.replaceAll(",", "   ");
const german = (text) => text.replaceAll(",", ";").replaceAll(".", ",");

function read(content, source = NAMED, length = 1) {
  return profileFromTable("n", Buffer.from(content), { file: "probe.csv", ...source }, length);
}

const SAVED_AS = {
  "a byte-order mark": `\uFEFF${CLEAN}`,
  "UTF-16": Buffer.from(`\uFEFF${CLEAN.replaceAll(",", "\t")}`, "utf16le"),
  "big-endian UTF-16 without a mark": Buffer.from(CLEAN, "utf16le").swap16(),
  "Windows-1252": Buffer.from(`Mesure à 3 µs\n${CLEAN.replace("-", "\x96")}`, "latin1"),
  "another code page in a title": Buffer.from(`\xc7\xee\xed\xe4\n${CLEAN}`, "latin1"),
  CRLF: CLEAN.replaceAll("\n", "\r\n"),
  CR: CLEAN.replaceAll("\n", "\r"),
  "semicolons and decimal commas": german(CLEAN),
  "spaces and decimal commas": german(CLEAN).replaceAll(";", " "),
  "quoted decimal commas": german(CLEAN)
    .replace(/[^;\n]+/g, '"$&"')
    .replaceAll(";", ","),
  "Excel's sep line": `sep=|\n${CLEAN.replaceAll(",", "|")}`,
  "a title, details and comments": `The 3" probe, run 2\nShot,4711\n\n# note\n${CLEAN}% end\n`,
  "a title that holds the names": spaced(`density against position\n${CLEAN}`),
  "a row of units": `position,density\nm,m^-3\n${BODY}`,
  "units in the header": spaced(`Position (m),Density [1e16 m-3]\n${BODY}`),
  "NumPy's header": `# position density\n${BODY}`,
  "a labelled comment for a header": spaced(`# columns: position density\n${BODY}`),
  "empty rows": CLEAN.replace("0.5,-", "\n  \n,\n0.5,-"),
  "quotes and padding": CLEAN.replace(/[^,\n]+/g, ' "$&" '),
  "a comma and a tab": CLEAN.replaceAll(",", ",\t"),
  Fortran: spaced(CLEAN).replace("-0.003", "-3.0D-3").replace("\n0 ", "\n 0.0-100 "),
  "a typographic minus": CLEAN.replace("-", "−"),
  "grouped thousands": german(CLEAN).replace("1250", "1.250"),
  "rows out of order, one twice":
    "position,density\n0.75,2\n0.5,-0.003\n0,1.125\n0.25,1250.5\n0.75,2",
  "columns in another order": CLEAN.replace(/(.*),(.*)/g, "$2,$1"),
  "notes that span lines": CLEAN.replace("density", "density,note").replace(
    "1.125",
    '1.125,"a,\n1,2"',
  ),
};

for (const [form, content] of Object.entries(SAVED_AS)) {
  test(`a table with ${form} reads as the clean one`, () => {
    assert.equal(read(content), PROFILE);
    assert.equal(read(content, {}), PROFILE);
  });
}

test("columns go by number, by default, or by a name in a stated code page", () => {
  assert.equal(read(BODY, {}), PROFILE);
  assert.equal(read(spaced(BODY).replace(/^(?=.)/gm, "7 "), { x: 2, value: 3 }), PROFILE);
  assert.equal(read(`z,Ion Density\n${BODY}`, { value: "iondensity" }), PROFILE);
  const russian = Buffer.from(`x,\xc7\xee\xed\xe4\n${BODY}`, "latin1");
  assert.equal(read(russian, { value: "зонд", encoding: "cp1251" }), PROFILE);
});

test("units divide the columns, and a stated decimal mark settles a doubt", () => {
  const millimetres = "0;2,500\n500;1,000\n";
  const units = { xUnit: 1000, valueUnit: 2 };
  assert.equal(read(millimetres, { ...units, decimal: "," }), { x: [0, 0.5], value: [1.25, 0.5] });
  assert.equal(read(millimetres, { ...units, decimal: "." }).value, [1250, 500]);
});

const REFUSED = [
  ["x;n\n0;1,250\n1;1,250\n", /probe\.csv, line 2: .*"1,250".*ambiguous \(1250 or 1\.25\)/, {}],
  ["x;n\n0;1.250\n1;1.250\n", /line 2: .*ambiguous/, {}],
  [CLEAN.replace("1250.5", '"1,250"'), /line 3: .*ambiguous/],
  [CLEAN.replace("1250.5", '"12,5"'), /line 3: .*one mark throughout/],
  [
    CLEAN.replace("1250.5", "1,250.5"),
    /line 3: the row has 3 cells where the header on line 1 has 2/,
  ],
  [CLEAN.replace("density", "dens"), /line 1: there is no column "density": .*"position", "dens"/],
  [BODY, /line 1: there is no header/],
  [BODY, /line 1: there is no column 3/, { value: 3 }],
  ["position,density,Density \n0,1,2\n", /line 1: columns 2 and 3 are both/, { value: "DENSITY" }],
  ["z,ne,Te\n0,1,2\n1,1,2\n", /line 1: choose a column/, {}],
  [CLEAN.replace("1250.5", ""), /probe\.csv, line 3: column "density" has a gap/],
  [spaced("i,position,density\n1,0,1\n2,,1\n3,1,1"), /line 3: .*fill the gap/],
  [CLEAN.replace("0,1.125", "#N/A,1.125"), /line 2: .*"#N\/A", which is not a number/],
  [CLEAN.replace("0,1.125", "NaN,NaN"), /line 2: .*not a number/],
  [BODY.replace("0,1.125", "about 0,1.125"), /line 1: .*not a number/, {}],
  [CLEAN.replace("1250.5", "1e999"), /line 3: .*too large/],
  [CLEAN.replace("1250.5", "10²"), /line 3: .*not a number/],
  [`${CLEAN}\n0.25,3\n`, /two values, 1250\.5 at line 3 of probe\.csv and 3 at line 7/],
  [CLEAN.replace("0.75,2\n", ""), /0\.5 \(line 4 of probe\.csv\), which does not cover/],
  ["position,density\n", /line 1: there are no rows/],
  ["", /probe\.csv: the file is empty/],
  ["PK\x03\x04", /workbook/],
  [Uint8Array.from({ length: 256 }, (_, byte) => byte), /this is not text/],
  [CLEAN, /delimiter is "tab": use one character/, { delimiter: "tab" }],
  [CLEAN, /encoding "ansi" is unknown/, { encoding: "ansi" }],
];

test("a doubtful table is refused with its file, line and cause", async () => {
  for (const [content, message, source] of REFUSED)
    await refuses(() => read(content, source), message);
});

test("sizes past the limits are refused", async () => {
  const huge = new Uint8Array(MAX_TABLE_BYTES + 1);
  await refuses(() => profileFromTable("n", huge, { file: "a" }, 1), /more than the limit/);
  await refuses(() => read("1 ".repeat(600_000)), /line 1: it is longer than the limit/);
  const x = Array.from({ length: MAX_PROFILE_ROWS + 1 });
  await refuses(() => checkProfile("n", { x, value: x }, 1), /more than the limit/);
});

test("nodes, centres, a repeated end and a longer table cover the domain; a part does not", async () => {
  const check = (x) => checkProfile("n", { x, value: x.map(() => 1) }, 2);
  for (const x of [
    [0, 1],
    [0.5, 1.5],
    [0, 1, 2],
    [0.5, 1.5, 2.5],
    [-3, 9],
    [0, 0.67, 1.33],
  ]) {
    assert.equal(check(check(x).x).x, x);
  }
  for (const x of [[1], [0, 0.5, 1], [1, 1.5, 2, 50], [100, 200, 300]]) {
    await refuses(() => check(x), /does not cover the domain from 0 to 2/);
  }
  await refuses(() => check([0, NaN]), /x is NaN at entry 2/);
  await refuses(() => checkProfile("n", { x: [0, 1], value: [1] }, 1), /give as many/);
});

test("any numbers in any dialect come back exactly", () => {
  const values = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 2 });
  const delimiter = fc.constantFrom(",", ";", "\t", " ", "|");
  const exact = fc.property(values, delimiter, fc.boolean(), (doubles, between, comma) => {
    const value = doubles.map((double) => double + 0);
    const x = value.map((_, row) => row + 0.5);
    const text = x.map((at, row) => `${at}${between}${value[row]}`).join("\n");
    const saved = comma && between !== "," ? text.replaceAll(".", ",") : text;
    assert.equal(read(saved, {}, x.length), { x, value });
  });
  fc.assert(exact, { seed: 1, numRuns: 300 });
});

test("quoted rows split as csv-parse splits them", () => {
  const cell = fc
    .string({ unit: fc.constantFrom(...'a1,;" \n'.split("")) })
    .map((text) => `a${text}a`);
  const agrees = fc.property(fc.array(fc.array(cell, { minLength: 1 })), (rows) => {
    const quote = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const text = rows.map((row) => row.map(quote).join(",")).join("\n");
    const cells = Array.from(splitRows(text, ","), (row) => row.cells);
    assert.equal(cells, parse(text, { relax_column_count: true }));
  });
  fc.assert(agrees, { seed: 1, numRuns: 200 });
});

test("points are read by name, a lone column with decimal commas too", async () => {
  const points = (text, names) =>
    readPoints(join(scratchFolder({ "p.csv": text }), "p.csv"), names);
  assert.equal(await points("id;B;a\nfirst;2;0,5\n", ["a", "b"]), [{ a: 0.5, b: 2 }]);
  assert.equal(await points("a\n0,05\n-0,1\n", ["a"]), [{ a: 0.05 }, { a: -0.1 }]);
  await refuses(() => points("a\nabout 1\n0.1\n", ["a"]), /p\.csv, line 2: .*not a number/);
  await refuses(() => points("a,b\n?,?\n1,2\n", ["a", "b"]), /p\.csv, line 2: .*not a number/);
  await refuses(() => points("a,c\n1,2\n", ["a", "b"]), /p\.csv, line 1: there is no column "b"/);
  await refuses(() => points("a,c\n1,2\n", ["a", "A"]), /shares its column/);
});

test("predictions have a row per point, time and cell", () => {
  const fields = (a) => ({ density: [Float64Array.of(a, 2 * a)] });
  const study = { axes: { x: Float64Array.of(0.25, 0.75) }, times: [1], mean: fields(0) };
  const text = [...predictionsCsv(study, [{ a: 3 }, { a: -4 }], ({ a }) => fields(a))].join("");
  const expected =
    "point,a,time,x,density 1,3,1,0.25,3 1,3,1,0.75,6 2,-4,1,0.25,-4 2,-4,1,0.75,-8 ";
  assert.is(text, expected.replaceAll(" ", "\n"));
});

test.run();

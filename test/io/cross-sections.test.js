import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readScenario } from "../../src/io/read-scenario.js";
import { parseScenario } from "../../src/plan/parse.js";
import { crossSectionCurve } from "../../src/scenario/cross-section.js";
import { runScenarioOf } from "../../src/scenario/run-scenario.js";
import { ScenarioSource } from "../../src/web/source.js";
import { rejection } from "../support/bounds.js";

const BOX = {
  plasma: { electronTemperature: 2, density: 1e16, ionMass: 39.948, length: 0.01 },
  endTime: 1,
  domain: { length: 1, cells: 8 },
  ions: [{ density: 1 }],
  gas: { density: "1e20 m^-3" },
};
const box = (crossSection, kind = "exchange", more = {}) => ({
  ...BOX,
  collisions: [{ kind, crossSection }],
  ...more,
});

/** In m², at an energy in eV in the centre of mass. */
const area = (scenario, energy) => crossSectionCurve(scenario, 0).at(energy / 2) / 1e14;
const assertArea = (scenario, energy, expected, share = 1e-12) =>
  assert.ok(Math.abs(area(scenario, energy) / expected - 1) < share, `${area(scenario, energy)}`);

const block = (species, process, rows) =>
  `SPECIES: ${species}\nPROCESS: ${process}\nPARAM.:  Mi = 39.948, Mi/M = 1\nCOMMENT: Invented, by Müller\n` +
  `COLUMNS: Energy (eV) | Cross section (m2)\n-----------------------------\n${rows}-----------------------------\n\n`;
const BACK = block(
  "Ar^+ / Ar",
  "Ar+ + Ar -> , Backscat",
  " 0.000000e+0\t6.000000e-19\n 1.000000e+1\t4.000000e-19\n",
);
const LXCAT =
  "LXCat, www.lxcat.net\n\nxxxxxxxx\nDATABASE:         First database\nxxxxxxxx\n\nELASTIC\nAr\n 1.36e-5\n" +
  block("e / Ar", "E + Ar -> E + Ar, Isotropic", " 0.0e+0\t1.0e-20\n 1.0e+1\t2.0e-20\n") +
  BACK +
  block(
    "Ar^+ / Ar",
    "Ar+ + Ar -> , Isotropic",
    " 0.000000e+0\t3.000000e-19\n 1.000000e+1\t1.000000e-19\n",
  );

async function read(contents, keys = {}, kind = "exchange", more = {}) {
  const folder = mkdtempSync(join(tmpdir(), "ionwave-"));
  try {
    writeFileSync(join(folder, "Ar.txt"), contents);
    writeFileSync(
      join(folder, "a.json"),
      JSON.stringify(box({ file: "Ar.txt", ...keys }, kind, more)),
    );
    return await readScenario(join(folder, "a.json"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test("the formulas for argon give the values of LXCat's Phelps database", () => {
  const scenario = parseScenario(runScenarioOf(parseScenario(box("phelps-argon"))));
  assertArea(scenario, 0.01, 4.93367e-19, 1e-5);
  assertArea(scenario, 1, 4.22679e-19, 1e-5);
  assertArea(scenario, 100, 3.36634e-19, 1e-5);
  assert.is(area(scenario, 0), area(scenario, 1e-4));
  assert.is(crossSectionCurve(scenario, 0).highestEnergy, 5000);
  // At 3 eV in the laboratory
  const isotropic = 2e-19 / (4 * Math.sqrt(3)) + 9e-19 / 2 ** 2.3;
  assertArea(parseScenario(box("phelps-argon", "elastic")), 1.5, isotropic);
  assert.is(crossSectionCurve(parseScenario(box("1e-19 m^2")), 0), undefined);
});

test("those formulas need a plasma, of argon", () => {
  const bare = { plasma: undefined, epsilon: 1, gas: { density: 1 } };
  assert.throws(() => parseScenario(box("phelps-argon", "elastic", bare)), /needs a \[plasma\]/);
  const helium = { gas: { density: 1, mass: "4 u" } };
  assert.throws(() => parseScenario(box("phelps-argon", "elastic", helium)), /the gas has 4 u/);
});

test("a table is linear, constant beyond its ends, and in its own frame", () => {
  const lists = { energy: [4, 8], value: [1, 3], energyUnit: "eV", valueUnit: "1e-15 cm^2" };
  const centred = parseScenario(box({ ...lists, frame: "centreOfMass" }));
  for (const [energy, value] of [
    [0, 1e-19],
    [5, 1.5e-19],
    [8, 3e-19],
    [99, 3e-19],
  ])
    assertArea(centred, energy, value);
  // An ion three times as heavy as the atom has a quarter of its energy in the centre of mass.
  const heavy = parseScenario(
    box({ ...lists, frame: "laboratory" }, "elastic", { species: { ions: { mass: 3 } } }),
  );
  assertArea(heavy, 1.5, 2e-19);
  assert.is(crossSectionCurve(heavy, 0).highestEnergy, 1);
  assert.equal(parseScenario(heavy), heavy);
});

test("an LXCat file gives the block of the collision's kind, however it was saved", async () => {
  assertArea(await read(LXCAT, {}, "elastic"), 5, 2e-19);
  const forms = [
    LXCAT,
    `\uFEFF${LXCAT.replaceAll("\n", "\r\n")}`,
    LXCAT.replaceAll("\n", "\r"),
    Buffer.from(`\uFEFF${LXCAT}`, "utf16le"),
    Buffer.from(LXCAT, "latin1"),
    LXCAT.replace(/(\d)\.(\d)/g, "$1,$2"),
    LXCAT.replace(/(\d)e/g, "$1D").replaceAll("\t", "   "),
    LXCAT.replaceAll("\t", ","),
    LXCAT.replaceAll("e-19", "E−15").replaceAll("(m2)", "(cm2)"),
  ];
  for (const form of forms) assertArea(await read(form), 5, 5e-19);
});

test("among several blocks, process chooses", async () => {
  const two = `${LXCAT}DATABASE: Second database\n${BACK.replace("6.0", "8.0")}`;
  assert.match((await rejection(read(two))).message, /2 blocks .* \(Second database, line 41\)/);
  assertArea(await read(two, { process: "second" }), 5, 6e-19);
});

test("a table's units come from its header, and are eV and m^2 without one", async () => {
  const forms = [
    "0 6e-19\n10 4e-19\n",
    "10;4,0E-19\n0;6,0E-19\n",
    "Energy (keV),Cross section (1e-16 cm^2)\n0,60\n0.01,40\n",
    "sigma_cm2,E_eV\n6e-15,0\n4e-15,10\n",
    "# E [eV]  Q [Å²]\n0 60\n10 40\n",
    "E\tsigma\terror\neV\t10^-20 m2\t%\n0\t60\t5\n10\t40\t5\n",
  ];
  for (const form of forms) assertArea(await read(form, { frame: "laboratory" }), 2.5, 5e-19);
});

test("a doubtful file is refused with its line", async () => {
  const frame = "laboratory";
  const cases = [
    ["0 6e-19\n10 4e-19\n", {}, /crossSection.frame is missing/],
    ["0 6e-15\n10 4e-15\n", { frame }, /too large for m\^2: give valueUnit/],
    ["0 6e-19\n10 -4e-19\n", { frame }, /is -4e-19 at line 2 of Ar.txt/],
    ["0 6e-19\n10 4e-19\n5 4e-19\n", { frame }, /5 at line 3 of Ar.txt is out of order/],
    ["v (m/s),Q (m2)\n0,6e-19\n10,4e-19\n", { frame }, /line 1: the unit of "v \(m\/s\)"/],
    [LXCAT.replace("4.000000e-19", "n/a"), {}, /line 27: column 2 holds "n\/a"/],
    [BACK.slice(0, -32), {}, /line 1: .* cut short/],
    [LXCAT.slice(0, LXCAT.indexOf(BACK)), {}, /no cross section of ions/],
    [LXCAT, { process: "Isotropic" }, /no block with "Isotropic" is of the type Backscat/],
  ];
  for (const [contents, keys, pattern] of cases) {
    const { message } = await rejection(read(contents, keys));
    assert.match(message, pattern, message);
  }
});

test("the page reads the same file, and can put it inline", async () => {
  const source = new ScenarioSource();
  const text = JSON.stringify(box({ file: "data/Ar.txt" }));
  assert.throws(() => source.parse(text), /drop "Ar.txt"/);
  source.addTable("Ar.txt", Buffer.from(LXCAT));
  assert.equal(source.parse(text), await read(LXCAT));
  assert.equal(new ScenarioSource().parse(source.standalone(text)), await read(LXCAT));
  assert.match(source.standalone(text), "1e20 m^-3");
});

test.run();

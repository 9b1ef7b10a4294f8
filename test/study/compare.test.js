import { test } from "uvu";
import * as assert from "uvu/assert";
import { simulate } from "../support/inline.js";
import { readResult, writeResult } from "../../src/io/index.js";
import { renderReport } from "../../src/plot/index.js";
import { factorInto } from "../../src/plot/measures.js";
import { compareResults } from "../../src/study/compare.js";
import { below, within } from "../support/bounds.js";
import { refuses, scratchFolder } from "../support/scratch-folder.js";

function wave(amplitude, cells, more = {}) {
  return simulate({
    ...(!more.plasma && { epsilon: 0.1 }),
    endTime: 0.01,
    domain: { length: 1, cells },
    ions: [{ density: `1 + ${amplitude}*sin(2*pi*x)` }],
    solver: { method: "euler-poisson" },
    output: { times: [0] },
    ...more,
  });
}

async function compare(...runs) {
  const results = await Promise.all(runs);
  return compareResults(results.map((result, i) => ({ label: `<i>${i}`, result })));
}

const densityOf = ({ differences }) => differences.find(({ field }) => field === "density");

test("results on different grids differ by what their formulas do", async () => {
  below(densityOf(await compare(wave(0.1, 96), wave(0.1, 40))).largest, 2e-4, "the same wave");
  const comparison = await compare(wave(0.1, 40), wave(0.3, 96));
  const { rootMeanSquare, values, cells } = densityOf(comparison);
  within(rootMeanSquare, 0.2 / Math.SQRT2, 0.002, "rms difference");
  assert.ok(values[10] > 0.19 && cells[0] === 40);
  const folder = scratchFolder();
  await writeResult(comparison, folder);
  assert.equal(await readResult(folder), comparison);
  assert.not.match(renderReport(comparison), /<i>/);
});

test("results in different units are compared in SI", async () => {
  const plasma = { electronTemperature: 2, density: 1e14, ionMass: 4, length: 0.01 };
  const other = {
    plasma: { ...plasma, density: 2e14, length: 0.02 },
    domain: { length: 0.5, cells: 32 },
    ions: [{ density: "0.5 + 0.05*sin(4*pi*x)" }],
  };
  const comparison = await compare(wave(0.1, 32, { plasma }), wave(0, 32, other));
  below(densityOf(comparison).largest, 1e-12, "the same plasma in other units");
  const into = (own, shown) => factorInto({ unit: own, factor: 2 }, { unit: shown });
  assert.equal([into("m", "mm"), into("km/s", "m/s"), into("m", "m")], [2000, 2000, 2]);
});

test("what cannot be subtracted is said", async () => {
  const codes = async (more) =>
    (await compare(wave(0.1, 16), wave(0.1, 16, more))).warnings.map(({ code }) => code);
  assert.equal(await codes({ domain: { length: 2, cells: 32 } }), ["different-boxes"]);
  assert.equal(await codes({ output: {} }), ["different-times"]);
  const plane = { domain: { length: [1, 1], cells: [8, 8] }, solver: {} };
  await refuses(() => codes(plane), /in 1D, and .* in 2D/);
});

test("averages over different times are said to be so", async () => {
  const averaged = (cells, from) =>
    wave(0.1, cells, { endTime: 0.4, solver: {}, output: { average: { from } } });
  const warnings = async (cells, from) =>
    (await compare(averaged(16, 0.1), averaged(cells, from))).warnings.filter(
      ({ code }) => code === "different-windows",
    );
  assert.equal(await warnings(23, 0.1), []);
  assert.match((await warnings(16, 0.3))[0].message, /0\.1 to 0\.4 against 0\.3 to 0\.4/);
});

test("times in a comparison's warnings are in SI when its tables are", async () => {
  const plasma = { electronTemperature: 3, density: 1e16, ionMass: 40, length: 0.01 };
  const averaged = (from) =>
    wave(0.1, 16, { plasma, endTime: "2 us", solver: {}, output: { average: { from } } });
  const { warnings } = await compare(averaged("0.5 us"), averaged("1.5 us"));
  const { message } = warnings.find(({ code }) => code === "different-windows");
  assert.match(message, "t = 5e-7 s to 2e-6 s against 1.5e-6 s to 2e-6 s");
});

test.run();

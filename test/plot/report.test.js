import fc from "fast-check";
import { parseHTML } from "linkedom";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { renderReport } from "../../src/plot/index.js";
import { madeUpRun, madeUpStudy } from "../support/made-up-results.js";

const ARGON = { electronTemperature: 3, density: 1e16, ionMass: 39.948, length: 0.01 };

const documentOf = (result) => parseHTML(renderReport(result)).document;
const texts = (root, selector) => [...root.querySelectorAll(selector)].map((e) => e.textContent);
const figureTitled = (document, title) =>
  [...document.querySelectorAll("figure")].find((e) => texts(e, "figcaption")[0] === title);

test("a run's report has its fields, evolution, diagnostics and warnings", () => {
  const document = documentOf(madeUpRun());
  assert.equal(texts(document, "figcaption"), [
    "Density",
    "Velocity",
    "Potential",
    "Temperature",
    "Electric field",
    "Density in space and time",
    "Phase space, t = 0.5",
    "Energy and its parts",
    "Change since the start",
    "Departure from quasineutrality",
  ]);
  assert.match(texts(document, ".notice")[0], "add a smoothing pass");
});

test("a study's report has its verdict and every finding", () => {
  const document = documentOf(madeUpStudy());
  assert.match(texts(document, ".notice")[0], "Verdict: good.");
  assert.equal(texts(document, "h2").slice(0, 7), [
    "Mean and spread",
    "Quantities of interest",
    "Sensitivity",
    "Quantiles at t = 0.5",
    "Error of the surrogate",
    "Three fidelities at one point",
    "Random fields",
  ]);
});

test("a convergence check gets its orders and errors", () => {
  const run = madeUpRun();
  const each = (value) => Object.fromEntries(Object.keys(run.fields).map((name) => [name, value]));
  const convergence = {
    time: 0.5,
    cells: [64, 128, 256],
    expectedOrder: 2,
    differences: each([4e-3, 1e-3]),
    order: { ...each(null), density: 1.98 },
    error: each(0.0053),
  };
  const cells = texts(documentOf({ ...run, convergence }), "td");
  assert.equal(cells.slice(0, 3), ["1.98", "0.0053 n₀", "at round-off"]);
});

test("a negligible temperature is left out only where the ions start cold", () => {
  const run = madeUpRun({ outputs: 1 });
  run.fields.temperature[0].fill(1e-5);
  assert.not.ok(figureTitled(documentOf(run), "Temperature"));
  run.scenario.ions[0].temperature = 1e-5;
  assert.ok(figureTitled(documentOf(run), "Temperature"));
});

test("a study by sampling has no section on a surrogate", () => {
  const titles = texts(documentOf({ ...madeUpStudy(), validation: null }), "h2");
  assert.ok(titles.includes("Mean and spread"));
  assert.not.ok(titles.includes("Error of the surrogate"));
});

test("axes are in SI units when the scenario gives a plasma", () => {
  const document = documentOf(madeUpRun({ plasma: ARGON }));
  const density = figureTitled(document, "Density");
  assert.ok(texts(density, "text").includes("density n (10¹⁶ m⁻³)"));
  assert.ok(texts(density, "text").includes("position x (mm)"));
  assert.is(texts(density, '[aria-label="x-axis tick label"] text').at(-1), "10");
  // Half of 10 mm over the sound speed, 2692 m/s.
  assert.is(texts(density, "li").at(-1).trim(), "t = 1.857 µs");
});

test("3D fields are shown as slices normal to each axis", () => {
  const titles = texts(documentOf(madeUpRun({ cells: [5, 7, 9], outputs: 1 })), "figcaption");
  assert.equal(
    titles.slice(0, 3),
    ["z", "y", "x"].map((axis) => `Density, t = 0.5, ${axis} = 0.5`),
  );
});

test("markup in titles, names and warnings stays text", () => {
  const markup = `</title></text></pre><script>alert(1)</script><img src=x onerror="alert(1)">`;
  const options = { title: markup, parameters: [markup, "<script>"] };
  for (const result of [madeUpRun(options), madeUpStudy(options)]) {
    const document = documentOf(result);
    assert.is(document.querySelectorAll("script, img, [onerror]").length, 0);
    assert.is(texts(document, "h1")[0], markup);
  }
});

test("a report stays small for huge grids, many times and many parameters", () => {
  const parameters = Array.from({ length: 100 }, (_, i) => `p${i}`);
  const results = [
    madeUpRun({ cells: 100_000, outputs: 2 }),
    madeUpRun({ cells: 16, outputs: 2000 }),
    madeUpRun({ cells: [600, 400], outputs: 1 }),
    madeUpStudy({ cells: 2000, outputs: 20, parameters }),
  ];
  for (const result of results) assert.ok(renderReport(result).length < 1.5e6);
});

test("no figure holds NaN, whatever the size of a constant field", () => {
  const levels = fc.oneof(fc.constant(0), fc.double({ min: -1e100, max: 1e100, noNaN: true }));
  const property = fc.property(levels, fc.constantFrom(4, [4, 4]), (level, cells) => {
    const run = madeUpRun({ cells, outputs: 1 });
    for (const rows of Object.values(run.fields)) rows[0].fill(level);
    assert.not.match(renderReport(run).replace(/base64,[^"]*/g, ""), /NaN|Infinity|undefined/);
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test("something that is not a result is refused", () => {
  assert.throws(() => renderReport(Promise.resolve()), /awaited result/);
});

test.run();

import { test } from "uvu";
import * as assert from "uvu/assert";
import { studySummary } from "../../src/cli/study-summary.js";
import { quantify } from "../support/inline.js";
import { resultTables } from "../../src/io/result-tables.js";
import { renderReport } from "../../src/plot/index.js";
import { smallStudy } from "../support/studies.js";
import { uniform } from "../support/uq-models.js";

const holds = ({ lower, upper }, value) => lower <= value && value <= upper;

const initial = (cells, density, uncertain, probe, uq) => ({
  epsilon: 0.01,
  endTime: 0.001,
  domain: { length: 1, cells },
  ions: [{ density }],
  uncertain,
  output: { times: [0] },
  quantities: { probe: { field: "density", ...probe } },
  uq: { candidates: 300, ...uq },
});

test("a probe that a narrow pulse rarely passes lowers the verdict, and is covered", async () => {
  const density = "1 + a*exp(-((x-0.25)/0.1)^2) + 0.02*exp(-((x-b)/0.01)^2)";
  const uncertain = { a: uniform(0, 1), b: uniform(0.6, 0.9) };
  const study = await quantify(initial(256, density, uncertain, { at: 0.75, threshold: 1.01 }));
  const { exceedance, verdict } = study.quantities.probe;
  assert.ok(holds(exceedance.interval, (0.02 * Math.sqrt(Math.LN2)) / 0.3));
  const levels = [study.fieldVerdicts.density, verdict, study.verdict].map(({ level }) => level);
  assert.equal(levels, ["good", "poor", "poor"]);
  assert.match(study.verdict.message, "quantities.probe is poor");
});

test("every cell that a front may reach has intervals with a width", async () => {
  const uncertain = { edge: { distribution: "normal", mean: 0.6, std: 0.02 } };
  const density = "1 + step(x - 0.2)*step(edge - x)";
  const study = await quantify(initial(128, density, uncertain, { at: 0.64, threshold: 1.5 }));
  const [lower, upper] = [study.stdInterval.lower.density[0], study.stdInterval.upper.density[0]];
  study.axes.x.forEach((x, j) => assert.ok(Math.abs(x - 0.6) > 0.06 || upper[j] > lower[j] + 0.01));
  assert.ok(holds(study.quantities.probe.exceedance.interval, 0.023));
});

test("a tolerance does not stop on scramblings that count the same hits", async () => {
  const uq = { method: "sampling", tolerance: 0.02, seed: 2 };
  const study = await quantify(
    initial(32, "1 + step(a - 0.9)", { a: uniform(0, 1) }, { at: 0.5 }, uq),
  );
  assert.ok(study.samples.highFidelity > 64 && holds(study.quantities.probe.meanInterval, 1.1));
});

test("the summary, the report and the tables give each quantity's time, verdict and intervals", async () => {
  const quantities = {
    peak: { field: "density", reduce: "max", threshold: 1.3, time: 0.1 },
    kinetic: { field: "kineticEnergy" },
  };
  const uq = { candidates: 16, sensitivity: true, includeDiscretisation: true };
  const study = await quantify(smallStudy({ quantities, output: { times: [0.1, 0.2] } }, uq));
  const summary = studySummary(study).join(" ").replace(/\s+/g, " ");
  const { time, verdict } = study.quantities.peak;
  assert.match(summary, `peak at t = ${Number(time.toPrecision(6))}:`);
  assert.match(
    summary,
    new RegExp(`probability [\\d.]+% \\(.*? to .*?\\)\\. Its verdict is ${verdict.level}`),
  );
  assert.match(summary, /corrected for the grid, from 8 runs on 96 cells.*indices of kinetic: /);
  assert.match(renderReport(study), /RMS correction.*Verdict.*kinetic \(n₀TₑL\)/s);
  const tables = resultTables(study);
  const [peak] = tables.quantities.rows;
  assert.is(peak[tables.quantities.header.indexOf("t")], time);
  assert.ok([...tables.sensitivity.rows].some(([name]) => name === "quantities.kinetic"));
});

test.run();

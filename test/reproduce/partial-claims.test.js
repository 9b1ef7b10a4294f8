import { parseHTML } from "linkedom";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { reproductionSummary } from "../../src/cli/reproduction-summary.js";
import { planReproduction } from "../../src/reproduce/plan.js";
import { renderReproduction } from "../../src/reproduce/report.js";
import { reproduce } from "../../src/reproduce/reproduce.js";
import { paperClaims, reproductionTables } from "../../src/reproduce/tables.js";
import { INLINE } from "../support/inline.js";

const SMALL = ["solver.particles=800", "uq.lowFidelity.cells=50", "uq.lowFidelity.timeStep=0.01"];

const reproductionOf = (request) => reproduce(planReproduction(request), INLINE);
const test1 = (...overrides) =>
  reproductionOf({
    name: "test1",
    epsilons: [0.1],
    testPoints: 3,
    overrides: [...SMALL, ...overrides],
  });

/** The summary, the report and the table of claims, each as one line of text. */
function outputsOf(reproduction) {
  const summary = reproductionSummary(reproduction);
  for (const line of summary) assert.ok(line.length <= 80, line);
  return [
    summary.join(" "),
    parseHTML(renderReproduction(reproduction)).document.body.textContent,
    reproductionTables(reproduction)["claims.csv"].rows.flat().join(" "),
  ].map((text) => text.replace(/\s+/g, " "));
}

test("a claim about every ε is made only when every ε has run", async () => {
  const request = { name: "convergence", overrides: ["solver.particles=800"] };
  const outputs = outputsOf(await reproductionOf({ ...request, epsilons: [0.1, 0.01] }));
  for (const text of outputs) {
    assert.match(text, "first order in space at ε = 0.1 and 0.01.");
    assert.not.match(text, "uniformly");
  }
  assert.match(outputs[0], "the paper also has ε = 1 and 0.0001.");
  const [whole] = outputsOf(await reproductionOf({ ...request, epsilons: [0.1, 0.01, 1e-4] }));
  assert.match(whole, "uniformly in ε");
});

test("a case that runs out of rank is judged where it stops, and is named", async () => {
  // Snapshots of four cells span fewer dimensions than the paper's r of 10.
  const reproduction = await test1("uq.candidates=50", "uq.lowFidelity.cells=4");
  const [level, decay, saturation] = paperClaims(reproduction);
  for (const { checks, note } of [level, decay]) {
    assert.is(checks.length, 2);
    assert.match(checks[0].subject, /rank exhausted at r = \d$/);
    assert.match(note, "At ε = 0.1 the rank is exhausted");
  }
  assert.is(saturation.verdict, "not tested");
  for (const text of outputsOf(reproduction)) {
    assert.match(text, /ε = 0\.1: the low-fidelity snapshots have rank \d/);
    assert.not.match(text, "for every ε");
  }
});

test("a case that was given too few runs is not judged, and is named", async () => {
  const reproduction = await test1("uq.candidates=50", "uq.highFidelityRuns=3");
  assert.is(paperClaims(reproduction)[0].verdict, "not tested");
  for (const text of outputsOf(reproduction)) {
    assert.match(text, "ε = 0.1: uq.highFidelityRuns is only 3");
  }
});

test.run();

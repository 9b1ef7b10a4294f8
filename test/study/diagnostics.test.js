import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { quantify, simulate } from "../support/inline.js";
import { npzOf } from "../../src/io/npz.js";
import { writeResult } from "../../src/io/index.js";
import { renderReport } from "../../src/plot/index.js";
import { DIAGNOSTICS } from "../../src/run/diagnostics/diagnostics.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { smoothWave } from "../support/waves.js";

test("every diagnostic of the list is in the result, the CSV, the npz and the report", async () => {
  const run = await simulate(smoothWave(0.1, 64, {}, { output: { times: [0, 0.2] } }));
  const folder = scratchFolder();
  await writeResult(run, folder);
  const [header] = readFileSync(join(folder, "history.csv"), "utf8").split(/\r?\n/);
  const [arrays, report] = [unzipSync(npzOf(run)), renderReport(run)];
  for (const { name, label, integral } of DIAGNOSTICS) {
    assert.is(run[integral ? "conserved" : "diagnostics"][name].length, 2);
    assert.ok(header.split(",").includes(name), name);
    assert.ok(`${name}.npy` in arrays && `history_${name}.npy` in arrays, name);
    if (!integral) assert.match(report, label);
  }
  assert.equal(
    run.diagnostics.peakDensity,
    run.fields.density.map((row) => Math.max(...row)),
  );
});

test("a diagnostic can be a study's quantity", async () => {
  const study = await quantify({
    ...smoothWave(0.1, 64, {}, { output: { times: [0] } }),
    ions: [{ density: "1 + a*sin(2*pi*x)" }],
    uncertain: { a: { distribution: "uniform", min: 0.2, max: 0.4 } },
    quantities: { peak: { field: "peakDensity" } },
    uq: { method: "sampling", highFidelityRuns: 32 },
  });
  // The grid lowers the crest by 0.3·(kh)²/4.
  const exact = 1.3 - (0.3 * ((2 * Math.PI) / 64) ** 2) / 4;
  const { lower, upper } = study.quantities.peak.meanInterval;
  assert.ok(lower < exact && exact < upper && upper - lower < 0.03);
});

test.run();

// The forms of a plasma study's surrogate, against direct runs.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { studySummary } from "../../src/cli/study-summary.js";
import { inlineExecutor } from "../../src/executors/inline.js";
import { runBatch } from "../../src/executors/run-batch.js";
import { parseScenario, predict, quantify, simulate } from "../../src/index.js";
import { renderReport } from "../../src/plot/index.js";
import { RecordLayout } from "../../src/run/record.js";
import { planTracks, trackViews } from "../../src/run/tracks.js";
import { addSlices, quantilesOf } from "../../src/study/quantile-transport.js";
import { planStudy } from "../../src/study/study-plan.js";
import { take } from "../../src/uq/sampling/design.js";
import { below } from "../support/bounds.js";
import { refuses } from "../support/scratch-folder.js";
import { codesOf, momentsOf, smallStudy } from "../support/studies.js";
import { uniform } from "../support/uq-models.js";
import { beam } from "../support/walls.js";
import { distance } from "../support/waves.js";

/** A narrow pulse that an uncertain drift carries more than once round the box. */
const drifting = (uq, changes) =>
  smallStudy(
    {
      endTime: 0.05,
      domain: { length: 1, cells: 64 },
      ions: [{ density: "1 + a*exp(-((x - 0.5)/0.06)^2)", velocity: "b" }],
      uncertain: { a: uniform(0.2, 0.3), b: uniform(32, 35) },
      solver: { particles: 4096 },
      output: { times: [0.025, 0.05] },
      quantities: {
        peak: { field: "density", reduce: "max" },
        probe: { field: "density", at: 0.25, threshold: 1.05 },
      },
      ...changes,
    },
    { candidates: 128, highFidelityRuns: 8, lowFidelity: { particles: 4096 }, ...uq },
  );

const study = await quantify(drifting({ sensitivity: true }));
const POINT = { a: 0.23, b: 33.3 };
const direct = async ({ scenario }, parameters) =>
  (await simulate(scenario, { parameters })).fields;

test("combined particles move a pulse that the projection smears", async () => {
  const projected = await quantify(drifting({ surrogate: "projection" }));
  assert.equal([study.validation.form, projected.validation.form], ["particles", "projection"]);
  below(study.validation.error.density, projected.validation.error.density / 2, "error");
  const [{ fields }, truth] = [await predict(study, POINT), await direct(study, POINT)];
  for (const time of [0, 1]) {
    below(
      distance(fields.density[time], truth.density[time]),
      3 * study.validation.error.density,
      "miss",
    );
  }
  assert.match(studySummary(study).join(" "), /has 8 runs, and combines the particles/);
  assert.match(renderReport(study), /the particles/);
});

test("their statistics, quantities and indices are those of direct runs", async () => {
  // The response is close to linear in a, so its middle gives the mean.
  const runs = [];
  for (const b of take((i) => 32 + (i + 0.5) / 10, 0, 30)) {
    runs.push((await direct(study, { a: 0.25, b })).density[1]);
  }
  const { mean, std } = momentsOf(runs);
  below(distance(study.mean.density[1], mean), 0.1 * Math.max(...std), "mean");
  below(distance(study.std.density[1], std), 0.1 * Math.max(...std), "spread");
  const { peak, probe } = study.quantities;
  const peaks = momentsOf(runs.map((row) => [Math.max(...row)]));
  below(Math.abs(peak.mean - peaks.mean[0]), 0.1 * peak.std, "peak");
  const share = runs.filter((row) => (row[15] + row[16]) / 2 > 1.05).length / runs.length;
  below(Math.abs(probe.exceedance.probability - share), 0.1, "probability");
  // The drift moves the pulse, and the amplitude alone sets its height.
  below(0.9, Math.min(peak.sensitivity.a.total, study.sensitivity.density.b.total), "indices");
});

test("a saved surrogate of particles survives a drift, and is refused if damaged", async () => {
  const run = async (jobs, options) =>
    (await inlineExecutor.run(jobs, options)).map((outcome) => ({
      ...outcome,
      mean: outcome.mean.map((value, i) => value * (1 + 1e-6 * Math.sin(i))),
    }));
  const drifted = await predict(structuredClone(study), POINT, {
    executor: { ...inlineExecutor, run },
  });
  const before = await predict(study, POINT);
  below(distance(drifted.fields.density[1], before.fields.density[1]), 1e-4, "change");
  assert.equal(codesOf(drifted), codesOf(before));

  const damaged = (change) => {
    const copy = structuredClone(study);
    change(copy.surrogate);
    return predict(copy, POINT);
  };
  await refuses(() => damaged(({ states }) => states.pop()), /surrogate\.states is damaged/);
  await refuses(
    () => damaged((each) => (each.kernel = { length: 0 })),
    /surrogate\.kernel is damaged/,
  );
});

test("in 2D, a track is the free flight of its particle, however often that crosses the box", () => {
  const { scenario } = planStudy(
    parseScenario(
      smallStudy({
        endTime: 1,
        domain: { length: [1, 2], cells: [8, 16] },
        ions: [{ density: "a", velocity: [3.3, "-20*b"] }],
        solver: {},
        output: { times: [0, 1] },
      }),
    ),
  );
  const tracked = { ...scenario, output: { ...scenario.output, tracks: true } };
  const parameters = { a: 0.3, b: 0.25 };
  const [{ mean }] = runBatch([
    { scenario: tracked, parameters, sample: 0, firstRepetition: 0, repetitions: 1 },
  ]);
  const { count } = planTracks(scenario);
  const { weight, frames } = trackViews(
    new RecordLayout(tracked).views(mean).parts.tracks,
    count,
    2,
  );
  below(Math.abs(weight.reduce((sum, each) => sum + each) / 128 - 0.3), 1e-12, "mean density");
  [3.3, -5].forEach((velocity, axis) => {
    const flown = frames[0].position[axis].map((x) => x + 8 * velocity);
    below(distance(frames[1].position[axis], flown), 1e-9, `axis ${axis}`);
  });
});

test("particles are not combined where they lose their identity", async () => {
  const few = { candidates: 32, highFidelityRuns: 5 };
  const inVacuum = [{ density: "step(x - a)*step(0.7 - x)", velocity: "b/30" }];
  for (const changes of [{ ions: inVacuum }, { solver: { particles: 1024, loading: "random" } }]) {
    const { validation, surrogate } = await quantify(drifting(few, changes));
    assert.equal([validation.form === "particles", surrogate.states], [false, undefined]);
  }
});

test("quantile functions move a wall's energy peak that a sum of distributions cannot", async () => {
  const scenario = (surrogate) =>
    beam("bias", {
      uncertain: { bias: uniform(-30, -10) },
      output: { distribution: { energyCells: 40, energyRange: [0, 40] } },
      uq: { surrogate, candidates: 32, highFidelityRuns: 5, validationRuns: 8 },
    });
  const shareNearPeak = async (wallStudy) => {
    const { energy, fluxByEnergy, ionFlux } = (await predict(wallStudy, { bias: -17.3 })).walls
      .xMax;
    const near = fluxByEnergy.filter((_, bin) => Math.abs(energy[bin] - 18.02) < 2);
    return near.reduce((sum, flux) => sum + flux) / ionFlux;
  };
  const chosen = await quantify(scenario("auto"));
  assert.is(chosen.validation.form, "quantiles");
  below(Math.abs((await shareNearPeak(chosen)) - 1), 0.02, "flux away from the peak");
  below(await shareNearPeak(await quantify(scenario("projection"))), 0.5, "the projection's share");
});

test("a distribution comes back from its quantiles to within a slice", () => {
  const bins = fc.array(fc.constantFrom(0, 0, 1e-9, 0.3, 1, 7), { minLength: 1, maxLength: 30 });
  const property = fc.property(bins, (list) => {
    const [flux, back] = [Float64Array.from(list), new Float64Array(list.length)];
    addSlices(back, quantilesOf(flux));
    const total = flux.reduce((sum, value) => sum + value);
    return flux.every((value, bin) => Math.abs(back[bin] - value) <= total / 127);
  });
  fc.assert(property, { seed: 1 });
});

test("particle noise does not make auto worse than the projection", async () => {
  for (const seed of [1, 2, 3]) {
    const errorWith = async (surrogate) => {
      const { validation } = await quantify({
        epsilon: 0.05,
        endTime: 0.2,
        domain: { length: 1, cells: 128 },
        ions: [{ density: "1 + a*sin(2*pi*x)", velocity: "b*cos(2*pi*x)" }],
        uncertain: { a: uniform(0.2, 0.5), b: uniform(0.1, 0.4) },
        solver: { loading: "random", particles: 12_800, seed },
        uq: { surrogate, seed, candidates: 128 },
      });
      return validation.error.potential;
    };
    const ratio = (await errorWith("auto")) / (await errorWith("projection"));
    assert.ok(ratio < 1.3, `seed ${seed}: ${ratio}`);
  }
});

test.run();

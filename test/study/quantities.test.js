import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseScenario, predict, quantify, simulate } from "../support/inline.js";
import { below, within } from "../support/bounds.js";
import { refuses } from "../support/scratch-folder.js";
import { smallStudy } from "../support/studies.js";
import { assertNear, uniform } from "../support/uq-models.js";

test("the electric field and the energies of a small wave are those of linear theory", async () => {
  const [epsilon, k, t] = [0.1, 2 * Math.PI, 0.15];
  const shielding = 1 + (epsilon * k) ** 2;
  const phase = (k * t) / Math.sqrt(shielding);
  const study = await quantify({
    epsilon,
    endTime: t,
    domain: { length: 1, cells: 128 },
    ions: [{ density: "1 + a*cos(2*pi*x)", velocity: "0*b" }],
    uncertain: { a: uniform(0.001, 0.002), b: uniform(0, 1) },
    output: { times: [0, t] },
    solver: { particles: 1024 },
    quantities: {
      field: { field: "electricField", at: 0.25 },
      strongest: { field: "electricField", reduce: "max", time: 0 },
      stored: { field: "fieldEnergy", time: 0 },
      motion: { field: "kineticEnergy" },
      electrons: { field: "electronEnergy", reduce: "integral" },
      whole: { field: "energy" },
    },
    uq: { candidates: 128, highFidelityRuns: 4, validationRuns: 8 },
  });
  const [mean, square] = [0.0015, 7e-6 / 3];
  const energy = square / (4 * shielding);
  const expected = {
    field: (mean * k * Math.cos(phase)) / shielding,
    strongest: (mean * k) / shielding,
    stored: (energy * (shielding - 1)) / shielding,
    motion: energy * Math.sin(phase) ** 2,
    electrons: (energy * Math.cos(phase) ** 2) / shielding,
    whole: energy,
  };
  for (const name in expected) within(study.quantities[name].mean, expected[name], 0.01, name);
});

test("naming them changes nothing else, and predictions still work", async () => {
  const quantities = { e: { field: "electricField", at: 0.3 }, w: { field: "fieldEnergy" } };
  const solver = { particles: 768, loading: "random", repetitions: 2 };
  const plain = await quantify(smallStudy({ solver }));
  const study = await quantify(smallStudy({ solver, quantities }));
  for (const key of ["mean", "std", "meanInterval", "selectedPoints", "validation"]) {
    assert.equal(study[key], plain[key], key);
  }
  const fieldsOf = async (each) => (await predict(each, { a: 0.25 })).fields;
  assert.equal(await fieldsOf(study), await fieldsOf(plain));
});

test("in 2D a quantity names a component, and has the value of a run", async () => {
  const study = await quantify({
    epsilon: 0.1,
    endTime: 0.05,
    domain: { length: [1, 1], cells: [8, 8] },
    ions: [{ density: "1 + a*cos(2*pi*y)" }],
    uncertain: { a: uniform(0.0999, 0.1001) },
    quantities: {
      along: { field: "electricFieldY", reduce: "max" },
      across: { field: "electricFieldX", reduce: "max" },
    },
    uq: { method: "sampling", highFidelityRuns: 8 },
  });
  const run = await simulate(study.scenario);
  within(study.quantities.along.mean, Math.max(...run.electricField[1][0]), 1e-3, "along");
  below(study.quantities.across.mean, 0.01 * study.quantities.along.mean, "across");
});

test("a quantity has its true time, and its indices are of that time", async () => {
  const study = await quantify(
    smallStudy(
      {
        solver: { particles: 768, timeStep: 0.0125 },
        output: { times: [0, 0.03, 0.2] },
        quantities: {
          start: { field: "density", at: 0.25, time: 0 },
          early: { field: "velocity", at: 0.25, time: 0.03 },
          last: { field: "density", at: 0.25 },
        },
      },
      { method: "sampling", highFidelityRuns: 16, sensitivity: true },
    ),
  );
  const { start, early, last } = study.quantities;
  assert.equal([start.time, early.time, last.time], [0, 0.025, 0.2]);
  assertNear(start.sensitivity.b.total, 0, 1e-9);
  assert.ok(last.sensitivity.b.total > 0.3);
});

test("a place for an energy, and a field of another dimension, are refused", async () => {
  const parse = (q) => () => parseScenario(smallStudy({ quantities: { q } }));
  await refuses(
    parse({ field: "energy", at: 0.5 }),
    /quantities\.q\.at .* one number for the whole domain/,
  );
  await refuses(
    parse({ field: "energy", reduce: "max" }),
    /quantities\.q\.reduce .* one number for the whole domain/,
  );
  await refuses(parse({ field: "electricFieldY", at: 0.5 }), /no such field.*electricField/);
  await refuses(parse({ field: "electricField" }), /give either at/);
});

test.run();

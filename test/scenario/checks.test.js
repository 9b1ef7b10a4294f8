import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { InputError, parseScenario, simulate } from "../../src/index.js";
import { EXAMPLES } from "../../src/scenario/examples.js";
import { scalesOf } from "../../src/scenario/units.js";
import { rejection, within } from "../support/bounds.js";
import { example } from "../support/examples.js";
import { smoothWave } from "../support/waves.js";

const wave = (changes) => ({ ...smoothWave(0.1, 16), ...changes });
const uniform = { distribution: "uniform", min: 0, max: 1 };
const ARGON = { electronTemperature: 3, density: 1e16, ionMass: 39.948, length: 0.01 };

test("bad input is refused with the key, the value and the remedy", async () => {
  const cases = [
    [{ epsilon: undefined, epsilom: 1 }, /Unknown key "epsilom"\. Did you mean "epsilon"/],
    [{ solver: { timestep: 1 } }, /"solver\.timestep"\. Did you mean "timeStep"/],
    [{ ions: [{ densty: 1 }] }, /"ions\[0\]\.densty"\. Did you mean "density"/],
    [{ uncertain: { a: { ...uniform, mx: 2 } } }, /"uncertain\.a\.mx"\. Did you mean "max"/],
    [
      { output: { phaseSpace: { time: [0] } } },
      /"output\.phaseSpace\.time"\. Did you mean "times"/,
    ],
    [{ uq: { lowFidelity: { cell: 10 } } }, /"uq\.lowFidelity\.cell"\. Did you mean "cells"/],
    [{ epsilon: undefined }, /epsilon is missing/],
    [{ epsilon: -1 }, /epsilon is -1: use 0 or more/],
    [{ epsilon: NaN }, /epsilon is NaN: use a finite number/],
    [{ epsilon: "1 - 2" }, /epsilon is "1 - 2": that is -1/],
    [{ epsilon: "x" }, /epsilon is "x": "x" is not known/],
    [{ plasma: ARGON }, /epsilon is 0.1: plasma already makes it/],
    [{ endTime: 0 }, /endTime is 0: use a positive/],
    [{ endTime: 1e9 }, /endTime is 1000000000, which takes .* steps/],
    [{ domain: { length: 1, cells: 3 } }, /domain\.cells is 3: use a whole number from 4/],
    [{ domain: { length: 1, cells: 10.5 } }, /domain\.cells is 10.5: use a whole number/],
    [{ domain: { length: 1, cells: 1e12 } }, /domain\.cells is 1000000000000/],
    [{ domain: { length: [1, 1], cells: 8 } }, /domain\.cells is 8: .*a list of 2/],
    [{ domain: { length: "log(0)", cells: 8 } }, /domain\.length is "log\(0\)": that is -Inf/],
    [{ ions: [] }, /ions is missing: give a population/],
    [{ ions: [{ density: 0 }] }, /density of 0 everywhere/],
    [{ ions: [{ density: 0 }], solver: { method: "euler" } }, /density of 0 everywhere/],
    [{ ions: [{ density: 0 }], solver: { method: "dvm" } }, /density of 0 everywhere/],
    [
      { ions: [{ density: "0.5 - x" }] },
      /ions\[0\]\.density is "0.5 - x": that is -0\.\d+ at x = 0\.5\d+\. It may not be negative/,
    ],
    [
      { ions: [{ density: 1, velocity: "sqrt(x - 2)" }] },
      /velocity .* NaN at x = .* must be finite/,
    ],
    [{ ions: [{ density: "1/0" }] }, /Infinity at x/],
    [{ ions: [{ density: 1, temperature: -1 }] }, /temperature is -1: .* negative/],
    [{ ions: [{ density: "a - 1" }], uncertain: { a: uniform } }, /With a = 0\.5/],
    [
      { uncertain: { a: { ...uniform, max: 0 } } },
      /uncertain\.a\.max is 0: use a number above min/,
    ],
    [{ uncertain: { a: { distribution: "beta" } } }, /uncertain\.a\.distribution is "beta"/],
    [{ uncertain: { sin: uniform } }, /"sin": it has a meaning already/],
    [{ uncertain: { toString: uniform } }, /"toString": it has a meaning already/],
    [{ profiles: { p: { file: "p.csv" } } }, /readScenario/],
    [{ profiles: { p: { x: [0, 500, 1000], value: [1, 2, 1] } } }, /unit of length/],
    [{ solver: { method: "pic2" } }, /solver\.method is "pic2": use one of ap-pic2/],
    [{ solver: { cfl: 1, timeStep: 0.1 } }, /either timeStep or cfl/],
    [{ solver: { particles: 9e8 } }, /solver\.particles is 900000000.* would fit/],
    [{ output: { times: [0.3] } }, /output\.times\[0\] is 0.3: use a time from 0 to endTime/],
    [
      { domain: { length: 1, cells: 5000 }, output: { times: Array(10_000).fill(0) } },
      /would record/,
    ],
    [{ quantities: { q: { field: "densty", reduce: "max" } } }, /Did you mean "density"/],
    [{ quantities: { q: { field: "density", at: 2 } } }, /inside the domain/],
  ];
  for (const [changes, message] of cases) {
    const error = await rejection(simulate(wave(changes)));
    assert.instance(error, InputError, error.message);
    assert.match(error.message, message);
  }
});

test("bad options are refused too", async () => {
  assert.match(
    (await rejection(simulate(wave(), { thread: 2 }))).message,
    /Did you mean "threads"/,
  );
  assert.match((await rejection(simulate(wave(), { threads: 0 }))).message, /threads is 0/);
  assert.instance(await rejection(simulate(wave(), { parameters: { a: 1 } })), InputError);
});

test("any value in any place gives a scenario or an InputError", () => {
  const paths = [
    "",
    "title",
    "epsilon",
    "domain",
    "domain.cells",
    "ions",
    "ions.0",
    "ions.0.velocity",
    "solver",
    "solver.seed",
    "uncertain",
    "profiles",
    "output",
    "uq",
    "quantities",
  ];
  const property = fc.property(
    fc.constantFrom(...paths),
    fc.anything({ withBigInt: true, withDate: true }),
    (path, value) => {
      const holder = { scenario: wave() };
      const keys = ["scenario", ...path.split(".").filter(Boolean)];
      keys.slice(0, -1).reduce((object, key) => object[key], holder)[keys.at(-1)] = value;
      try {
        assert.type(parseScenario(holder.scenario).endTime, "number");
      } catch (error) {
        assert.instance(error, InputError, error.message);
      }
    },
  );
  fc.assert(property, { seed: 5, numRuns: 1000 });
});

test("every bundled example is valid, and checking it twice changes nothing", () => {
  for (const { name } of EXAMPLES) {
    const scenario = parseScenario(example(name));
    assert.equal(parseScenario(scenario), scenario);
  }
  assert.is(parseScenario(example("paper-test3")).domain.length, 2 * Math.PI);
});

test("argon at 3 eV has the formulary's Debye length and sound speed", async () => {
  // λ = 7434 √(T/n) m and c = 9823 √(T/A) m/s, for T in eV and A in u.
  const scales = scalesOf(ARGON);
  within(scales.debyeLength, 7434 * Math.sqrt(3 / 1e16), 1e-4, "Debye length");
  within(scales.velocity, 9823 * Math.sqrt(3 / 39.948), 1e-4, "sound speed");
  const run = await simulate(wave({ epsilon: undefined, plasma: ARGON }));
  assert.equal(run.scales, scales);
  assert.is(run.scenario.epsilon, scales.debyeLength / 0.01);
  assert.equal(parseScenario(run.scenario), run.scenario);
});

test.run();

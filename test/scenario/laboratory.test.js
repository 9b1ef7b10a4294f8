import { test } from "uvu";
import * as assert from "uvu/assert";
import { InputError } from "../../src/errors.js";
import { parseScenario } from "../../src/plan/parse.js";
import { variablesOf } from "../../src/scenario/formula.js";
import { initialFormulas } from "../../src/scenario/initial-formulas.js";
import { runScenarioOf } from "../../src/scenario/run-scenario.js";

const BOX = { epsilon: 0.1, endTime: 3, domain: { length: 1, cells: 16 }, ions: [{ density: 1 }] };
const WALLS = { xMin: { kind: "mirror" }, xMax: { kind: "wall" } };
const parse = (changes) => parseScenario({ ...BOX, ...changes });
const wall = (keys) => ({ boundaries: { ...WALLS, xMax: { kind: "wall", ...keys } } });
const open = (inflow) => ({ boundaries: { ...WALLS, xMin: { kind: "open", inflow: [inflow] } } });
const EXCHANGE = [{ kind: "exchange", frequency: 1 }];

const EVERYTHING = {
  constants: { bias: -20 },
  uncertain: { Te: { distribution: "uniform", min: 1, max: 2 } },
  magneticField: [0.5, 0, "Te"],
  electrons: { temperature: "Te" },
  species: { helium: { mass: 4, charge: 2, atomicNumber: 2 } },
  ions: [{ density: 1, velocity: [0, 1, "x"] }],
  boundaries: {
    xMin: { kind: "open", inflow: [{ density: "1 + t", velocity: 1.2, species: "helium" }] },
    xMax: { kind: "wall", potential: "bias + sin(t)", capacitance: 2 },
  },
  sources: [{ rate: "0.5*ne*x", replaceLosses: true }],
  gas: { temperature: 0.5, pressure: 3 },
  collisions: [{ kind: "elastic", crossSection: 2, species: "helium" }],
  output: { distribution: { energyCells: 8, energyRange: [0, "-2*bias"] } },
};

test("a periodic box of one species gains no key", () => {
  const keys = "epsilon endTime domain ions uncertain profiles solver output".split(" ");
  const scenario = runScenarioOf(parse({ sources: [], species: {}, collisions: [] }));
  assert.equal(Object.keys(scenario), keys);
  assert.equal(Object.keys(scenario.output), ["times", "phaseSpace"]);
});

test("defaults are filled in", () => {
  const scenario = parse(wall({ floating: true }));
  assert.equal(scenario.boundaries.xMax, { kind: "wall", potential: 0, capacitance: 0 });
  assert.equal(scenario.electrons, { temperature: 1, massRatio: 1836.15, balance: "conserved" });
  assert.equal(scenario.output.average, { from: 2 });
  const full = parse(EVERYTHING);
  assert.is(full.electrons.balance, "reservoir");
  assert.equal(full.gas, { mass: 1, temperature: 0.5, density: 6 });
  assert.equal(full.output.distribution, { energyCells: 8, energyRange: [0, 40] });
  assert.equal(parse({ collisions: EXCHANGE }).gas, { mass: 1, temperature: 0 });
  assert.equal(parse({ ions: undefined, sources: [{ rate: 1 }] }).ions, []);
});

test("the mass ratio follows from the plasma", () => {
  const plasma = { electronTemperature: 3, density: 1e16, ionMass: 1.007276467, length: 0.01 };
  const { massRatio } = parse({ epsilon: undefined, plasma, boundaries: WALLS }).electrons;
  assert.ok(Math.abs(massRatio - 1836.152673) < 1e-5);
});

test("a checked scenario, and its part for a run, parse to themselves", () => {
  for (const changes of [EVERYTHING, wall({ floating: true })]) {
    const scenario = parse(changes);
    assert.equal(parseScenario(JSON.parse(JSON.stringify(scenario))), scenario);
    const part = runScenarioOf(scenario);
    assert.equal(runScenarioOf(parseScenario(part)), part);
  }
});

test("t and ne are variables unless the scenario has taken their names", () => {
  const names = (changes) => {
    const { sources } = initialFormulas(parse({ sources: [{ rate: "t*ne" }], ...changes }));
    return [...variablesOf(sources[0].rate.expression)];
  };
  assert.equal(names({}), ["t", "ne"]);
  assert.equal(names({ constants: { t: 2 } }), ["ne"]);
  assert.equal(names({ profiles: { ne: { x: [0, 1], value: [1, 1] } } }), ["t", "x"]);
});

const SQUARE = { domain: { length: [1, 1], cells: [8, 8] } };
const REFUSALS = [
  ["boundaries.xMin", { boundaries: { xMax: { kind: "wall" } } }],
  ["boundaries", { ...SQUARE, boundaries: WALLS }],
  ["sources", { ...SQUARE, sources: [{ rate: 1 }] }],
  ["magneticField", { ...SQUARE, magneticField: [0, 0, 1] }],
  ["output.average", { ...SQUARE, output: { average: true } }],
  ["output.average", { solver: { method: "euler" }, output: { average: true } }],
  ["output.average.from", { output: { average: { from: 3 } } }],
  ["output.distribution", { output: { distribution: {} } }],
  ["electrons.balance", { ...open({ density: 1 }), electrons: { balance: "conserved" } }],
  ["electrons.temperature", { electrons: { temperature: 0 } }],
  ["ions", { ions: [] }],
  ["ions[0].species", { ions: [{ density: 1, species: "neon" }] }],
  ["ions[0].velocity", { ions: [{ density: 1, velocity: [0, 0, 1] }] }],
  ["species.neon", { species: { neon: { mass: 20 } } }],
  ["species.ions.mass", { species: { ions: { mass: 0 } } }],
  ["species.ions.charge", { species: { ions: { charge: -1 } } }],
  ["sources[0].rate", { sources: [{ rate: "-1" }] }],
  ["sources[0].temperature", { sources: [{ rate: 1, temperature: "ne" }] }],
  ["sources[0].replaceLosses", { sources: [{ rate: 1, replaceLosses: true }] }],
  [
    "sources[0].replaceLosses",
    { ...wall(), ions: [], sources: [{ rate: 1, replaceLosses: true }] },
  ],
  ["boundaries.xMax.capacitance", wall({ capacitance: -1 })],
  ["boundaries.xMax.potential", wall({ floating: true, potential: -3 })],
  ["boundaries.xMax.potential", wall({ potential: "x" })],
  ["boundaries.xMax.potential", wall({ potential: "1/0" })],
  ["boundaries.xMin.inflow[0].density", open({ density: -1 })],
  ["boundaries.xMin.inflow[0].velocity", open({ density: 1, velocity: -1 })],
  ["gas", { gas: { mass: 1 } }],
  ["gas.pressure", { gas: { pressure: 1 }, collisions: EXCHANGE }],
  ["gas.density", { collisions: [{ kind: "elastic", crossSection: 1 }] }],
  ["collisions[0]", { collisions: [{ kind: "elastic" }] }],
  ["collisions[0].meanFreePath", { collisions: [{ kind: "elastic", meanFreePath: 0 }] }],
  ["solver.shape", { ...wall(), solver: { shape: "nearest" } }],
  ["solver.field", { ...wall(), solver: { field: "penalty" } }],
  ["solver.method", { ...wall(), solver: { method: "ap-pic" } }],
  ["solver.method", { species: { ions: { mass: 2 } }, solver: { method: "dvm" } }],
  ["uq.lowFidelity.method", { ...wall(), uq: { lowFidelity: { method: "euler" } } }],
];

test("what cannot be run is refused by name", () => {
  for (const [key, changes] of REFUSALS) {
    assert.throws(
      () => parse(changes),
      (error) => error instanceof InputError && error.key === key && error.message.includes(key),
      key,
    );
  }
});

test.run();

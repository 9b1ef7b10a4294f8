import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { InputError, parseScenario, simulate } from "../support/inline.js";
import { Problem } from "../../src/formulas/problem.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { fixedValue } from "../../src/scenario/constant.js";
import { initialFormulas } from "../../src/scenario/initial-formulas.js";
import { runScenarioOf } from "../../src/scenario/run-scenario.js";
import { valueWithUnit } from "../../src/scenario/units/convert.js";
import { unitWarnings } from "../../src/scenario/units/warnings.js";

const PLASMA = { electronTemperature: 3, density: 1e16, ionMass: 40, length: 0.05 };
// The scales, from SI afresh.
const E = 1.602176634e-19;
const MASS = 40 * 1.66053906892e-27;
const SPEED = Math.sqrt((3 * E) / MASS);
const TIME = 0.05 / SPEED;

const BOX = {
  plasma: PLASMA,
  endTime: 1,
  domain: { length: 1, cells: 16 },
  ions: [{ density: 1 }],
};
const parse = (changes) => parseScenario({ ...BOX, ...changes });
const wall = (keys) => ({
  boundaries: { xMin: { kind: "mirror" }, xMax: { kind: "wall", ...keys } },
});

function assertTwins(actual, expected, place = "") {
  if (typeof expected === "number") {
    const close = Math.abs(actual - expected) <= 1e-12 * Math.abs(expected);
    assert.ok(close, `${place} is ${actual}, not ${expected}`);
  } else if (typeof expected === "object") {
    assert.equal(Object.keys(actual), Object.keys(expected), place);
    for (const key of Object.keys(expected))
      assertTwins(actual[key], expected[key], `${place}.${key}`);
  } else assert.is(actual, expected, place);
}

test("each unit has its value", () => {
  const cases = {
    length: [["5 cm", "50mm", "5e4 µm", "5e4 μm", "5e8 Å", "5*10^-2 m"], 1],
    time: [["20 us", "2e4 ns", "0.02ms", "1/50 kHz", "1/(5e4/s)"], 20e-6 / TIME],
    frequency: [["2 MHz", "2e6 s^-1", "2e6/s", "2e6 rad/s", "2 us⁻¹"], 2e6 * TIME],
    velocity: [["3 km/s", "3000 m s^-1", "0.3 cm/us", "3 mm/1 us", "300 V/m/0.1 T"], 3000 / SPEED],
    density: [["2e16 m^-3", "2e10 cm^-3", "2e16/m^3", "2×10¹⁶ m⁻³", "2e16 m^(-3)", "2e10 /cm3"], 2],
    rate: [
      ["1e21 m^-3 s^-1", "1e15 cm^-3/s", "1e21/m^3/s", "1e-11 m^3/s*(1e16 m^-3)^2"],
      1e5 * TIME,
    ],
    temperature: [["6 eV", "0.006 keV", `${(6 * E) / 1.380649e-23} K`], 2],
    potential: [["-30 V", "-0.03 kV", "−6 V/cm * 5 cm"], -10],
    magneticField: [
      ["0.1 T", "1000 G", "1 kG", "100 mT", "0.2 T*sin(30 deg)"],
      (0.1 * E * TIME) / MASS,
    ],
    pressure: [["101325 Pa", "760 Torr", "760e3 mTorr", "1013.25 mbar"], 101325 / (1e16 * 3 * E)],
    area: [["5e-19 m^2", "5e-15 cm²", "50 Å^2", "5e-19 m2"], 5e-19 * 1e16 * 0.05],
    mass: [["4 u", "4 amu", `${MASS / 10} kg`], 0.1],
    capacitance: [["2 pF/cm^2", "2e-8 F/m^2", "100 pF / 50 cm^2"], (2e-8 * 3) / (E * 1e16 * 0.05)],
  };
  for (const [kind, [texts, expected]] of Object.entries(cases)) {
    for (const text of texts) assertTwins(valueWithUnit("key", text, kind, PLASMA), expected, text);
  }
  assertTwins(valueWithUnit("key", "sqrt(3 eV/40 u)", "velocity", PLASMA), 1);
});

test("a prefix changes no bit", () => {
  const property = fc.property(fc.integer({ min: 1, max: 999_999 }), (n) => {
    const times = [`${n} ns`, `${n / 1e3} us`, `${n / 1e6} ms`, `${n}e-9 s`];
    assert.is(new Set(times.map((text) => valueWithUnit("key", text, "time", PLASMA))).size, 1);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

/** `u` picks the value with its unit, or the dimensionless one. */
const discharge = (u) => ({
  plasma: {
    electronTemperature: u("3 eV", 3),
    density: u("1e10 cm^-3", 1e16),
    ionMass: u("40 u", 40),
    length: u("5 cm", 0.05),
  },
  endTime: u("20 us", 20e-6 / TIME),
  domain: { length: u("10 cm", 2), cells: 16 },
  constants: { bias: u("-90 V", -30), half: "bias/2" },
  uncertain: {
    Te: {
      distribution: "normal",
      mean: u("3 eV", 1),
      std: u("0.3 eV", 0.1),
      min: u("1.5 eV", 0.5),
    },
    f: { distribution: "gaussianField", std: 0.1, correlationLength: u("1 cm", 0.2) },
  },
  magneticField: [u("0.1 T", (0.1 * E * TIME) / MASS), 0, 0],
  electrons: { temperature: "Te" },
  species: { ions: { mass: u("20 u", 0.5) } },
  ions: [
    {
      density: u("2e16 m^-3", 2),
      temperature: u("0.03 eV", 0.01),
      velocity: u("1 km/s", 1e3 / SPEED),
    },
  ],
  boundaries: {
    xMin: {
      kind: "open",
      potential: u("3 V", 1),
      inflow: [{ density: u("1e16 m^-3", 1), velocity: u("3 km/s", 3e3 / SPEED) }],
    },
    xMax: { kind: "wall", potential: "half", capacitance: u("1 nF/m^2", 3e-9 / (E * 1e16 * 0.05)) },
  },
  sources: [{ rate: u("1e20 m^-3/s", 1e4 * TIME) }],
  gas: {
    mass: u("4 u", 0.1),
    temperature: u("300 K", (100 * 1.380649e-23) / E),
    pressure: u("1 Pa", 1 / (3e16 * E)),
  },
  collisions: [
    { kind: "exchange", frequency: u("1 MHz", 1e6 * TIME) },
    { kind: "exchange", meanFreePath: u("5 mm", 0.1) },
    { kind: "elastic", crossSection: u("4e-19 m^2", 2e-4) },
  ],
  solver: { timeStep: u("10 ns", 1e-8 / TIME) },
  output: {
    times: [u("10 us", 1e-5 / TIME)],
    average: { from: u("15 us", 15e-6 / TIME) },
    distribution: { energyRange: [0, u("150 eV", 50)] },
    phaseSpace: {
      velocityRange: [0, u("9 km/s", 9e3 / SPEED)],
      kernelWidth: u("1 km/s", 1e3 / SPEED),
    },
  },
  quantities: {
    tip: {
      field: "potential",
      at: u("1 cm", 0.2),
      time: u("0.01 ms", 1e-5 / TIME),
      threshold: u("6 V", 2),
    },
  },
  uq: { tolerance: u("1e14 m^-3", 0.01), lowFidelity: { timeStep: u("40 ns", 4e-8 / TIME) } },
});

test("every key in units equals its dimensionless twin, and parses again to itself", () => {
  const written = discharge((text) => text);
  const scenario = parseScenario(written);
  const { displayUnits, ...rest } = scenario;
  assertTwins(rest, parseScenario(discharge((_, number) => number)));
  assert.equal(displayUnits, { bias: "V", half: "V", Te: "eV" });
  assert.equal(
    written,
    discharge((text) => text),
  );
  assert.equal(parseScenario(JSON.parse(JSON.stringify(scenario))), scenario);
  const part = runScenarioOf(scenario);
  assert.equal(runScenarioOf(parseScenario(part)), part);
});

test("a run in units equals its twin", async () => {
  const wave = (ions, endTime) => simulate({ ...BOX, endTime, ions: [ions] });
  const inUnits = await wave(
    { density: "1e16 m^-3 + 2e15 m^-3*cos(2*pi*x/5 cm)", velocity: "if(x < 25 mm, 100 m/s, 0)" },
    "5 us",
  );
  const twin = await wave(
    { density: "1 + 0.2*cos(2*pi*x)", velocity: `if(x < 0.5, ${100 / SPEED}, 0)` },
    5e-6 / TIME,
  );
  for (const [name, [row]] of Object.entries(twin.fields)) {
    assert.ok(
      row.every((value, j) => Math.abs(inUnits.fields[name][0][j] - value) < 1e-12),
      name,
    );
  }
});

test("so does a driven sheath with a gas and a magnetic field", async () => {
  const sheath = (u) => ({
    ...BOX,
    endTime: u("10 us", 1e-5 / TIME),
    magneticField: [u("0.1 T", (0.1 * E * TIME) / MASS), u("500 G", (0.05 * E * TIME) / MASS), 0],
    ions: [{ density: 1, velocity: u("3 km/s", 3e3 / SPEED) }],
    ...wall({
      potential: u("-30 V + 6 V*sin(2*pi*0.2 MHz*t)", `-10 + 2*sin(2*pi*${2e5 * TIME}*t)`),
    }),
    sources: [{ rate: u("1e20 m^-3/s", 1e4 * TIME) }],
    gas: { density: u("1e19 m^-3", 1e3) },
    collisions: [{ kind: "exchange", crossSection: u("4e-19 m^2", 2e-4) }],
    solver: { particles: 512 },
  });
  const [inUnits, twin] = await Promise.all(
    [(text) => text, (_, number) => number].map((u) => simulate(sheath(u), { threads: 1 })),
  );
  for (const name of ["ionFlux", "potential", "meanEnergy", "energySpread", "meanAngle"]) {
    assertTwins(inUnits.walls.xMax[name], twin.walls.xMax[name], name);
  }
});

test("formulas of time and of parameters take units", () => {
  const drive = "-100 V + 50 V*sin(2*pi*13.56 MHz*t)";
  const { boundaries } = parse(wall({ potential: drive }));
  const frozen = parse({ constants: { t: 1e-8 / TIME }, boundaries });
  const { expression } = initialFormulas(frozen).boundaries.xMax.potential;
  assertTwins(fixedValue(expression), (-100 + 50 * Math.sin(2 * Math.PI * 0.1356)) / 3);

  const uncertain = { T: { distribution: "uniform", min: 1, max: 9 } };
  const problem = Problem.of(parse({ uncertain, ions: [{ density: 1, temperature: "T * 1 eV" }] }));
  const [temperature] = Workspace.borrow(
    (workspace) => problem.populations(workspace, { T: 6 })[0].profiles.onGrid().temperature,
  );
  assertTwins(temperature, 2);
});

test("a name that is spelt like a unit keeps its meaning", () => {
  const constants = { s: 4, m: 2, T: 3, K: 5 };
  for (const plasma of [{}, { plasma: undefined, epsilon: 1 }]) {
    assert.is(parse({ ...plasma, constants, endTime: "8/s + 2*m + 3/T + 1e1/K" }).endTime, 9);
  }
  assertTwins(parse({ constants, endTime: "2 us*m" }).endTime, 4e-6 / TIME);
});

const REFUSALS = [
  [{ endTime: "5 cm" }, /^endTime is "5 cm": that is a length. Give a time, such as "20 us"/],
  [{ endTime: "20 usec" }, /^endTime is "20 usec": "usec" is not a known unit. Give a time/],
  [{ endTime: "20 us", plasma: undefined, epsilon: 1 }, /^endTime .* unit us needs a \[plasma\]/],
  [{ endTime: "-20 us" }, /^endTime is "-20 us" \(-1.07\d* in the model's units\): use a positive/],
  [{ endTime: "20*us" }, /A unit follows its number, as in 1 us/],
  [{ ions: [{ density: 1, temperature: "20 °C" }] }, /"°C" is not a known unit/],
  [{ domain: { length: 1, cells: 8, magneticField: [0, 0, 1] } }, /above the first \[table\]/],
  [{ endTime: "1 us + 1 mm" }, /^endTime .* adds or compares a time and a length/],
  [{ endTime: "1e999 s" }, /^endTime .* too large/],
  [{ solver: { timeStep: "-1 ns" } }, /^solver.timeStep is "-1 ns" .* above 0/],
  [{ solver: { timeStep: "1 MHz" } }, /^solver.timeStep .* that is a frequency/],
  [{ plasma: { ...PLASMA, length: "3 eV" } }, /^plasma.length .* a temperature or an energy/],
  [{ plasma: { ...PLASMA, density: "-1 m^-3" } }, /^plasma.density is "-1 m\^-3"/],
  [{ species: { ions: { charge: "2 V" } } }, /^species.ions.charge .* without a unit/],
  [wall({ potential: "5 eV" }), /^boundaries.xMax.potential .* Give a potential/],
  [wall({ potential: "5 V*sin(t*2 us)" }), /argument of sin must be a pure number/],
  [wall({ potential: "if(t < 2 cm, 0, 5 V)" }), /compares a time and a length/],
  [wall({ capacitance: "100 pF" }), /that is a capacitance. Give a capacitance per area/],
  [{ ions: [{ density: "exp(-x^2/1 cm^2)" }] }, /the square of 2 cm is \(2 cm\)\^2/],
  [{ ions: [{ density: "1 m^-3*lenght" }] }, /is "1 m\^-3\*lenght": "lenght" is not known [^_]*$/],
  [{ constants: { L: "5 cm" }, endTime: "2*L" }, /^endTime is "2\*L": that is a length/],
  [
    { uncertain: { a: { distribution: "uniform", min: "1 eV", max: "2 V" } } },
    /^uncertain.a.max .* Give all of one kind/,
  ],
  [
    {
      uncertain: { a: { distribution: "uniform", min: "1 V", max: "2 V" } },
      electrons: { temperature: "a" },
    },
    /^electrons.temperature is "a": that is a potential/,
  ],
  [{ quantities: { q: { field: "density", at: 0, threshold: "1 V" } } }, /threshold .* a density/],
];

test("a unit of the wrong kind, unknown or without a plasma is refused by name", () => {
  for (const [changes, pattern] of REFUSALS) {
    let error;
    try {
      parse(changes);
    } catch (caught) {
      error = caught;
    }
    assert.instance(error, InputError, JSON.stringify(changes));
    assert.match(error.message, pattern, error.message);
  }
});

test("a gas that was meant in SI, and has no units, draws a warning", () => {
  const codes = (gas, crossSection) =>
    unitWarnings(parse({ gas, collisions: [{ kind: "elastic", crossSection }] })).map(
      ({ message }) => message.match(/\S+(?= comes to)/g),
    );
  assert.equal(codes({ density: "1e20 m^-3", temperature: "300 K" }, "5e-19 m^2"), []);
  assert.equal(codes({ density: 1e20, temperature: 300 }, 5e-19), [
    ["gas.temperature", "gas.density", "collisions[0].crossSection"],
  ]);
});

test.run();

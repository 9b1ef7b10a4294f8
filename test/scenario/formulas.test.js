import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { InputError, parseScenario } from "../../src/index.js";
import { FUNCTIONS } from "../../src/scenario/formula.js";
import { Problem } from "../../src/formulas/problem.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { below, rejection } from "../support/bounds.js";

const CELLS = 37;
const X = Array.from({ length: CELLS }, (_, j) => (j + 0.5) * (1 / CELLS));

function scenarioWith(velocity, rest) {
  return parseScenario({
    epsilon: 1,
    endTime: 1,
    domain: { length: 1, cells: CELLS },
    ions: [{ density: 1, velocity }],
    ...rest,
  });
}

function evaluate(formula, rest = {}, parameters = {}) {
  const problem = Problem.of(scenarioWith(formula, rest));
  return Workspace.borrow(
    (workspace) => problem.populations(workspace, parameters)[0].profiles.onGrid().velocity[0],
  );
}

function agrees(formula, expected, rest, parameters) {
  evaluate(formula, rest, parameters).forEach((value, j) => {
    const wanted = expected(X[j]);
    below(Math.abs(value - wanted), 4e-15 * Math.max(1, Math.abs(wanted)), formula);
  });
}

test("operators bind as in mathematics", () => {
  const cases = {
    "-x^2": (x) => -(x ** 2),
    "(-x)^2": (x) => x ** 2,
    "-(x)^2": (x) => -(x ** 2),
    "2^3^2": () => 512,
    "2**-x^2": (x) => 2 ** -(x ** 2),
    "--x^3 - -2^2": (x) => x ** 3 + 4,
    "1 - x - 2/x/4*3": (x) => 1 - x - 1.5 / x,
    "+1.5e-1 + .5 + 2. + 1E2": () => 102.65,
    "2·π×x − x²\u00a0+ 1": (x) => 2 * Math.PI * x - x * x + 1,
  };
  for (const [formula, expected] of Object.entries(cases)) agrees(formula, expected);
});

test("every function agrees with its definition", () => {
  const unusual = {
    sech: (x) => 1 / Math.cosh(x),
    ln: Math.log,
    step: (x) => Number(x >= 0),
    mod: (a, b) => ((a % b) + b) % b,
  };
  // These three have no counterpart in Math, and formula-language.test.js tests them.
  for (const name of FUNCTIONS.filter((one) => !["if", "erf", "erfc"].includes(one))) {
    const reference = unusual[name] ?? Math[name];
    const shift = ["log", "ln", "log10", "sqrt", "pow"].includes(name) ? 0 : 0.4;
    if (["pow", "mod", "atan2", "hypot", "min", "max"].includes(name)) {
      agrees(`${name}(x - ${shift}, 0.3)`, (x) => reference(x - shift, 0.3));
    } else {
      agrees(`${name}(x - ${shift})`, (x) => reference(x - shift));
    }
  }
  agrees("step(0) + max(0, x, 0.5) + exp(-1000*x - 800)", (x) => 1 + Math.max(x, 0.5));
});

test("sin, cos and exp are accurate for small and huge arguments", () => {
  const property = fc.property(
    fc.double({ min: -1, max: 1, noNaN: true }),
    fc.integer({ min: 0, max: 9 }),
    (size, decade) => {
      const k = size * 10 ** decade;
      agrees(`sin(${k}*x)`, (x) => Math.sin(k * x));
      agrees(`cos(${k}*x)`, (x) => Math.cos(k * x));
      agrees(`exp(${50 * size}*x)`, (x) => Math.exp(50 * size * x));
    },
  );
  fc.assert(property, { seed: 4, numRuns: 100 });
});

test("profiles interpolate periodically, by name or as functions", () => {
  const rest = { profiles: { probe: { x: [0.125, 0.375, 0.625, 0.875], value: [0, 1, 2, 1] } } };
  const triangle = (x) => 2 - 4 * Math.abs(((x + 1.875) % 1) - 0.5);
  agrees("probe", triangle, rest);
  agrees("probe(x - 0.75)", (x) => triangle(x - 0.75), rest);
});

test("a random field is the sum of its modes", () => {
  const rest = {
    uncertain: { ripple: { distribution: "gaussianField", std: 0.3, correlationLength: 0.15 } },
  };
  const { modes, amplitudes } = Problem.of(scenarioWith("ripple", rest)).fields.get("ripple");
  const ripple = modes.map((_, term) => Math.sin(term + 1));
  const wave = (m, x) => (m < 0 ? Math.sin(-2 * Math.PI * m * x) : Math.cos(2 * Math.PI * m * x));
  agrees(
    "ripple",
    (x) => modes.reduce((sum, [m], term) => sum + amplitudes[term] * ripple[term] * wave(m, x), 0),
    rest,
    { ripple },
  );
});

test("a bad formula is refused with its key and the cause", async () => {
  const cases = [
    ["1 + ", /does not parse/],
    ["sin(x", /does not parse/],
    ["()", /does not parse/],
    ["", /one expression/],
    ["2x", /operator is missing/],
    ["sin(2πx)", /operator is missing/],
    ["max(1 x)", /operator is missing/],
    ["(1)(2)", /operator is missing/],
    ["0,5", /decimal point/],
    ["(0,5)", /decimal point/],
    ["x > 1 ? 1 : 0", /use if/],
    ["y", /"y" is not known/],
    ["sine(x)", /Did you mean "sin"/],
    ["sin(x, 1)", /one argument/],
    ["x(1)", /not a function/],
    ["1e999", /not a finite/],
    ["constructor", /not known/],
    ["process.exit(1)", /one expression/],
    ["'1'", /one expression/],
    [`${"(".repeat(9000)}x${")".repeat(9000)}`, /nested too deeply/],
    [Array(2000).fill("x").join("+"), /operations deep/],
    ["x".repeat(30_000), /at most 20000/],
  ];
  for (const [formula, cause] of cases) {
    const error = await rejection(() => scenarioWith(formula));
    assert.instance(error, InputError);
    assert.is(error.key, "ions[0].velocity");
    assert.match(error.message, cause);
  }
});

test.run();

import { test } from "uvu";
import * as assert from "uvu/assert";
import { simulate } from "../support/inline.js";
import { rejection } from "../support/bounds.js";
import { largestDifference } from "../support/volume.js";

function wave(cells, epsilon, solver) {
  const phase = `2*pi*(${["x", "y", "z"].slice(0, cells.length).join(" + ")})`;
  return {
    epsilon,
    endTime: 0.15,
    domain: { length: cells.map(() => 1), cells },
    ions: [
      { density: `1 + 0.3*sin(${phase})`, velocity: cells.map(() => `2 + 0.1*cos(${phase})`) },
    ],
    solver,
    output: { history: 2 },
  };
}

test("single precision agrees with double on a smooth wave, and keeps the mass", async () => {
  for (const [cells, epsilon, shape] of [
    [[48, 37], 1, "quadratic"],
    [[48, 37], 0.05, "linear"],
    [[48, 37], 0, "quadratic"],
    [[16, 15, 18], 0.05, "quadratic"],
    [[16, 15, 18], 1e-4, "linear"],
  ]) {
    const double = await simulate(wave(cells, epsilon, { shape }));
    const single = await simulate(wave(cells, epsilon, { shape, precision: "single" }));
    for (const name of ["density", "potential", "velocityX"]) {
      const error = largestDifference(single.fields[name][0], double.fields[name][0]);
      assert.ok(
        error > 0 && error < 1e-4,
        `${name} on ${cells.join("×")}, ε = ${Number(epsilon)}: ${error}`,
      );
    }
    assert.ok(single.history.conserved.mass.every((mass) => Math.abs(mass - 1) < 1e-6));
  }
});

test("single precision is refused on an axis too long for its positions", async () => {
  const { key, message } = await rejection(simulate(wave([70_000, 4], 1, { precision: "single" })));
  assert.is(key, "solver.precision");
  assert.match(message, "65536 cells along an axis");
});

test("single precision is right to 1% of a small wave, or warns", async () => {
  const warned = [];
  for (const { cells, amplitude, timeStep } of [
    { cells: [16, 4], amplitude: 1e-3, timeStep: 1e-4 },
    { cells: [16, 4], amplitude: 1e-3, timeStep: 1e-3 },
    { cells: [256, 4], amplitude: 1e-3 },
    { cells: [4096], amplitude: 1e-3 },
    { cells: [4096], amplitude: 0.1 },
  ]) {
    const [double, single] = await Promise.all(
      ["double", "single"].map((precision) =>
        simulate({
          epsilon: 0.01,
          endTime: 0.2,
          domain: { cells, length: cells.map((count) => count / cells[0]) },
          ions: [{ density: `1 + ${amplitude}*cos(2*pi*x)` }],
          solver: { precision, timeStep, particles: 4 * cells.reduce((a, b) => a * b) },
        }),
      ),
    );
    const error = largestDifference(single.fields.density[0], double.fields.density[0]);
    warned.push(single.warnings.some(({ code }) => code === "single-precision"));
    assert.ok(warned.at(-1) || error < 0.01 * amplitude, `${cells.join("×")}: ${error}`);
  }
  assert.equal(warned, [true, false, false, true, false]);
});

test.run();

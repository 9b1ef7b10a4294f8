import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { simulate } from "../support/inline.js";
import { gridOf } from "../../src/grid/grid.js";
import { diagonalError, diagonalWave, lineDensity } from "../support/diagonal-wave.js";
import { example } from "../support/examples.js";
import { cellAt, largest, largestDifference, placeOf } from "../support/volume.js";

const drift = (series) => largest(series.map((value) => value / series[0] - 1));

const PLANE = {
  grids: [
    [40, 60],
    [80, 120],
  ],
  smoothing: 2,
  bound: 5e-3,
};
// With one pass of the filter, 3D grids that are small enough for a test show the order.
const SPACE = {
  grids: [
    [28, 28, 32],
    [56, 56, 64],
  ],
  smoothing: 1,
  bound: 1e-2,
};

// scripts/volume-accuracy.js runs 3D for every ε.
for (const { epsilon, grids, smoothing, bound } of [
  ...[0.1, 1e-4, 0].map((epsilon) => ({ ...PLANE, epsilon })),
  { ...SPACE, epsilon: 1e-4 },
]) {
  test(`a diagonal wave converges at second order in ${grids[0].length}D, ε = ${epsilon}`, async () => {
    const line = await lineDensity(epsilon);
    const errors = [];
    for (const cells of grids) {
      const wave = diagonalWave(epsilon, cells, { smoothing, timeStep: 0.8 / cells[0] });
      errors.push(diagonalError(await simulate(wave), line));
    }
    const order = Math.log2(errors[0] / errors[1]);
    assert.ok(order > 1.8 && errors[1] < bound, `order ${order}, error ${errors[1]}`);
  });
}

/** A lopsided flow in which the axes play the given roles. */
function lopsided(roles, epsilon, shape) {
  const [a, b, c = 0] = [0, 1, 2].slice(0, roles.length).map((role) => "xyz"[roles.indexOf(role)]);
  const arrange = (values) => roles.map((role) => values[role]);
  return {
    epsilon,
    endTime: 0.2,
    domain: { length: arrange([1, 2, 0.5]), cells: arrange([13, 18, 7]) },
    ions: [
      {
        density: `1 + 0.3*sin(2*pi*${a}) * cos(pi*${b} + 1) + 0.1*sin(4*pi*${c})`,
        velocity: arrange([`0.2*sin(pi*${b})`, `0.1 + 0.1*cos(2*pi*${a})`, `0.1*sin(2*pi*${a})`]),
      },
    ],
    solver: { shape, timeStep: 0.025 },
  };
}

test("swapping axes swaps the result", async () => {
  for (const roles of [
    [1, 0],
    [2, 0, 1],
    [0, 2, 1],
  ]) {
    for (const [epsilon, shape] of [
      [0.5, "quadratic"],
      [0, "linear"],
      [0.1, "nearest"],
    ]) {
      const plain = await simulate(
        lopsided(
          roles.toSorted((a, b) => a - b),
          epsilon,
          shape,
        ),
      );
      const swapped = await simulate(lopsided(roles, epsilon, shape));
      const [from, to] = [plain, swapped].map((run) => gridOf(run.scenario.domain));
      const pairs = ["density", "potential", "temperature"].map((name) => [name, name]);
      roles.forEach((role, axis) =>
        pairs.push([`velocity${"XYZ"[role]}`, `velocity${"XYZ"[axis]}`]),
      );
      for (const [name, swappedName] of pairs) {
        const moved = plain.fields[name][0].map((_, cell) => {
          const place = placeOf(from, cell);
          return swapped.fields[swappedName][0][
            cellAt(
              to,
              roles.map((role) => place[role]),
            )
          ];
        });
        const difference = largestDifference(moved, plain.fields[name][0]);
        assert.ok(difference < 1e-12, `${name} differs by ${difference}`);
      }
    }
  }
});

test("the examples keep their mass to round-off and their energy to 1%", async () => {
  for (const name of ["blob-2d", "random-field-2d", "expansion-3d"]) {
    const { history, warnings } = await simulate(example(name));
    const { mass, energy, kineticEnergy } = history.conserved;
    assert.equal(warnings, []);
    assert.ok(drift(mass) < 1e-12, `${name}: mass ${drift(mass)}`);
    // Against the energy that has changed form, which is far less than the total.
    const error = (drift(energy) * energy[0]) / (kineticEnergy.at(-1) - kineticEnergy[0]);
    assert.ok(error > 0 && error < 0.01, `${name}: energy ${error}`);
  }
});

test("a uniform plasma stays uniform", async () => {
  for (const epsilon of [0, 1, 1000]) {
    const domain = { length: [1, 3, 2], cells: [5, 4, 7] };
    const run = await simulate({
      epsilon,
      endTime: 2,
      domain,
      ions: [{ density: 2, velocity: [3, 0, -1] }],
    });
    assert.ok(largest(run.fields.density[0].map((n) => n - 2)) < 1e-12);
    assert.ok(largest(run.fields.potential[0].map((phi) => phi - Math.LN2)) < 1e-12);
  }
});

test("a disc expands into a vacuum at any ε, and stays symmetric", async () => {
  for (const epsilon of [1, 0.01, 1e-6, 0]) {
    const run = await simulate({
      epsilon,
      endTime: 0.03,
      domain: { length: [1, 1], cells: [47, 47] },
      ions: [{ density: "step(0.04 - (x - 0.5)^2 - (y - 0.5)^2)" }],
    });
    const [density] = run.fields.density;
    assert.ok(density.every((n) => n >= 0));
    assert.ok(largestDifference(density, density.toReversed()) < 1e-6);
    assert.ok(run.conserved.kineticEnergy[0] > 0);
    assert.is(
      run.warnings.some(({ code }) => code === "density-floor"),
      epsilon === 0,
    );
  }
});

test("the field is found even when lone ions jump into empty cells", async () => {
  const settings = fc.record({
    shape: fc.constantFrom("nearest", "linear"),
    cfl: fc.constantFrom(1, 5),
    seed: fc.integer({ min: 1, max: 1000 }),
  });
  const property = fc.asyncProperty(
    fc.constantFrom(0, 1e-9, 1e-4),
    settings,
    async (epsilon, solver) => {
      const run = await simulate({
        epsilon,
        endTime: 0.2,
        domain: { length: [1, 1, 1], cells: [9, 8, 7] },
        ions: [{ density: "step(0.08 - (x - 0.5)^2 - (y - 0.5)^2 - (z - 0.5)^2)" }],
        solver: { ...solver, loading: "random", particles: 504, smoothing: 0 },
      });
      assert.ok(drift(run.history.conserved.mass) < 1e-12);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 12 });
});

test("output times change no bit of a run whose ions are sorted on the way", async () => {
  const ending = async (times) => {
    const run = await simulate({
      epsilon: 0.05,
      endTime: 0.4,
      domain: { length: [1, 1], cells: [150, 140] },
      ions: [{ density: "1 + 0.2*sin(2*pi*x)", temperature: 1 }],
      solver: { loading: "random", particles: 4 * 21000, timeStep: 0.01 },
      output: { times },
    });
    return run.fields.density.at(-1);
  };
  assert.equal(await ending([0.4]), await ending([0.13, 0.16, 0.4]));
});

test.run();

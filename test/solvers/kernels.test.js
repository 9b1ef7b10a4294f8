import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { gridOf } from "../../src/grid/grid.js";
import { FieldSolver } from "../../src/fields/field-solver.js";
import { LineStore } from "../../src/particles/line-store.js";
import { Tridiagonal } from "../../src/fields/tridiagonal.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { below } from "../support/bounds.js";
import { distance, rms } from "../support/waves.js";

const between = (min, max) => fc.double({ min, max, noNaN: true });

function solveDense(matrix, right) {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  for (const [i, pivot] of rows.entries()) {
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[i] / pivot[i];
      pivot.forEach((value, j) => (row[j] -= factor * value));
    }
  }
  return rows.map((row, i) => row.at(-1) / row[i]);
}

test("the periodic tridiagonal solve equals a dense one, down to four cells", () => {
  const cell = fc.record({
    density: between(0, 5),
    diagonal: between(0.01, 5),
    right: between(-1, 1),
  });
  const property = fc.property(
    fc.array(cell, { minLength: 4, maxLength: 20 }),
    between(0, 10),
    (cells, base) => {
      const size = cells.length;
      const matrix = cells.map(({ diagonal }, i) => cells.map((_, j) => (i === j ? diagonal : 0)));
      cells.forEach(({ density }, i) => {
        const next = (i + 1) % size;
        const link = base + (0.7 * (density + cells[next].density)) / 2;
        matrix[i][i] += link;
        matrix[next][next] += link;
        matrix[i][next] -= link;
        matrix[next][i] -= link;
      });
      Workspace.borrow((workspace) => {
        const column = (key) => workspace.store(cells.map((one) => one[key]));
        const solver = new Tridiagonal(workspace, gridOf({ length: size, cells: size }));
        const out = workspace.doubles(size);
        solver.setConductance(base, 0.7, column("density"));
        solver.solve(out, column("diagonal"), column("right"));
        const expected = solveDense(
          matrix,
          cells.map(({ right }) => right),
        );
        below(distance(workspace.read(out, size), expected), 1e-10, "difference");
      });
    },
  );
  fc.assert(property, { seed: 2, numRuns: 200 });
});

test("Newton meets its tolerance at any ε, on a fine grid and from a poor guess", () => {
  const grid = gridOf({ length: 1, cells: 20_000 });
  const exact = Float64Array.from(
    { length: grid.size },
    (_, j) => 2 * Math.sin((2 * Math.PI * j) / grid.size),
  );
  const curvature = (2 * grid.size * Math.sin(Math.PI / grid.size)) ** 2;
  for (const epsilon of [0, 1e-6, 0.01, 1, 100]) {
    Workspace.borrow((workspace) => {
      const source = workspace.store(
        exact.map((phi) => epsilon ** 2 * curvature * phi + Math.exp(phi)),
      );
      const potential = workspace.store(exact.map(() => -15));
      const field = new FieldSolver(workspace, grid, new Tridiagonal(workspace, grid), {
        epsilon,
        meanDensity: 1,
      });
      field.solve(potential, source, 0, source);
      below(distance(workspace.read(potential, grid.size), exact), 1e-8, `error at ε = ${epsilon}`);
    });
  }
});

const SHAPES = {
  nearest: (d) => (d < 0.5 ? 1 : 0),
  linear: (d) => Math.max(0, 1 - d),
  quadratic: (d) => (d < 0.5 ? 0.75 - d * d : 0.5 * Math.max(0, 1.5 - d) ** 2),
};

/** Takes one step in no field, and returns where the particles end and what they deposit. */
function fly(particles, cells, shape, single) {
  return Workspace.borrow((workspace) => {
    const store = new LineStore(
      workspace,
      gridOf({ length: cells, cells }),
      shape,
      particles.length,
      single,
    );
    const column = (index) => workspace.store(particles.map((particle) => particle[index]));
    const [density, current, stress, potential] = [0, 1, 2, 3].map(() => workspace.doubles(cells));
    store.append({
      count: particles.length,
      position: [column(0)],
      velocity: [column(1)],
      weight: column(2),
    });
    store.advanceWithMoments(potential, 1, { density, current: [current], stress: [stress] });
    const moments = [density, current, stress].map((address) => workspace.read(address, cells));
    return { position: store.read({ lag: 0, shift: [0] }).position[0], moments };
  });
}

function gap(a, b, period) {
  const apart = Math.abs(a - b) % period;
  return Math.min(apart, period - apart);
}

test("particles wrap at any speed, and deposit n, J and S by their shape", () => {
  // Multiples of 1/64, off the faces, are exact in both precisions.
  const speed = fc
    .oneof(fc.integer({ min: -40, max: 40 }), fc.integer({ min: -1e6, max: 1e6 }))
    .map((i) => i / 32);
  const particle = fc.tuple(
    fc.nat(127).map((i) => (i + 0.5) / 32),
    speed,
    fc.integer({ min: 1, max: 9 }),
  );
  const property = fc.property(
    fc.array(particle, { minLength: 1, maxLength: 30 }),
    fc.integer({ min: 4, max: 13 }),
    fc.constantFrom(...Object.keys(SHAPES)),
    fc.boolean(),
    (particles, cells, shape, single) => {
      const { position, moments } = fly(particles, cells, shape, single);
      particles.forEach(([x, v], i) => below(gap(position[i], x + v, cells), 1e-9, "position"));
      moments.forEach((moment, power) => {
        const expected = moment.map((_, j) =>
          particles.reduce(
            (sum, [x, v, w]) => sum + w * v ** power * SHAPES[shape](gap(x + v, j + 0.5, cells)),
            0,
          ),
        );
        const scale = rms(particles.map(([, v, w]) => w * v ** power));
        assert.ok(distance(moment, expected) <= (single ? 1e-5 : 1e-13) * scale);
      });
    },
  );
  fc.assert(property, { seed: 3, numRuns: 400 });
});

test("a particle a hair outside the box, or absurdly fast, still lands in a cell", () => {
  const particles = [
    [0, -1e-17, 1],
    [0.5, -1e-17, 1],
    [7 - 1e-15, 1e-15, 1],
    [3, 1e18, 1],
    [3, -1e18, 1],
  ];
  for (const shape of Object.keys(SHAPES)) {
    for (const single of [false, true]) {
      const { position, moments } = fly(particles, 7, shape, single);
      assert.ok(position.every((x) => x >= 0 && x < 7));
      below(Math.abs(moments[0].reduce((a, b) => a + b) - 5), 1e-6, "mass");
    }
  }
});

test("random streams have the right moments, repeat exactly, and are independent", () => {
  const count = 40_000;
  const draw = (...stream) =>
    Workspace.borrow((workspace) => {
      const out = workspace.doubles(count);
      workspace.kernels.selectStream(...stream);
      workspace.kernels.fillNormal(out, count);
      return workspace.read(out, count);
    });
  const mean = (values) => values.reduce((a, b) => a + b) / count;
  const first = draw(1, 0, 0);
  const sigma = 1 / Math.sqrt(count);
  assert.equal(draw(1, 0, 0), first);
  below(Math.abs(mean(first)), 4 * sigma, "mean");
  below(Math.abs(mean(first.map((z) => z ** 4)) - 3), 40 * sigma, "fourth moment");
  for (const stream of [
    [2, 0, 0],
    [1, 1, 0],
    [1, 0, 1],
    [0, 1, 0],
  ]) {
    below(Math.abs(mean(draw(...stream).map((z, i) => z * first[i]))), 4 * sigma, "correlation");
  }
});

test.run();

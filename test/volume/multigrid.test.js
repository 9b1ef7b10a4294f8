import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Multigrid } from "../../src/fields/multigrid.js";
import { Filter } from "../../src/grid/stencils.js";
import { Workspace } from "../../src/kernels/workspace.js";
import {
  box,
  cellAt,
  fieldOf,
  largest,
  largestDifference,
  placeOf,
  uniformStream,
} from "../support/volume.js";

/** Calls `visit(cell, neighbour, conductance)` for every face. */
function forEachFace({ grid, base, response, density }, visit) {
  for (let cell = 0; cell < grid.size; cell++) {
    const place = placeOf(grid, cell);
    grid.spacing.forEach((h, axis) => {
      const next = cellAt(grid, place.with(axis, place[axis] + 1));
      visit(cell, next, (base + (response * (density[cell] + density[next])) / 2) / h ** 2);
    });
  }
}

function multiply(problem, x) {
  const out = x.map((value, cell) => problem.diagonal[cell] * value);
  forEachFace(problem, (cell, next, conductance) => {
    out[cell] += conductance * (x[cell] - x[next]);
    out[next] -= conductance * (x[cell] - x[next]);
  });
  return out;
}

/** Gaussian elimination, which needs no pivoting on a positive definite matrix. */
function denseSolve(problem, source) {
  const { size } = problem.grid;
  const rows = Array.from(problem.diagonal, (value, i) => new Float64Array(size).with(i, value));
  forEachFace(problem, (i, j, conductance) => {
    rows[i][i] += conductance;
    rows[j][j] += conductance;
    rows[i][j] -= conductance;
    rows[j][i] -= conductance;
  });
  const x = source.slice();
  for (let k = 0; k < size; k++) {
    for (let i = k + 1; i < size; i++) {
      const factor = rows[i][k] / rows[k][k];
      for (let j = k; j < size; j++) rows[i][j] -= factor * rows[k][j];
      x[i] -= factor * x[k];
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let j = i + 1; j < size; j++) x[i] -= rows[i][j] * x[j];
    x[i] /= rows[i][i];
  }
  return x;
}

function solve({ grid, base, response, density, diagonal }, source, tolerance) {
  return Workspace.borrow((workspace) => {
    const solver = new Multigrid(workspace, grid);
    const out = workspace.store(source);
    solver.setConductance(base, response, workspace.store(density));
    const iterations = solver.solve(
      out,
      workspace.store(diagonal),
      workspace.store(source),
      tolerance,
    );
    return { iterations, solution: workspace.read(out, grid.size) };
  });
}

/** The equation of a step in which sound crosses half a cell. */
function stepProblem(grid, epsilon, densityAt) {
  const density = fieldOf(grid, densityAt);
  const response = Math.min(...grid.spacing) ** 2 / 16;
  return { grid, base: epsilon ** 2, response, density, diagonal: density };
}

const wave = (point) => 1 + 0.5 * Math.sin(2 * Math.PI * (point[0] + point.at(-1)));
const radius = (point) => Math.hypot(...point.map((x) => x - 0.5));

/** Recovers a known answer with long and short waves in it. */
function recover(problem, tolerance) {
  const random = uniformStream(1);
  const answer = fieldOf(problem.grid, (point) => wave(point) + 0.1 * random());
  const { iterations, solution } = solve(problem, multiply(problem, answer), tolerance);
  return { iterations, error: largestDifference(solution, answer) / largest(answer) };
}

const smallProblems = fc
  .record({
    cells: fc.oneof(
      fc.array(fc.integer({ min: 4, max: 13 }), { minLength: 2, maxLength: 2 }),
      fc.array(fc.integer({ min: 4, max: 6 }), { minLength: 3, maxLength: 3 }),
    ),
    epsilon: fc.constantFrom(0, 1e-4, 0.03, 0.2, 1, 10),
    response: fc.constantFrom(0, 1e-3, 0.1),
    seed: fc.nat(),
  })
  .map(({ cells, epsilon, response, seed }) => {
    const random = uniformStream(seed);
    const grid = box(
      cells,
      cells.map(() => 10 ** (2 * random() - 1)),
    );
    const density = fieldOf(grid, () => 10 ** (-4 * random()));
    const diagonal = fieldOf(grid, () => 10 ** (-4 * random()));
    const source = fieldOf(grid, () => random() - 0.5);
    return { grid, base: epsilon ** 2, response, density, diagonal, source };
  });

test("agrees with a dense solve on any small grid", () => {
  const property = fc.property(smallProblems, (problem) => {
    const exact = denseSolve(problem, problem.source);
    const { solution } = solve(problem, problem.source, 1e-11);
    assert.ok(largestDifference(solution, exact) <= 1e-7 * largest(exact));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("the residual is that of the plain stencil", () => {
  const property = fc.property(smallProblems, (problem) => {
    const { grid, density, diagonal, source: potential } = problem;
    const flux = multiply({ ...problem, diagonal: new Float64Array(grid.size) }, potential);
    const expected = density.map((value, cell) => value - diagonal[cell] - flux[cell]);
    Workspace.borrow((workspace) => {
      const solver = new Multigrid(workspace, grid);
      const [out, ...inputs] = [density, density, diagonal, potential].map((field) =>
        workspace.store(field),
      );
      solver.setConductance(problem.base, problem.response, inputs[0]);
      solver.residual(out, ...inputs);
      const error = largestDifference(workspace.read(out, grid.size), expected);
      assert.ok(error <= 1e-13 * largest(expected));
    });
  });
  fc.assert(property, { seed: 2, numRuns: 50 });
});

test("the filter is (¼, ½, ¼) along each axis in turn", () => {
  const property = fc.property(smallProblems, ({ grid, source }) => {
    const expected = grid.cells.reduce(
      (values, _, axis) =>
        values.map((own, cell) => {
          const place = placeOf(grid, cell);
          const beside = (step) => values[cellAt(grid, place.with(axis, place[axis] + step))];
          return (beside(-1) + 2 * own + beside(1)) / 4;
        }),
      source,
    );
    Workspace.borrow((workspace) => {
      const out = workspace.doubles(grid.size);
      new Filter(workspace, grid, 1).apply(out, workspace.store(source));
      assert.ok(largestDifference(workspace.read(out, grid.size), expected) < 1e-15);
    });
  });
  fc.assert(property, { seed: 3, numRuns: 30 });
});

test("a zero residual gives zero at once, and NaN is not hidden", () => {
  const problem = stepProblem(box([9, 7]), 1, wave);
  const zero = new Float64Array(63);
  assert.equal(solve(problem, zero, 1e-8), { iterations: 0, solution: zero });
  assert.ok(solve(problem, zero.with(5, NaN), 1e-8).solution.some(Number.isNaN));
});

test("the iteration count grows by less than half from 64² to 512² cells", () => {
  for (const epsilon of [1, 0.1, 0.01, 1e-3, 1e-4, 0]) {
    const [coarse, fine] = [64, 512].map((n) =>
      recover(stepProblem(box([n, n]), epsilon, wave), 1e-8),
    );
    assert.ok(fine.error < 1e-7 && coarse.error < 1e-7, `ε = ${epsilon}: error ${fine.error}`);
    assert.ok(
      fine.iterations < 1.5 * coarse.iterations,
      `ε = ${epsilon}: ${coarse.iterations} to ${fine.iterations}`,
    );
  }
});

test("prime counts, flat cells and thin boxes take few iterations", () => {
  const grids = [
    box([257, 131]),
    box([129, 129], [1, 1000]),
    box([64, 64], [1.4, 1]),
    box([4, 1021]),
    box([1021, 5], [200, 1]),
    box([31, 37, 29]),
    box([33, 32, 17], [1, 30, 0.02]),
  ];
  for (const grid of grids) {
    const { iterations, error } = recover(stepProblem(grid, 1, wave), 1e-8);
    assert.ok(
      iterations <= 16 && error < 1e-6,
      `${grid.cells.join("×")}: ${iterations} iterations, error ${error}`,
    );
  }
});

test("the answer is as good in a vacuum as in the plasma", () => {
  const profiles = [
    (point) => (radius(point) < 0.2 ? 1 : 1e-12),
    (point) => Math.exp(-100 * radius(point) ** 2),
  ];
  for (const grid of [box([96, 101]), box([24, 25, 23])]) {
    for (const epsilon of [0, 1e-6, 1e-3, 0.1]) {
      for (const profile of profiles) {
        const { iterations, error } = recover(stepProblem(grid, epsilon, profile), 1e-8);
        assert.ok(
          iterations <= 30 && error < 1e-6,
          `ε = ${epsilon}: ${iterations} iterations, error ${error}`,
        );
      }
    }
  }
});

test.run();

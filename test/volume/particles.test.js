import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { allocateMoments } from "../../src/particles/store.js";
import { VolumeStore } from "../../src/particles/volume-store.js";
import { Workspace } from "../../src/kernels/workspace.js";
import { box, fieldOf, largestDifference, placeOf, sum, uniformStream } from "../support/volume.js";

/** The B-splines, as functions of the distance from a cell's centre. */
const SPLINES = {
  nearest: (d) => (d >= -0.5 && d < 0.5 ? 1 : 0),
  linear: (d) => Math.max(0, 1 - Math.abs(d)),
  quadratic: (d) => (Math.abs(d) < 0.5 ? 0.75 - d * d : 0.5 * Math.max(0, 1.5 - Math.abs(d)) ** 2),
};
const quadraticSlope = (d) =>
  Math.abs(d) < 0.5 ? -2 * d : -Math.sign(d) * Math.max(0, 1.5 - Math.abs(d));

/** Per cell, the product over axes of `spline(distance, axis)`. */
function footprint(grid, position, spline) {
  return Float64Array.from({ length: grid.size }, (_, cell) =>
    placeOf(grid, cell).reduce((share, index, axis) => {
      const distance = position[axis] - index - 0.5;
      const n = grid.cells[axis];
      return share * spline(distance - n * Math.round(distance / n), axis);
    }, 1),
  );
}

function deposit(grid, shape, particles, valueOf = () => 1) {
  const field = new Float64Array(grid.size);
  for (const particle of particles) {
    footprint(grid, particle.position, SPLINES[shape]).forEach((share, cell) => {
      field[cell] += share * particle.weight * valueOf(particle);
    });
  }
  return field;
}

function drifted(particle, steps, shift = [0, 0, 0]) {
  const position = particle.position.map(
    (x, axis) => x + steps * particle.velocity[axis] + shift[axis],
  );
  return { ...particle, position };
}

function kicked(grid, particle, potential, timeStep) {
  const velocity = particle.velocity.map((speed, along) => {
    const shares = footprint(grid, particle.position, (d, axis) =>
      axis === along ? quadraticSlope(d) : SPLINES.quadratic(d),
    );
    const slope = sum(shares.map((share, cell) => share * potential[cell]));
    return speed - (timeStep / grid.spacing[along]) ** 2 * slope;
  });
  return { ...particle, velocity };
}

function withStore({ grid, shape, particles, single }, work) {
  Workspace.borrow((workspace) => {
    const store = new VolumeStore(workspace, grid, shape, particles.length, single);
    for (const batch of [particles.slice(0, 3), particles.slice(3)]) {
      const column = (name) =>
        grid.cells.map((_, axis) => workspace.store(batch.map((one) => one[name][axis])));
      const weight = workspace.store(batch.map((one) => one.weight));
      store.append({
        count: batch.length,
        position: column("position"),
        velocity: column("velocity"),
        weight,
      });
    }
    work(store, workspace);
  });
}

function assertField(workspace, address, expected, bound = 1e-9) {
  const error = largestDifference(workspace.read(address, expected.length), expected);
  assert.ok(error < bound, `off by ${error}`);
}

const cases = fc
  .record({
    cells: fc.array(fc.integer({ min: 4, max: 7 }), { minLength: 2, maxLength: 3 }),
    shape: fc.constantFrom(...Object.keys(SPLINES)),
    count: fc.constantFrom(1, 2, 7, 20, 261),
    seed: fc.nat(),
  })
  .map(({ cells, shape, count, seed }) => {
    const random = uniformStream(seed);
    const grid = box(
      cells,
      cells.map(() => 1 + random()),
    );
    const particles = Array.from({ length: count }, () => ({
      position: cells.map((n) => n * random()),
      velocity: cells.map(() => 30 * (random() - 0.5)),
      weight: random(),
    }));
    return { grid, shape, particles, potential: fieldOf(grid, random) };
  });

test("a step kicks by the spline's gradient, drifts and deposits", () => {
  const property = fc.property(cases, (given) => {
    const { grid, shape, particles, potential } = given;
    withStore(given, (store, workspace) => {
      const density = workspace.doubles(grid.size);
      store.depositDensity(density);
      assertField(workspace, density, deposit(grid, shape, particles));
      store.advance(workspace.store(potential), 0.3, density);
      const moved = particles.map((one) => drifted(kicked(grid, one, potential, 0.3), 1));
      assertField(workspace, density, deposit(grid, shape, moved));
    });
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("a step in single precision is the same step, at low speeds and high", () => {
  const property = fc.property(cases, fc.constantFrom(0.01, 0.14, 1), (given, scale) => {
    const { grid, shape } = given;
    const potential = given.potential.map((value) => scale * value);
    const particles = given.particles.map((one) => ({
      ...one,
      velocity: one.velocity.map((v) => scale * v),
    }));
    withStore({ grid, shape, particles, single: true }, (store, workspace) => {
      const density = workspace.doubles(grid.size);
      store.start([0, 0, 0], 0.5);
      store.advance(workspace.store(potential), 0.3, density);
      const moved = particles.map((one) =>
        drifted(kicked(grid, drifted(one, 0.5), potential, 0.3), 1),
      );
      assertField(workspace, density, deposit(grid, shape, moved), 1e-4);
      const { velocity } = store.read({ lag: 0, shift: [0, 0, 0] });
      velocity.forEach((column, axis) => {
        assert.ok(
          largestDifference(
            column,
            moved.map((one) => one.velocity[axis]),
          ) < 1e-5,
        );
      });
    });
  });
  fc.assert(property, { seed: 4, numRuns: 40 });
});

test("moments and copies are taken from the viewpoint, after the start", () => {
  const property = fc.property(cases, (given) => {
    const { grid, shape } = given;
    const frame = [0.5, -2, 1];
    const viewpoint = { lag: 0.25, shift: [3.5, 0.1, 2] };
    const seen = given.particles
      .map((one) => ({ ...one, velocity: one.velocity.map((v, axis) => v - frame[axis]) }))
      .map((one) => drifted(one, 0.5 - viewpoint.lag, viewpoint.shift));
    withStore(given, (store, workspace) => {
      const field = () => workspace.doubles(grid.size);
      const moments = {
        density: field(),
        current: grid.cells.map(field),
        stress: grid.cells.map(field),
      };
      store.start(frame, 0.5);
      store.depositMoments(viewpoint, moments);
      const copy = store.read(viewpoint);
      assertField(workspace, moments.density, deposit(grid, shape, seen));
      assert.equal(
        [...copy.weight],
        seen.map((one) => one.weight),
      );
      grid.cells.forEach((n, axis) => {
        const speed = (one) => one.velocity[axis];
        assertField(workspace, moments.current[axis], deposit(grid, shape, seen, speed));
        assertField(
          workspace,
          moments.stress[axis],
          deposit(grid, shape, seen, (one) => speed(one) ** 2),
        );
        assert.equal([...copy.velocity[axis]], seen.map(speed));
        const inside = seen.map((one) => ((one.position[axis] % n) + n) % n);
        assert.ok(largestDifference(copy.position[axis], inside) < 1e-12);
      });
    });
  });
  fc.assert(property, { seed: 2, numRuns: 20 });
});

test("in single precision all moments see each particle in the same place", () => {
  const property = fc.property(cases, ({ grid, shape, particles }) => {
    const viewpoint = { lag: 0.25, shift: [3.5, 0.1, 2] };
    // These are seen on the faces between cells, and all have one velocity.
    const velocity = [0.3, 0.3, 0.3].slice(0, grid.dimension);
    const onFaces = particles.map(({ position, weight }) => ({
      position: position.map((x, axis) => Math.floor(x) + 0.075 - viewpoint.shift[axis]),
      velocity,
      weight,
    }));
    withStore({ grid, shape, particles: onFaces, single: true }, (store, workspace) => {
      const moments = allocateMoments(workspace, grid);
      store.depositMoments(viewpoint, moments);
      const density = workspace.read(moments.density, grid.size);
      const seen = onFaces.map((one) => drifted(one, -viewpoint.lag, viewpoint.shift));
      if (shape !== "nearest")
        assertField(workspace, moments.density, deposit(grid, shape, seen), 1e-4);
      assertField(
        workspace,
        moments.current[1],
        density.map((n) => 0.3 * n),
        1e-5,
      );
      assertField(
        workspace,
        moments.stress[0],
        density.map((n) => 0.09 * n),
        1e-5,
      );
    });
  });
  fc.assert(property, { seed: 5, numRuns: 20 });
});

test("no position or speed leads outside the grid", () => {
  const extremes = [-1e-17, 0, 5, 5 - 1e-15, 49, 1e9, -1e18, 1e300, Infinity, -Infinity, NaN];
  for (const grid of [box([5, 49]), box([49, 4, 5])]) {
    const all = (value) => grid.cells.map(() => value);
    const particles = extremes.flatMap((x) =>
      extremes.map((v) => ({ position: all(x), velocity: all(v), weight: 1 })),
    );
    for (const [shape, single] of Object.keys(SPLINES).flatMap((name) => [
      [name, false],
      [name, true],
    ])) {
      withStore({ grid, shape, particles, single }, (store, workspace) => {
        const density = workspace.doubles(grid.size);
        store.advance(workspace.doubles(grid.size), 1, density);
        assert.ok(
          Math.abs(sum(workspace.read(density, grid.size)) - particles.length) <
            (single ? 1e-4 : 1e-11),
        );
        store.read({ lag: 0, shift: all(0) }).position.forEach((column, axis) => {
          assert.ok(column.every((x) => x >= 0 && x < grid.cells[axis]));
        });
      });
    }
  }
});

test("scattered particles are sorted by tile, and each keeps its own path", () => {
  for (const [grid, width] of [
    [box([150, 139]), 16],
    [box([29, 27, 31]), 8],
  ]) {
    const random = uniformStream(3);
    const particles = Array.from({ length: 5001 }, (_, i) => ({
      position: grid.cells.map((n) => n * random()),
      velocity: grid.cells.map(() => random() - 0.5),
      weight: i + 1,
    }));
    withStore({ grid, shape: "linear", particles }, (store, workspace) => {
      const [potential, density] = [workspace.doubles(grid.size), workspace.doubles(grid.size)];
      for (let step = 0; step < 16; step++) store.advance(potential, 1, density);
      const { position, weight } = store.read({ lag: 1, shift: [0, 0, 0] });
      assert.equal(
        Array.from(weight.toSorted()),
        particles.map((one) => one.weight),
      );
      const tiles = weight.map((label, i) => {
        const expected = drifted(particles[label - 1], 15).position.map(
          (x, axis) => (x + grid.cells[axis]) % grid.cells[axis],
        );
        assert.ok(expected.every((x, axis) => Math.abs(x - position[axis][i]) < 1e-11));
        return expected.reduce((tile, x) => 100 * tile + Math.floor(x / width), 0);
      });
      assert.equal(tiles, tiles.toSorted());
    });
  }
});

test("particles of no weight are left out", () => {
  const particles = [0, 1, 0, 2, 3].map((weight) => ({
    position: [1, 2],
    velocity: [0, 0],
    weight,
  }));
  withStore({ grid: box([4, 4]), shape: "linear", particles }, (store) => {
    assert.equal([...store.read({ lag: 0, shift: [0, 0] }).weight], [1, 2, 3]);
  });
});

test.run();

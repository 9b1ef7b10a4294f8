import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { parse } from "smol-toml";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseScenario, simulate } from "../../src/index.js";
import { checkPlannedExports } from "../../src/io/export-limits.js";
import { writeResult } from "../../src/io/write-result.js";
import { within } from "../support/bounds.js";
import { scratchFolder } from "../support/scratch-folder.js";

/** Two fast beams at a grounded wall: they arrive with the velocity that they start with. */
const beams = (across, more) => {
  const inflow = [
    { density: 0.5, velocity: across(30, 40) },
    { density: 0.25, velocity: across(20, 0), species: "He2" },
  ];
  return {
    plasma: { electronTemperature: 2, density: 1e16, ionMass: 2, length: 0.01 },
    endTime: 0.2,
    domain: { length: 1, cells: 16 },
    species: { ions: { atomicNumber: 1 }, He2: { mass: 2, charge: 2, atomicNumber: 2 } },
    ions: inflow,
    boundaries: { xMin: { kind: "open", inflow }, xMax: { kind: "wall" } },
    ...more,
  };
};
const STRAIGHT = beams((x) => x);

async function exported(scenario) {
  const run = await simulate(scenario, { threads: 1 });
  const paths = await writeResult(run, scratchFolder(), { formats: ["rustbca"] });
  const own = paths.filter((path) => path.endsWith(".toml"));
  return Object.fromEntries(own.map((path) => [basename(path), readFileSync(path, "utf8")]));
}

function means(text) {
  const { N, E, dir, m, Z, ...rest } = parse(text).particle_parameters;
  for (const list of [E, dir, m, Z, rest.Ec, rest.Es, rest.pos, rest.interaction_index]) {
    assert.is(list.length, N.length);
  }
  assert.ok(dir.every(([x, y, z]) => x / Math.hypot(x, y, z) < 1 - Number.EPSILON));
  assert.is(
    N.reduce((sum, count) => sum + count),
    100_000,
  );
  const mean = (values) => values.reduce((sum, value, i) => sum + (value * N[i]) / 100_000, 0);
  const angle = mean(dir.map(([x, y]) => (Math.atan2(y, x) * 180) / Math.PI));
  return { energy: mean(E), angle, element: [m[0], Z[0]] };
}

test("each species gets its element, and the energy and angle with which it arrives", async () => {
  const files = await exported(beams((x, y) => [x, y, 0], { magneticField: [0, 0, 0] }));
  assert.equal(Object.keys(files), ["rustbca-xMax-ions.toml", "rustbca-xMax-He2.toml"]);
  const [light, heavy] = Object.values(files).map(means);
  assert.equal(
    [light.element, heavy.element],
    [
      [2, 1],
      [4, 2],
    ],
  );
  // ½ m v² Te, to the width of a bin.
  assert.ok(Math.abs(light.energy - 2500) < 25, `${light.energy}`);
  assert.ok(Math.abs(heavy.energy - 800) < 25, `${heavy.energy}`);
  assert.ok(Math.abs(light.angle - 53.13) < 2, `${light.angle}`);
  const flux = Number(/flux of (\S+)/.exec(files["rustbca-xMax-ions.toml"])[1]);
  within(flux, 0.5e16 * 30 * 9822.7, 0.01, "the flux");
});

test("ions along the normal are tilted by a hair, as RustBCA needs", async () => {
  const { angle } = means((await exported(STRAIGHT))["rustbca-xMax-ions.toml"]);
  assert.ok(angle > 0 && angle < 0.002);
});

test("what the format lacks is named before any run", () => {
  const check =
    (changes, kind = "run") =>
    () =>
      checkPlannedExports(kind, parseScenario({ ...STRAIGHT, ...changes }), ["rustbca"]);
  assert.throws(check({ species: { He2: { atomicNumber: 2 } } }), /set species.ions.atomicNumber/);
  assert.throws(check({ plasma: undefined, epsilon: 0.1 }), /add a \[plasma\] table/);
  assert.throws(check({ boundaries: undefined }), /needs a wall/);
  assert.throws(check({}, "study"), /needs a single run/);
});

test.run();

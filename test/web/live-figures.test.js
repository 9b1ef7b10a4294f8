import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseScenario, simulate } from "../../src/index.js";
import { phaseImage } from "../../src/web/live/phase-image.js";
import { LiveSession } from "../../src/web/live/session.js";
import { SteadyRange } from "../../src/web/live/steady-range.js";
import { within } from "../support/bounds.js";

test("an animated axis always holds the frame's values", () => {
  const frames = fc.array(fc.array(fc.integer(), { minLength: 1 }), { size: "medium" });
  const property = fc.property(frames, fc.constantFrom(1, 3, Infinity), (all, patience) => {
    const steady = new SteadyRange(patience);
    for (const values of all) {
      const [low, high] = steady.include(values);
      assert.ok(low < high && values.every((value) => low <= value && value <= high));
    }
  });
  fc.assert(property, { seed: 1 });
});

test("an animated axis shrinks only after a spike has long gone", () => {
  const steady = new SteadyRange(4);
  const tops = [10, 1, 1, 1, 1, 1, 1, 1].map((top) => steady.include([0, top])[1]);
  assert.ok(tops[6] >= 10 && tops[7] < 2);
});

test("phase space has x across and v upward", () => {
  const at = (value) => Float64Array.of(value);
  const ion = { position: [at(0)], velocity: [at(1)], weight: at(1) };
  const inked = ({ layers }) => layers[0].opacity.findIndex((value) => value > 0);
  assert.is(inked(phaseImage(ion, 2, [-1, 1])), 0);
  const image = phaseImage({ ...ion, position: [at(2)], velocity: [at(-1)] }, 2, [-1, 1]);
  assert.is(inked(image), image.width * image.height - 1);
});

const BEAMS = {
  epsilon: 0.1,
  endTime: 1.2,
  domain: { length: 1, cells: 32 },
  species: { heavy: { mass: 4 } },
  boundaries: {
    xMin: {
      kind: "open",
      inflow: [
        { density: 0.5, velocity: 3 },
        { density: 0.5, velocity: 2, species: "heavy" },
      ],
    },
    xMax: { kind: "wall", potential: -2 },
  },
  solver: { timeStep: 0.005, particles: 2000 },
};
const sum = (values) => values.reduce((total, value) => total + value, 0);

test("a live run has a layer for each species, and no velocity where it has no ions", () => {
  const session = new LiveSession(parseScenario(BEAMS));
  const { fields, species, phaseSpace } = session.advance(20, Infinity);
  session.simulation.dispose();
  assert.equal(
    phaseSpace.layers.map((layer) => layer.species),
    ["ions", "heavy"],
  );
  const [low, high] = phaseSpace.velocityRange;
  species.forEach(([, { density, velocity }], i) => {
    const { distribution } = phaseSpace.layers[i];
    within(
      (sum(distribution) * (high - low)) / distribution.length,
      sum(density) / 32,
      0.01,
      "ions",
    );
    assert.ok(velocity[1] > 1.9 && Number.isNaN(velocity[30]));
  });
  assert.ok(Number.isNaN(fields.velocity[30]));
});

test("the live view's walls end as the result's do", async () => {
  const session = new LiveSession(parseScenario(BEAMS));
  const { side, history, energy, distributions } = session.advance(240, Infinity).walls[0];
  session.simulation.dispose();
  const wall = (await simulate(BEAMS, { threads: 1 })).walls[side];
  for (const name of ["times", "ionFlux", "electronFlux", "potential"]) {
    within(sum(history[name]), sum(wall.history[name]), 1e-9, name);
  }
  const width = energy[1] - energy[0];
  within(width * sum(distributions[1]), wall.species.heavy.ionFlux, 1e-9, "the heavy ions' flux");
  within(width * sum(distributions[0]), 0.5 * 3, 0.05, "the light ions' flux");
});

test.run();

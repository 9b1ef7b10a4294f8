import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { phaseImage } from "../../src/web/live/phase-image.js";
import { SteadyRange } from "../../src/web/live/steady-range.js";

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

test.run();

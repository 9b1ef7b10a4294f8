import { test } from "uvu";
import * as assert from "uvu/assert";
import { simulate } from "../support/inline.js";
import { below, within } from "../support/bounds.js";
import { example } from "../support/examples.js";
import { solitaryWave } from "../support/sagdeev.js";

function valuesBetween(run, field, from, to) {
  return run.fields[field].at(-1).filter((_, j) => run.axes.x[j] > from && run.axes.x[j] < to);
}

test("a solitary wave at Mach 1.2 crosses the box and keeps its shape", async () => {
  const run = await simulate(example("soliton"));
  const { density } = solitaryWave(1.2);
  const misfit = run.axes.x.map((x, j) => Math.abs(run.fields.density[0][j] - density(x - 30)));
  assert.is(1.2 * run.times[0], run.scenario.domain.length);
  below(Math.max(...misfit) / (density(0) - 1), 0.03, "soliton, largest error over its height");
});

test("a step in density gives the plateau and the front of the isothermal Riemann problem", async () => {
  const run = await simulate(example("shock"));
  // A rarefaction from n = 2 has u = ln(2/n), and a shock into n = 1 has u = (n − 1)/√n.
  let plateau = 1.4;
  for (let i = 0; i < 50; i++)
    plateau -= 0.5 * ((plateau - 1) / Math.sqrt(plateau) - Math.log(2 / plateau));
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  within(mean(valuesBetween(run, "density", 0.68, 0.76)), plateau, 0.01, "plateau density");
  within(
    mean(valuesBetween(run, "velocity", 0.68, 0.76)),
    Math.log(2 / plateau),
    0.01,
    "plateau velocity",
  );
  const front = run.axes.x[run.fields.density[0].findLastIndex((n) => n > (1 + plateau) / 2)];
  // A dispersive front is a solitary wave, a little faster than the dissipative shock's √n.
  within((front - 0.75) / run.times[0], Math.sqrt(plateau), 0.1, "front speed");
});

for (const epsilon of [0.002, 0]) {
  test(`a slab expands into vacuum self-similarly at ε = ${epsilon}`, async () => {
    const scenario = example("expansion");
    const output = Object.assign({}, scenario.output, { times: [0.1, scenario.endTime] });
    const run = await simulate({ ...scenario, epsilon, output });
    const [, time] = run.times;
    const errors = { density: [], velocity: [] };
    run.axes.x.forEach((x, j) => {
      const speed = (x - 5) / time;
      if (speed < -0.5 || speed > 2) return;
      errors.density.push(Math.abs(run.fields.density[1][j] / Math.exp(-speed - 1) - 1));
      errors.velocity.push(Math.abs(run.fields.velocity[1][j] / (1 + speed) - 1));
    });
    below(Math.max(...errors.density), 0.05, `fan density at ε = ${epsilon}`);
    below(Math.max(...errors.velocity), 0.05, `fan velocity at ε = ${epsilon}`);
    assert.is(
      run.warnings.some(({ code }) => code === "density-floor"),
      epsilon === 0,
    );
    assert.equal(
      [run.fields.density[0][0], run.fields.velocity[0][0], run.fields.temperature[0][0]],
      [0, 0, 0],
    );
  });
}

test.run();

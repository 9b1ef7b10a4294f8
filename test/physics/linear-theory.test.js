import { test } from "uvu";
import * as assert from "uvu/assert";
import { simulate } from "../support/inline.js";
import { within } from "../support/bounds.js";
import { example } from "../support/examples.js";
import { ringing } from "../support/oscillation.js";
import { LANDAU_ROOTS } from "../support/reference.js";
import { evenTimes, modeOf, slopeOf } from "../support/waves.js";

async function watch(scenario, frames) {
  const run = await simulate({
    ...scenario,
    output: { times: evenTimes(scenario.endTime, frames) },
  });
  assert.equal(run.warnings, []);
  return {
    times: run.times,
    amplitudes: (mode) => run.fields.density.map((row) => modeOf(row, mode).cos),
  };
}

test("sound waves follow the ion-acoustic dispersion relation", async () => {
  const scenario = example("dispersion");
  const { times, amplitudes } = await watch(scenario, 260);
  for (const mode of [1, 2, 3, 4]) {
    const k = 2 * Math.PI * mode;
    const expected = k / Math.sqrt(1 + (scenario.epsilon * k) ** 2);
    within(ringing(times, amplitudes(mode)).frequency, expected, 0.01, `frequency of mode ${mode}`);
  }
});

for (const { epsilon, temperature, frequency, growthRate } of LANDAU_ROOTS) {
  test(`Landau damping matches the kinetic root at T = ${temperature}`, async () => {
    const base = example("landau-damping");
    // Before t = 0.9 the faster-damped roots are still present; after four e-foldings little is left.
    const endTime = Math.min(base.endTime, -4 / growthRate);
    const scenario = { ...base, epsilon, endTime, ions: [{ ...base.ions[0], temperature }] };
    const { times, amplitudes } = await watch(scenario, 200);
    const wave = ringing(times, amplitudes(1), 0.9);
    within(wave.frequency, frequency, 0.01, `Landau frequency at T = ${temperature}`);
    within(wave.growthRate, growthRate, 0.05, `Landau damping at T = ${temperature}`);
  });
}

test("two cold beams grow at the rate of their dispersion relation", async () => {
  const base = example("two-stream");
  const ions = base.ions.map((beam) => ({ ...beam, density: "0.5 + 1e-9*cos(2*pi*x)" }));
  const { times, amplitudes } = await watch({ ...base, ions, endTime: 5 }, 50);
  // 1 + ε²k² = ½k²/(ω − kU)² + ½k²/(ω + kU)², a quadratic in ω².
  const [k, speed] = [2 * Math.PI, base.ions[0].velocity];
  const sound = 1 / (1 + (base.epsilon * k) ** 2);
  const expected =
    k * Math.sqrt(Math.sqrt(sound ** 2 / 4 + 2 * sound * speed ** 2) - speed ** 2 - sound / 2);
  const late = amplitudes(1)
    .slice(30)
    .map((amplitude) => Math.log(Math.abs(amplitude)));
  within(slopeOf(times.slice(30), late), expected, 0.03, "two-stream growth");
});

test.run();

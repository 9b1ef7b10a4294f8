import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { simulate, sweep } from "../support/inline.js";
import { onCircle } from "../../src/math/complex.js";
import { hash, toUnit } from "../../src/math/hash.js";
import { kineticRoots, maxwellianResponse } from "../../src/study/waves/dispersion.js";
import { fitWave } from "../../src/study/waves/fit-wave.js";
import { below, within } from "../support/bounds.js";
import { example } from "../support/examples.js";
import { LANDAU_ROOTS } from "../support/reference.js";

const beam = (more) => ({ density: 1, velocity: 0, temperature: 0, mass: 1, charge: 1, ...more });
const rootsOf = (beams, k, epsilon = 0) =>
  kineticRoots({ epsilon, electronTemperature: 1, beams }, k);
const between = (min, max) =>
  fc.integer({ min: 0, max: 1e6 }).map((n) => min + (n / 1e6) * (max - min));
const quick = { seed: 1, numRuns: 40 };

/** Σ size·e^(γt − iωt) at 101 times, 0.04 apart, with uniform noise. */
function signalOf(terms, noise = 0) {
  const part = (trig, stream) =>
    Float64Array.from({ length: 101 }, (_, n) =>
      terms.reduce(
        (sum, [size, omega, gamma]) =>
          sum + size * Math.exp(gamma * 0.04 * n) * trig(-omega * 0.04 * n),
        noise * (toUnit(hash(stream, n)) - 0.5),
      ),
    );
  return { re: part(Math.cos, 1), im: part(Math.sin, 2) };
}

test("the portable circle agrees with the engine's", () => {
  const gap = (turns) => {
    const { re, im } = onCircle(turns);
    return Math.hypot(re - Math.cos(2 * Math.PI * turns), im - Math.sin(2 * Math.PI * turns));
  };
  fc.assert(
    fc.property(between(-2, 2), (turns) => gap(turns) < 3e-15),
    { seed: 1, numRuns: 500 },
  );
});

test("the kinetic roots match tabulated values and closed forms", () => {
  // Z(i) = i√π·e·erfc(1), and Z(1) has Dawson's integral 0.5380795069127684.
  within(
    maxwellianResponse({ re: 0, im: 1 }).re,
    1 - Math.sqrt(Math.PI) * 0.427583576155807,
    1e-13,
    "ζ = i",
  );
  within(maxwellianResponse({ re: 1, im: 0 }).re, 1 - 2 * 0.5380795069127684, 1e-13, "ζ = 1");
  for (const { epsilon, temperature, frequency, growthRate } of LANDAU_ROOTS) {
    const [root] = rootsOf([beam({ temperature })], 2 * Math.PI, epsilon);
    below(
      Math.hypot(root.frequency - frequency, root.growthRate - growthRate),
      2e-5,
      "Landau root",
    );
  }
  const ofBoth = { density: 1 / 7, temperature: 0.1 };
  const [mixed] = rootsOf([beam(ofBoth), beam({ ...ofBoth, mass: 12, charge: 6 })], 1);
  below(Math.hypot(mixed.frequency - 0.84403, mixed.growthRate + 0.05685), 1e-5, "two species");
  fc.assert(
    fc.property(between(0.05, 0.95), between(-3, 3), (speed, drift) => {
      const [root] = rootsOf(
        [1, -1].map((sign) => beam({ density: 0.5, velocity: drift + sign * speed })),
        1,
      );
      const growth = Math.sqrt(Math.sqrt(0.25 + 2 * speed ** 2) - speed ** 2 - 0.5);
      return Math.hypot(root.frequency - drift, root.growthRate - growth) < 1e-8;
    }),
    quick,
  );
});

test("a fit finds a standing or a running wave, at any scale and beside a transient", () => {
  fc.assert(
    fc.property(
      between(4, 60),
      between(-1.5, 0.5),
      between(0, 0.7),
      between(-12, 12),
      (omega, gamma, back, scale) => {
        const size = 10 ** scale;
        const terms = [
          [size, -omega, gamma],
          [back * size, omega, gamma],
          [size / 2, 3, -8],
        ];
        const fit = fitWave(signalOf(terms), 0.04);
        return !fit.doubt && Math.hypot(fit.frequency + omega, fit.growthRate - gamma) < 0.01;
      },
    ),
    quick,
  );
  const noisy = fitWave(
    signalOf(
      [
        [1, 8, -0.5],
        [1, -8, -0.5],
      ],
      0.1,
    ),
    0.04,
  );
  below(Math.abs(noisy.growthRate + 0.5), 3 * noisy.growthRateError, "error of a noisy fit");
  assert.ok(noisy.frequency > 0 && !noisy.doubt);
});

test("a fit says when it is poor", () => {
  assert.match(fitWave(signalOf([], 1), 0.04).doubt, /noise or a nonlinear wave/);
  assert.match(fitWave(signalOf([[1, 0.2, 0]]), 0.04).doubt, /changes too little/);
  assert.match(fitWave(signalOf([]), 0.04).doubt, /not there/);
  assert.match(fitWave(signalOf([[1, 8, 0]]), 0.04, { from: 9 }).doubt, /too few samples/);
});

test("a sweep gives the damping rate against ion temperature within 3%", async () => {
  const vary = { "ions[0].temperature": [0.1, 0.3] };
  const { runs, warnings } = await sweep(example("landau-damping"), { vary });
  assert.equal(warnings, []);
  // Roots of the dispersion relation, from SciPy's Faddeeva function.
  [0.115912, 1.280002].forEach((rate, i) => {
    within(runs[i].result.quantities.dampingRate, rate, 0.03, "damping rate");
    within(runs[i].result.modes.fits[0].theory.growthRate, -rate, 1e-5, "its theory");
  });
});

test("the spectrum of the dispersion example has its four peaks within a bin", async () => {
  const { wavenumbers, spectrum, fits } = (await simulate(example("dispersion"))).modes;
  const { frequencies, power } = spectrum;
  for (const i of [0, 1, 2, 3]) {
    const expected = wavenumbers[i] / Math.hypot(1, 0.1 * wavenumbers[i]);
    const peak = Math.abs(frequencies[power[i].indexOf(Math.max(...power[i]))]);
    below(
      Math.abs(peak - expected) / (frequencies[1] - frequencies[0]),
      1,
      `peak ${i + 1}, in bins`,
    );
    within(fits[i].frequency, expected, 0.01, `fit of mode ${i + 1}`);
  }
});

const RUNNING = {
  epsilon: 0,
  endTime: 3,
  domain: { length: 1, cells: 64 },
  ions: [{ density: "1 + 1e-3*sin(2*pi*x)", velocity: "-1e-3*sin(2*pi*x)" }],
  quantities: { omega: { mode: 1, value: "frequency" } },
};

test("a wave that runs towards −x has a negative frequency, also in 2D", async () => {
  const { quantities, modes } = await simulate(RUNNING);
  within(quantities.omega, -2 * Math.PI, 0.02, "frequency");
  within(modes.amplitude[0][0], 1e-3, 0.01, "amplitude");
  within(modes.fits[0].theory.frequency, -2 * Math.PI, 1e-9, "theory");
  const { frequencies, power } = modes.spectrum;
  assert.ok(frequencies[power[0].indexOf(Math.max(...power[0]))] < -4);
  const ions = [{ ...RUNNING.ions[0], velocity: [RUNNING.ions[0].velocity, 0] }];
  const plane = await simulate({
    ...RUNNING,
    ions,
    domain: { length: [1, 0.0625], cells: [64, 4] },
  });
  within(plane.quantities.omega, -2 * Math.PI, 0.02, "frequency in 2D");
});

test("between mirrors, two species and hot electrons ring at their kinetic root", async () => {
  const density = (mean) => `${mean}*(1 + 1e-3*cos(pi*x))`;
  const { quantities, modes } = await simulate({
    ...RUNNING,
    epsilon: 0.1,
    electrons: { temperature: 2 },
    species: { heavy: { mass: 8, charge: 2 } },
    ions: [{ density: density(0.6) }, { density: density(0.5), species: "heavy" }],
    boundaries: { xMin: { kind: "mirror" }, xMax: { kind: "mirror" } },
  });
  const expected = Math.PI * Math.sqrt((0.6 + (4 * 0.5) / 8) / (1.6 / 2 + 0.01 * Math.PI ** 2));
  assert.is(modes.wavenumbers[0], Math.PI);
  within(modes.fits[0].theory.frequency, expected, 1e-9, "theory");
  within(quantities.omega, expected, 0.005, "frequency");
});

test("a wave that is sampled too seldom is not trusted", async () => {
  const { warnings, modes } = await simulate({
    ...RUNNING,
    endTime: 12,
    output: { interval: 0.8 },
  });
  assert.match(
    warnings.find(({ code }) => code === "poor-fit").message,
    /faster than it is sampled/,
  );
  assert.is(modes.firstAliased, 1);
});

test.run();

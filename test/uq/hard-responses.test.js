// Small seeded versions of the rows of scripts/coverage.js, on functions with closed forms.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { binomialInterval } from "../../src/math/binomial.js";
import { normalCdf } from "../../src/math/portable.js";
import { bifidelity, sampling } from "../../src/uq/index.js";
import { createDesign, take } from "../../src/uq/sampling/design.js";
import { createParameterSpace } from "../../src/uq/sampling/parameter-space.js";
import { assertNear, mean, uniform, uniforms } from "../support/uq-models.js";

const SEEDS = take((seed) => seed, 1, 11);
const unit = uniform(0, 1);
const holds = ({ lower, upper }, value) => lower <= value && value <= upper;
const event = (p) => ({ mean: p, std: Math.sqrt(p * (1 - p)), probability: p });
const cells = (count, profile) => take((i) => profile((i + 0.5) / count), 0, count);

/** Ten seeds with each method. The quantity is entry `entry` of the output. */
async function studiesOf({ low, entry = 0, threshold = 0.5, ...models }) {
  const quantities = { q: { value: (output) => output[entry], threshold } };
  const studies = [[], []];
  for (const seed of SEEDS) {
    studies[0].push(await bifidelity({ ...models, low, quantities, seed, candidates: 400 }));
    studies[1].push(await sampling({ ...models, quantities, seed }));
  }
  return studies;
}

async function assertCovers(truth, options) {
  for (const studies of await studiesOf(options)) {
    const found = studies.map(({ quantities }) => quantities.q);
    const shares = [
      mean(found.map((q) => +holds(q.meanInterval, truth.mean))),
      mean(found.map((q) => +holds(q.stdInterval, truth.std))),
      mean(found.map((q) => +holds(q.exceedance.interval, truth.probability))),
    ];
    assert.ok(Math.min(...shares) >= 0.9, `covered ${shares.join(", ")}`);
    for (const { verdict, quantities } of studies) {
      const error = Math.max(...["mean", "std"].map((k) => Math.abs(quantities.q[k] - truth[k])));
      assert.ok(verdict.level !== "good" || error < 0.1 * truth.std);
    }
  }
}

test("a step is covered wherever it lies, even if the low-fidelity model misplaces it", async () => {
  for (const place of [0.3, 0.52, 0.77, 0.9]) {
    const [low, high] = [place + 0.04, place].map(
      (edge) =>
        ({ a }) =>
          +(a > edge),
    );
    await assertCovers(event(1 - place), { parameters: { a: unit }, low, high });
  }
});

test("a misplaced step is covered under a larger smooth variation", async () => {
  const truth = { mean: 0.57, std: Math.sqrt(1 / 12 + (0.14 * 0.86) / 4), probability: 0.14 * 0.4 };
  await assertCovers(truth, {
    parameters: { a: unit, b: unit },
    low: ({ a, b }) => [b, +(a > 0.9)],
    high: ({ a, b }) => b + 0.5 * (a > 0.86),
    threshold: 1.1,
  });
});

test("a front at a normal position is covered two deviations ahead of its mean", async () => {
  const front =
    (count) =>
    ({ edge }) =>
      cells(count, (x) => +(x < edge));
  await assertCovers(event(normalCdf((0.6 - 22.5 / 32) / 0.05)), {
    parameters: { edge: { distribution: "normal", mean: 0.6, std: 0.05 } },
    low: front(16),
    high: front(32),
    entry: 22,
  });
});

const rare = {
  parameters: { a: unit },
  low: ({ a }) => [a, +(a > 0.99)],
  high: ({ a }) => +(a > 0.97),
};

test("a 3% event is covered, and a selected run that met it gives it a spread", async () => {
  await assertCovers(event(0.03), rare);
  for (const seed of SEEDS) {
    const { std, verdict } = await bifidelity({ ...rare, seed, surrogate: "projection" });
    assert.ok(std[0] > 0.03 && verdict.level === "poor");
    const chosen = await bifidelity({ ...rare, seed });
    assert.ok(chosen.std[0] > 0.03 && chosen.verdict.level !== "good");
  }
});

test("an event of varying size is covered, though one run may have only grazed it", async () => {
  // The partial moments of a standard normal beyond 2.
  const [density, probability] = [Math.exp(-2) / Math.sqrt(2 * Math.PI), normalCdf(-2)];
  const [first, second] = [density - 2 * probability, 5 * probability - 2 * density];
  const ramp = ({ a }) => Math.max(0, a - 2);
  const parameters = { a: { distribution: "normal", mean: 0, std: 1 } };
  const truth = { mean: first, std: Math.sqrt(second - first ** 2), probability };
  await assertCovers(truth, { parameters, low: ramp, high: ramp, threshold: 1e-9 });
});

test("a narrow pulse beside a large one is covered", async () => {
  const bump = (x, centre, width) => Math.exp(-(((x - centre) / width) ** 2));
  const pulses =
    (width) =>
    ({ a, b }) =>
      cells(50, (x) => a * bump(x, 0.2, 0.05) + (2e-4 / width) * bump(x, b, width));
  const share = (0.01 * Math.sqrt(Math.PI)) / 0.4;
  const truth = {
    mean: 0.02 * share,
    std: 0.02 * Math.sqrt(share / Math.SQRT2 - share ** 2),
    probability: (0.02 * Math.sqrt(Math.LN2)) / 0.4,
  };
  const parameters = { a: unit, b: uniform(0.55, 0.95) };
  await assertCovers(truth, {
    parameters,
    low: pulses(0.016),
    high: pulses(0.01),
    entry: 37,
    threshold: 0.01,
  });
});

const lognormal = (logStd, sign = 1) => ({
  parameters: { a: { distribution: "lognormal", logMean: 0, logStd } },
  low: ({ a }) => a,
  high: ({ a }) => sign * a,
});

test("a lognormal tail is covered on either side, and a very heavy one is disowned", async () => {
  const [average, std] = [Math.exp(0.5), Math.sqrt(Math.E * (Math.E - 1))];
  for (const sign of [1, -1]) {
    const truth = { mean: sign * average, std, probability: normalCdf(-sign) };
    await assertCovers(truth, { ...lognormal(1, sign), threshold: sign * Math.E });
  }
  for (const studies of await studiesOf(lognormal(2))) {
    assert.ok(studies.every(({ verdict }) => verdict.level === "poor"));
    const disowned = studies.filter(({ verdict }) => /cannot be trusted/.test(verdict.message));
    const covered = ({ stdInterval: { upper } }) => upper[0] > Math.sqrt(Math.exp(8) - Math.exp(4));
    assert.ok(disowned.length > 5);
    assert.ok(studies.filter((each) => disowned.includes(each) || covered(each)).length >= 9);
  }
});

test("a tolerance on a step is met only when the error is within it", async () => {
  const models = { parameters: { a: unit }, high: ({ a }) => +(a > 0.9), tolerance: 0.03 };
  for (const seed of [1, 2, 3]) {
    for (const study of [
      await sampling({ ...models, seed, highFidelityRuns: 8 }),
      await bifidelity({ ...models, seed, low: ({ a }) => +(a > 0.95) }),
    ]) {
      assert.ok(study.meanInterval.lower[0] < 0.1 && 0.1 < study.meanInterval.upper[0]);
      assertNear(study.mean[0], 0.1, 0.03);
    }
  }
});

test("an interval has no width only if neither model varies, and sampling doubts that", async () => {
  const parameters = { a: unit };
  const width = ({ meanInterval: { lower, upper } }, i) => upper[i] - lower[i];
  const unseen = await bifidelity({ parameters, low: rare.high, high: () => 0 });
  assert.ok(width(unseen, 0) > 0 && unseen.verdict.level === "fair");
  const pair = ({ a }) => [a, 7];
  const exact = await bifidelity({ parameters, low: pair, high: pair });
  assert.ok(width(exact, 0) > 0 && width(exact, 0) < 1e-9);
  assert.equal([width(exact, 1), exact.verdict.level], [0, "good"]);
  const flat = await sampling({ parameters, high: () => 7, tolerance: 0.1, maxRuns: 100 });
  assert.equal([width(flat, 0), flat.verdict.level, flat.samples.highFidelity], [0, "fair", 100]);
});

test("a small output is judged on its own scale, and its quantiles stay in its range", async () => {
  const study = await bifidelity({
    parameters: { a: unit, b: unit },
    low: ({ a, b }) => [1000 * (1 + a), b],
    high: ({ a, b }) => [1000 * (1 + a), 3 + Math.sin(6 * b)],
    quantities: { first: { value: (y) => y[0] }, second: { value: (y) => y[1] } },
  });
  const { first, second } = study.quantities;
  const levels = [first.verdict, second.verdict, ...study.outputVerdicts, study.verdict];
  assert.equal(
    levels.map(({ level }) => level),
    ["good", "poor", "good", "poor", "poor"],
  );
  assert.match(study.verdict.message, /output\[1\] is poor.*quantities\.second is poor/);
  assert.ok(second.quantiles.every(({ value }) => value >= 2 && value <= 4));
});

test("statistics scale with the output, down to where its squares underflow", async () => {
  async function scaledBy(scale) {
    const high = ({ a }) => scale * Math.exp(a);
    const quantities = { q: { value: (y) => y[0], threshold: 2 * scale } };
    const options = { parameters: { a: unit }, high, quantities };
    const low = ({ a }) => [scale * a, scale * a * a];
    const studies = [
      await bifidelity({ ...options, low, candidates: 100 }),
      await sampling(options),
    ];
    return studies.flatMap(({ std, quantities: { q } }) => [
      ...[std[0], q.std, q.meanInterval.upper, q.stdInterval.upper].map((each) => each / scale),
      q.exceedance.interval.upper,
    ]);
  }
  const expected = await scaledBy(1);
  const property = fc.asyncProperty(fc.integer({ min: -960, max: 460 }), async (power) => {
    (await scaledBy(2 ** power)).forEach((value, i) => assertNear(value, expected[i], 1e-6));
  });
  await fc.assert(property, { seed: 1, numRuns: 10, examples: [[-565]] });
});

test("the first 64 samples fall one into each 64th of every parameter", () => {
  const space = createParameterSpace(uniforms(5, 0, 64), []);
  const property = fc.property(fc.nat(), (seed) => {
    const points = take(createDesign(space, { seed, sequence: "quasi-random" }).plain, 0, 256);
    for (const { name } of space.groups) {
      const strata = (some, size) =>
        new Set(some.map((p) => Math.floor(p.parameters[name] / size))).size;
      assert.is(strata(points.slice(0, 64), 1), 64);
      assert.is(
        strata(
          points.filter((_, i) => i % 8 === 3),
          2,
        ),
        32,
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 10 });
});

test("a binomial interval's ends leave 2.5% to each tail", () => {
  const chance = (k, n, p) =>
    take((i) => (n - i) / (i + 1), 0, k).reduce(
      (all, each) => all * each,
      p ** k * (1 - p) ** (n - k),
    );
  const between = (from, to, n, p) => (to - from) * mean(take((k) => chance(k, n, p), from, to));
  for (const [hits, n] of [
    [1, 16],
    [3, 64],
    [200, 1000],
  ]) {
    const { lower, upper } = binomialInterval(hits, n);
    assertNear(between(0, hits + 1, n, upper), 0.025, 1e-8);
    assertNear(between(0, hits, n, lower), 0.975, 1e-8);
  }
  assert.is(binomialInterval(0, 16).lower, 0);
});

test.run();

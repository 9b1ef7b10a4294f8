import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createDesign, take } from "../../src/uq/sampling/design.js";
import { createParameterSpace } from "../../src/uq/sampling/parameter-space.js";
import { expandField } from "../../src/math/random-field.js";
import { assertNear, mean } from "../support/uq-models.js";

const field = (std, correlationLength, cutoff) => ({
  distribution: "gaussianField",
  std,
  correlationLength,
  cutoff,
});

function termsAt({ modes, amplitudes }, lengths, point) {
  const factor = (m, axis) => {
    const phase = (2 * Math.PI * Math.abs(m) * point[axis]) / lengths[axis];
    return m < 0 ? Math.sin(phase) : Math.cos(phase);
  };
  return modes.map((mode, t) => mode.map(factor).reduce((a, b) => a * b, amplitudes[t]));
}

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The correlation along one axis, summed directly over periodic images. */
function correlation(distance, scale, length) {
  const images = (d) => take((n) => Math.exp(-(((d + n * length) / scale) ** 2)), -40, 41);
  return mean(images(distance)) / mean(images(0));
}

test("the field of the paper's Test 3 has 23 terms, with the eigenvalues of the open line", () => {
  const { modes, amplitudes, varianceCaptured } = expandField(field(1 / 15, 0.5, 1e-6), [
    2 * Math.PI,
  ]);
  assert.is(modes.length, 23);
  assert.equal(modes.slice(0, 5), [[0], [1], [-1], [2], [-2]]);
  const eigenvalue = ((0.5 * Math.sqrt(Math.PI)) / 225) * Math.exp(-(4 * 0.25) / 4);
  assertNear(amplitudes[3] ** 2 * Math.PI, eigenvalue, 1e-15);
  assert.ok(varianceCaptured > 0.9999 && varianceCaptured < 1);
});

test("the expansion has the stated covariance in any box, whatever the correlation length", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const axis = fc.record({ length: between(0.7, 1.5), a: between(0, 1), b: between(0, 1) });
  const axes = fc.array(axis, { minLength: 1, maxLength: 3 });
  const property = fc.property(axes, between(0.25, 3), (box, scale) => {
    const [lengths, a, b] = ["length", "a", "b"].map((key) => box.map((each) => each[key]));
    const expansion = expandField(field(2, scale), lengths);
    const [atA, atB] = [termsAt(expansion, lengths, a), termsAt(expansion, lengths, b)];
    const expected = box.reduce((all, x) => all * correlation(x.a - x.b, scale, x.length), 4);
    assert.ok(expansion.varianceCaptured >= 0.999);
    assertNear(dot(atA, atA), 4 * expansion.varianceCaptured, 1e-12);
    assertNear(dot(atA, atB), expected, 4 * 0.001);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("between two ends the covariance is exp(-d²/l²), with no image across the box", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(0.02, 30), between(0, 2), between(0, 2), (scale, a, b) => {
    const expansion = expandField(field(1, scale), [2], "field", true);
    const at = (x) => termsAt(expansion, expansion.periods, [x]);
    assertNear(dot(at(a), at(b)), Math.exp(-(((a - b) / scale) ** 2)), 0.0013);
    assertNear(dot(at(0), at(2)), Math.exp(-((2 / scale) ** 2)), 0.0013);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("sampled fields have that covariance, also when it spans most of the box", () => {
  for (const scale of [0.1, 0.5, 0.9]) {
    const ripple = field(1, scale);
    const design = createDesign(createParameterSpace({ ripple }, [1]), {
      seed: 1,
      sequence: "quasi-random",
    });
    const draws = take((i) => design.validation(i).parameters.ripple, 0, 4096);
    const at = (x) => termsAt(expandField(ripple, [1]), [1], [x]);
    for (const distance of [0, 0.1, 0.5]) {
      const [here, there] = [at(0.3), at(0.3 + distance)];
      const covariance = mean(draws.map((z) => dot(z, here) * dot(z, there)));
      assertNear(covariance, correlation(distance, scale, 1), 0.02);
    }
  }
});

test("swapping equal axes keeps the set of terms", () => {
  const { modes } = expandField(field(1, 0.17), [1, 1, 1]);
  const names = new Set(modes.map(String));
  assert.ok(modes.every(([i, j, k]) => names.has(String([k, i, j]))));
});

test("too many terms, or none, are refused by key", () => {
  const expand =
    (...numbers) =>
    () =>
      expandField(field(...numbers), [1, 1], "uncertain.f");
  assert.throws(expand(1, 1e-9), /uncertain\.f\.correlationLength is 1e-9: .*2000 terms/);
  assert.throws(expand(1, 0.05, 1e-200), /uncertain\.f\.cutoff .*Raise it/);
  assert.throws(expand(1, 0.2, 5), /uncertain\.f\.cutoff is 5: no term is left/);
});

test.run();

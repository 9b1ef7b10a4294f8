import { test } from "uvu";
import * as assert from "uvu/assert";
import { surrogateVerdict } from "../../src/uq/verdict.js";

const field = (name, spread, share) => ({
  name,
  spread,
  halfWidth: 0.01 * spread,
  errorByRank: [share * spread],
  noise: 0,
});
const verdictOn = (...fields) => surrogateVerdict({ prefix: "uq." }, fields, false);

test("a wide spread of the velocity does not hide a poor density", () => {
  const { level, message } = verdictOn(field("density", 0.01, 0.6), field("velocity", 1, 0.01));
  assert.is(level, "poor");
  assert.match(message, /60% of the spread of the density/);
});

test("a poorly predicted field that has no say is named", () => {
  const { level, message } = verdictOn(field("density", 1, 0.01), field("temperature", 1e-4, 1.2));
  assert.is(level, "good");
  assert.match(message, /temperature is predicted poorly/);
});

test.run();

import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fragmentOf, textOfFragment } from "../../src/web/link.js";

test("any text survives a link", () => {
  const property = fc.property(fc.string({ unit: "binary" }), (text) => {
    assert.is(textOfFragment(new URL(`file:///index.html${fragmentOf(text)}`).hash), text);
  });
  fc.assert(property, { seed: 1 });
});

test("a fragment of another kind holds no scenario", () => {
  assert.is(textOfFragment("#top"), undefined);
});

test("damaged and oversized links are refused", () => {
  assert.throws(() => textOfFragment("#scenario=%%%"), /damaged/);
  assert.throws(() => textOfFragment(`#scenario=${"A".repeat(100_000)}`), /limit/);
  assert.throws(() => fragmentOf("x".repeat(100_000)), /send it as a file/);
});

test.run();

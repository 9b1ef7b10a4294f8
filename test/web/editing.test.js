import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { scenarioJsonSchema } from "../../src/scenario/schema.js";
import { parseScenarioText } from "../../src/scenario/text.js";
import { helpAt, suggestionsAt } from "../../src/web/editor/advice.js";
import { rewrite, settingsOf, trackAround } from "../../src/web/settings.js";

const offered = (text) => suggestionsAt(text, text.length).options.map(({ label }) => label);
const offers = (text, label) => assert.ok(offered(text).includes(label), `${label} after ${text}`);

test("keys are offered for the table that holds the cursor, in TOML and JSON", () => {
  assert.equal(offered("[domain]\nlength = [1,\n2]\n"), ["cells"]);
  assert.equal(offered('{"ions": [{"density": 1}], "domain": {"cells": 4, "'), ["length"]);
  offers("[[ions]]\ndensity = 1\n[[ions]]\nd", "density");
  offers("output.phaseSpace.", "times");
  offers('[boundaries]\nxMin = { kind = "open", inflow = [{ d', "density");
  offers("[[col", "collisions");
  assert.not.ok(offered("[e").includes("endTime"));
  assert.equal(offered("[domain] # c"), []);
});

test("a table's kind narrows its keys", () => {
  assert.equal(offered('[boundaries]\nxMax = { kind = "mirror", '), []);
  offers('[boundaries]\nxMax = { kind = "wall", ', "capacitance");
  assert.equal(offered('[uncertain.a]\ndistribution = "uniform"\n'), ["min", "max"]);
});

test("values are the schema's choices, and in a formula the scenario's own names", () => {
  offers('[solver]\nmethod = "ap-', "ap-pic2");
  offers("[solver]\nmethod = ", "euler");
  offers('[species.helium]\n[[ions]]\nspecies = "', "helium");
  const formula = '[constants]\nbump = 1\n[[ions]]\ndensity = "1-bu';
  offers(formula, "bump");
  assert.is(suggestionsAt(formula, formula.length).from, formula.length - 2);
  assert.equal(offered('title = "si'), []);
});

test("every key of the schema is offered in its table, and has help", () => {
  const forms = (schema) => [
    schema,
    ...[schema.anyOf, schema.oneOf, schema.items].flatMap((each) => each ?? []).flatMap(forms),
  ];
  const visit = (schema, path) => {
    for (const { properties = {}, additionalProperties } of forms(schema)) {
      if (additionalProperties) visit(additionalProperties, [...path, "own"]);
      for (const [key, inner] of Object.entries(properties).filter(
        ([name]) => name !== "$schema",
      )) {
        const heading = path.length > 0 ? `[${path.join(".")}]\n` : "";
        const whole = [...path, key];
        offers(heading, key);
        assert.ok(helpAt(heading + key, heading.length)?.key.startsWith(whole[0]), whole.join("."));
        visit(inner, whole);
      }
    }
  };
  visit(scenarioJsonSchema(), []);
});

test("advice never fails, on any text at any place", () => {
  const pieces = [
    "[",
    "]",
    "{",
    "}",
    '"',
    "=",
    ".",
    ",",
    "\n",
    "#",
    " ",
    "ions",
    "constructor",
    "__proto__",
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: "max" });
  const property = fc.property(texts, fc.nat(), (parts, place) => {
    const text = parts.join("");
    const offset = place % (text.length + 1);
    assert.ok(suggestionsAt(text, offset).from <= offset);
    assert.is.not(helpAt(text, offset)?.text, "");
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a slider rewrites its own number and nothing else, however the text is laid out", () => {
  const texts = [
    'title = "a = 1"\nepsilon = 0.1\n[constants] # a = 2\nb = "2*pi"\na=1_000 # note\n',
    "constants = { b = 1, 'a' = \"3*b\" }\nepsilon = 0\n",
    "constants.a = -1e-3\n[uncertain]\na = 1\n",
    '{"title": "\\"a\\": 1", "constants": {"b": 2, "a" : 5}, "epsilon": 1}',
  ];
  const values = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const property = fc.property(fc.constantFrom(...texts), values, (text, value) => {
    const setting = settingsOf(text).find(({ key }) => key === "constants.a");
    const { from, to, insert } = rewrite(setting, value);
    const expected = parseScenarioText(text);
    expected.constants.a = value;
    assert.equal(parseScenarioText(text.slice(0, from) + insert + text.slice(to)), expected);
  });
  fc.assert(property, { seed: 1 });
});

test("a constant keeps its unit, and a formula is not taken for one", () => {
  const settings = settingsOf(
    '[constants]\na = "-100 V"\nb = "1e16 m^-3"\nc = "2 V + 1 V"\nd = "2*a"',
  );
  assert.equal(
    settings.map(({ value }) => value),
    [-100, 1e16, undefined, undefined],
  );
  assert.equal(
    settings.slice(0, 2).map((each) => rewrite(each, -2).insert),
    ['"-2 V"', '"-2 m^-3"'],
  );
});

test("a slider reaches from 0 to twice its value, in 100 to 250 notches", () => {
  const sizes = fc.double({ min: -30, max: 30, noNaN: true }).map((power) => 10 ** power);
  const property = fc.property(sizes, fc.constantFrom(1, -1), (size, sign) => {
    const track = trackAround(sign * size);
    const [near, far] = (sign > 0 ? [track.min, track.max] : [track.max, track.min]).map((end) =>
      track.valueAt(end),
    );
    assert.ok(near === 0 && Math.abs(far / (sign * size) - 2) < 0.03);
    assert.ok(track.max - track.min >= 100 && track.max - track.min <= 250);
  });
  fc.assert(property, { seed: 1 });
});

test.run();

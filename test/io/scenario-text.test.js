import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { applyOverride } from "../../src/scenario/overrides.js";
import { decodeText, lineOfKey, parseScenarioText } from "../../src/scenario/text.js";
import { refuses } from "../support/scratch-folder.js";

const TOML = `title = """two
[lines] = """ # cells = 1
[domain]
"cells" = 8
[[ions]]
density = 1.5
[[ions]]
velocity = [
  "x", # ]
  "y",
]
[uncertain]
a = { distribution = "uniform", min = -0.1 }
b.min = 2
`;
const DATA = parseScenarioText(TOML);

test("TOML and JSON give the same plain object, however they were saved", () => {
  assert.equal(DATA.ions, [{ density: 1.5 }, { velocity: ["x", "y"] }]);
  for (const text of [TOML, JSON.stringify(DATA, null, 2)]) {
    const forms = [
      Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
      Buffer.from(`\uFEFF${text.replaceAll("\n", "\r")}`, "utf16le"),
      Buffer.from(`\`\`\`toml\n${text.replaceAll(" ", "\u00A0")}\n\`\`\`\n`),
    ];
    for (const bytes of forms) assert.equal(parseScenarioText(decodeText(bytes)), DATA);
  }
  assert.equal(parseScenarioText('// note\n{ "a": [1,], }'), { a: [1] });
});

test("Western code pages are read; others are refused only where they matter", async () => {
  const read = (text) => parseScenarioText(decodeText(Buffer.from(text, "latin1")));
  assert.equal(read('title = "Größe \x96 5 \x80"'), { title: "Größe – 5 €" });
  assert.equal(read('title = "\xcf\x80 \xe9"'), { title: "π é" });
  assert.equal(read("a = 1 # \xc7\xee\xed\xe4"), { a: 1 });
  await refuses(() => read('title = "\xc7\xee\xed\xe4"'), /title cannot be read.*UTF-8/);
});

test("a syntax error has its line, its column and a remedy", async () => {
  const cases = [
    ["a = 1\nb = sin(x)", /^line 2, column 5: .*in quotes/],
    ["a = “x”", /^line 1, column 5: .*straight quotes/],
    ["a = −1", /minus sign/],
    ["a = 0,5", /decimal point/],
    ['a = "C:\\data\\n.csv"', /path with \//],
    ["a = 1\na = 2", /^line 2, column 1: .*redefine/],
    ['{\n "a": 1\n "b": 2 }', /^line 3, column 2: .*comma expected/],
    ['{ "s": { "a": 1,\n"a": 2 } }', /^line 2, column 1: "a" is given twice/],
    ['{ "__proto__": {} }', /__proto__ is not allowed/],
    [" \n", /empty/],
  ];
  for (const [text, message] of cases) await refuses(() => parseScenarioText(text), message);
});

test("deep nesting is refused, not a stack overflow", async () => {
  const deep = "[".repeat(50_000);
  for (const text of [`{"a":${deep}`, `a = ${deep}`, `${"a.".repeat(50_000)}a = 1`]) {
    await refuses(() => parseScenarioText(text), /nested/);
  }
});

test("any text parses or is refused as input, and what parses can be searched", () => {
  const text = fc.string({
    unit: fc.constantFrom(..."[]{}\"'=:,.#\n a1\\".split(""), "a=", "a=1\n"),
  });
  const neverCrashes = fc.property(text, (source) => {
    try {
      parseScenarioText(source);
    } catch (error) {
      return error.name === "InputError";
    }
    return (lineOfKey(source, "a") ?? 1) <= source.split("\n").length;
  });
  fc.assert(neverCrashes, { seed: 1, numRuns: 2000 });
});

test("a key's line is found, or else that of its table", () => {
  const lines = {
    "domain.cells": 4,
    "domain.length": 3,
    "ions[0].density": 6,
    "ions[1].density": 7,
    "ions[1].velocity[1]": 10,
    "uncertain.a.min": 13,
    "uncertain.b.min": 14,
    lines: undefined,
  };
  for (const [key, line] of Object.entries(lines)) assert.is(lineOfKey(TOML, key), line, key);
  assert.is(lineOfKey('{"ions": [\n{},\n{\n"density": 1}]}', "ions[1].density"), 4);
});

test("an override takes numbers, formulas and lists without quotes", () => {
  const input = { ions: [{ density: 1 }], solver: { cfl: 1 }, output: { phaseSpace: true } };
  const overrides = [
    "solver.seed=6",
    "solver.cfl=null",
    "title=2024",
    "ions[0].density=1+x",
    "ions.1.velocity=[max(x, 1), .5]",
    "output.times=[0,1]",
    "output.phaseSpace.velocityCells = 1e2",
    'uncertain.a={ min = 0, name = "a=b" }',
    "uq.sensitivity=true",
  ];
  for (const override of overrides) applyOverride(input, override);
  assert.equal(input, {
    title: "2024",
    ions: [{ density: "1+x" }, { velocity: ["max(x, 1)", 0.5] }],
    solver: { seed: 6 },
    output: { times: [0, 1], phaseSpace: { velocityCells: 100 } },
    uncertain: { a: { min: 0, name: "a=b" } },
    uq: { sensitivity: true },
  });
});

test("an override that cannot apply says why", async () => {
  const cases = [
    ["seed", /KEY=VALUE/],
    ["solver.seed=", /KEY=VALUE/],
    ["ions.density=1", /as in ions\[0\]\.density/],
    ["ions[5].density=1", /ions has 1 entries/],
    ["epsilon.a=1", /epsilon is 1, which has no parts/],
    ["__proto__.a=1", /not allowed/],
    ["output.times=[0,1", /brackets/],
  ];
  for (const [override, message] of cases) {
    await refuses(() => applyOverride({ epsilon: 1, ions: [{}] }, override), message);
  }
});

test.run();

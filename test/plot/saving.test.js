import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { pngOf } from "../../src/cli/raster.js";
import { writeResult } from "../../src/io/index.js";
import { rulerOf } from "../../src/plot/axis.js";
import { drawStandalone, figureNamed, namedFigures } from "../../src/plot/figure-files.js";
import { heatMap } from "../../src/plot/heat-map.js";
import { figureGrid, section } from "../../src/plot/layout.js";
import { lineChart } from "../../src/plot/line-chart.js";
import { reportPage } from "../../src/plot/page.js";
import { figuresOf, reportOf } from "../../src/plot/report.js";
import { browserTests, savedBy } from "../support/browser.js";
import { differenceOf, hasDejaVu, rsvgPng } from "../support/images.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { ARGON, faintStudy, runOf } from "../support/small-results.js";

const check = browserTests(test);
const MARKUP = '=1 </text><script>alert(1)</script> & "var(--series-1)"';
const [X, Y] = [{ label: "x" }, { label: "y", unit: "mm", factor: 1000 }];
const curves = (title, label) =>
  lineChart({
    title,
    x: X,
    y: Y,
    lines: [
      { label, x: [0, 1, 2], y: [1, 4, 2] },
      {
        label: "short",
        x: [0.5, 1.5],
        y: [3, NaN],
        dots: true,
        bars: { lower: [2, 1], upper: [4, 2] },
      },
    ],
    bands: [{ label: "band", x: [0, 1, 2], lower: [0, 3, 1], upper: [2, 5, 3] }],
  });
const map = (columns, rows) =>
  heatMap({
    title: "Map",
    x: { ...X, range: [0, columns] },
    y: { label: "t", range: [0, rows] },
    colour: Y,
    raster: { columns, rows, at: (i, j) => 1 + i + 10 * j },
  });

test("a figure's data is in the units of its axes, and each series follows its own x", () => {
  const [header, ...rows] = curves("", "long").figures[0].rows();
  assert.equal(header.slice(0, 5), [
    "long: x",
    "long: y (mm)",
    "short: x",
    "short: y (mm)",
    "short, lower: y (mm)",
  ]);
  assert.equal(
    rows.map((row) => row.slice(0, 4)),
    [
      [0, 1000, 0.5, 3000],
      [1, 4000, 1.5, undefined],
      [2, 2000, undefined, undefined],
    ],
  );
  assert.equal(
    [...map(2, 2).figures[0].rows()],
    [
      ["y (mm) by t down and x across", 0.5, 1.5],
      [0.5, 1000, 2000],
      [1.5, 11_000, 12_000],
    ],
  );
});

test("limits are the exact ends of an axis, in its unit, with ticks between them", () => {
  const power = fc.double({ min: -9, max: 9, noNaN: true }).map((exponent) => 10 ** exponent);
  const property = fc.property(power, power, fc.boolean(), (low, gain, log) => {
    const limits = [low, low * (1.001 + gain)];
    const { range, ticks, log: isLog } = rulerOf({ ...Y, log, limits }, [[1, 2]]);
    assert.equal([range, isLog], [limits.map((limit) => limit / 1000), log]);
    assert.ok(
      ticks.length >= 2 &&
        ticks[0] > 0.999 * range[0] - 1e-5 * range[1] &&
        ticks.at(-1) < 1.001 * range[1],
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  assert.throws(() => rulerOf({ ...Y, log: true, limits: [0, 1] }), /limits above 0/);
  assert.throws(() => rulerOf({ ...Y, limits: [3000] }, [[1, 2]]), /from 3000 to 2000/);
});

test("an open end keeps its margin small when the other limit cuts off a peak", () => {
  const rangeWith = (limits, data) => rulerOf({ ...Y, limits }, [data], 0.05).range;
  assert.equal(rangeWith([undefined, 1000], [0, 1, 500]), [-0.05, 1]);
  assert.equal(rangeWith([-1000], [-500, -1, 0]), [-1, 0.05]);
});

test("limits bring out the points that thinning hid, and place a map's image", () => {
  const x = Array.from({ length: 5000 }, (_, i) => i);
  const [long] = lineChart({ title: "", x: X, y: X, lines: [{ x, y: x.map(Math.sin) }] }).figures;
  const { svg } = drawStandalone(long, { x: { limits: [500.5, 599.5] } });
  assert.is(Math.max(...svg.match(/ d="[^"]*"/g).map((path) => path.split("L").length)), 101);

  const width = (view) =>
    Number(/<image[^>]* width="([\d.]+)"/.exec(drawStandalone(map(4, 4).figures[0], view).svg)[1]);
  assert.is(width({ x: { limits: [0, 8] } }), width({}) / 2);
  assert.throws(() => width({ x: { limits: [5, 8] } }), /runs from 0 to 4/);
  assert.throws(() => drawStandalone(long, { y: { limits: [2] } }), /runs from -1 to 1/);
});

test("a figure's name needs no µ", () => {
  const figures = namedFigures(figureGrid(curves("Density, t = 1 µs")).figures);
  for (const name of ["density-t-1-us", "density-t-1-µs"])
    assert.is(figureNamed(figures, name)[0], "density-t-1-us");
});

test("figures that share a title get different names", () => {
  const sections = [
    section("Fields", curves("Density"), curves("Density")),
    section("At probes", curves("Density")),
  ];
  const figures = namedFigures(figureGrid(sections, curves("../ψ, t = 0.5")).figures);
  assert.equal([...figures.keys()], ["density", "density-2", "at-density", "ψ-t-0.5"]);
  assert.equal(
    ["Density", "3", "ψ"].map((name) => figureNamed(figures, name)[0]),
    ["density", "at-density", "ψ-t-0.5"],
  );
  assert.throws(() => figureNamed(figures, "dens"), /Choose from density, density-2/);
});

test("each kind of figure of a run and a study stands alone at the size asked for, and has data", async () => {
  for (const result of [await runOf({ solver: { particles: 128 } }), await faintStudy()]) {
    const bySection = new Map(figuresOf(reportOf(result)).map((each) => [each.section, each]));
    for (const figure of bySection.values()) {
      const { svg, width, height } = drawStandalone(figure, { width: 500, height: 400 });
      assert.equal([width, height], [500, 400]);
      assert.not.match(svg.replace(/base64,[^"]*/g, ""), /var\(|currentColor|NaN|undefined/);
      assert.ok([...figure.rows()].length > 1);
    }
  }
});

test("ionwave plot lists, writes and refuses", async () => {
  const [cwd, run] = [scratchFolder(), await runOf({ epsilon: undefined, plasma: ARGON })];
  await writeResult(run, join(cwd, "out"));
  const plot = (...args) =>
    spawnSync(process.execPath, [resolve("build/node/cli.js"), "plot", "out", ...args], {
      cwd,
      encoding: "utf8",
    });
  assert.match(plot().stdout, /^1 +density +Density$/m);
  const rows = parse(readFileSync(plot("density", "--format", "csv").stdout.trim()), {
    from: 2,
    cast: true,
  });
  assert.equal(
    rows.map(([, value]) => value),
    Array.from(run.fields.density[0], (value) => value * ARGON.density),
  );
  plot("density", "--out", "a.png", "--size", "3x2in", "--log", "y", "--xlim", "2:");
  const png = readFileSync(join(cwd, "a.png"));
  assert.equal(
    [16, 20, 41].map((at) => png.readUInt32BE(at)),
    [900, 600, 11_811],
  );
  const refusal = plot("density", "--size", "9x9");
  assert.is(refusal.status, 2);
  assert.match(refusal.stderr, /--size is "9x9"/);
  const [own, data] = [join(cwd, "density.csv"), "x,n\n0,1\n"];
  writeFileSync(own, data);
  assert.match(plot("--all", "--format", "csv", "--out", ".").stderr, /holds another table/);
  assert.is(readFileSync(own, "utf8"), data);
  assert.is(plot("density", "--format", "csv", "--out", "out/figures").status, 0, "its own table");
});

check(
  "a report's buttons save figures that look alike everywhere, and keep text as text",
  async (open) => {
    const file = join(scratchFolder(), "report.html");
    writeFileSync(
      file,
      reportPage("", "", figureGrid(curves(`${MARKUP}\u0001`, MARKUP), map(182, 182))),
    );
    const page = await open(pathToFileURL(file).href, { colorScheme: "dark" });
    const save = (index, format) =>
      savedBy(page, () =>
        page.locator("figure").nth(index).getByRole("button", { name: format }).click(),
      );

    const [header] = parse((await save(0, "CSV")).bytes);
    assert.is(header[1], `'${MARKUP}: y (mm)`);
    assert.is((await save(1, "CSV")).name, "map.thinned.csv");

    for (const index of [0, 1]) {
      const { bytes } = await save(index, "SVG");
      const [, width, height] = /width="(\d+)" height="(\d+)"/.exec(bytes).map(Number);
      writeFileSync(`${file}.svg`, bytes);
      const alone = await open(pathToFileURL(`${file}.svg`).href, {
        viewport: { width, height },
        deviceScaleFactor: 3,
      });
      assert.is(await alone.locator("script, parsererror").count(), 0);
      const words = (await alone.locator("text").allTextContents()).join(" ");
      assert.is(words.split(MARKUP).length - 1, index === 0 ? 2 : 0);
      const seen = await alone.screenshot();
      const others = [
        (await save(index, "PNG")).bytes,
        hasDejaVu() && Buffer.concat(await pngOf({ svg: String(bytes), width, height }, 288)),
        rsvgPng(bytes, 3),
      ];
      for (const other of others.filter(Boolean))
        assert.ok((await differenceOf(page, seen, other)) < 0.01);
      // The measure does notice the loss of the colours.
      const grey = String(bytes).replace(/#1f66c1|data:image/g, "none");
      assert.ok(
        (await differenceOf(
          page,
          seen,
          Buffer.concat(await pngOf({ svg: grey, width, height }, 288)),
        )) > 0.01,
      );
    }
  },
);

test.run();

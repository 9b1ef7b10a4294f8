import fc from "fast-check";
import { parseHTML } from "linkedom";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { saveSource } from "../../build/save-source.js";
import { converge } from "../support/inline.js";
import { withPlainNumbers } from "../../src/plot/format.js";
import { renderReport } from "../../src/plot/index.js";
import { within } from "../support/bounds.js";
import { ARGON, faintStudy, runOf, studyOf, WAVE } from "../support/small-results.js";
import { uniform } from "../support/uq-models.js";

const documentOf = (result) => parseHTML(renderReport(result)).document;
const texts = (root, selector) => [...root.querySelectorAll(selector)].map((e) => e.textContent);
const figureTitled = (document, title) =>
  [...document.querySelectorAll("figure")].find((e) => texts(e, "figcaption")[0] === title);
const fact = (document, label) => texts(document, "dd")[texts(document, "dt").indexOf(label)];
const FIELD = { distribution: "gaussianField", std: 0.02, correlationLength: 0.4 };

test("a run's report has its fields, evolution, diagnostics and warnings", async () => {
  const run = await runOf({
    ions: [{ ...WAVE.ions[0], temperature: 0.1 }],
    solver: { particles: 128 },
    output: { history: 16 },
  });
  const document = documentOf(run);
  assert.equal(texts(document, "figcaption"), [
    "Density",
    "Velocity",
    "Potential",
    "Temperature",
    "Electric field",
    "Density in space and time",
    "Phase space, t = 0.5",
    "Mode amplitudes",
    "Spectrum of the density",
    "Energy and its parts",
    "Change since the start",
    "Departure from quasineutrality",
    "Peak density",
  ]);
  assert.match(texts(document, ".notice")[0], run.warnings[0].message);
});

test("a study's report has its verdict and every finding", async () => {
  const study = await studyOf(
    {
      ions: [{ density: "1 + a*sin(2*pi*x) + ripple" }],
      uncertain: { a: uniform(0.1, 0.2), ripple: FIELD },
      quantities: { peak: { field: "density", reduce: "max", threshold: 1.1 } },
    },
    { candidates: 16, sensitivity: true, lowFidelity: { method: "euler" } },
  );
  const document = documentOf(study);
  assert.equal(
    texts(document, "figcaption").filter((title) => title.endsWith("peak")),
    ["peak", "Sensitivity of peak"],
  );
  assert.match(texts(document, ".notice")[0], `Verdict: ${study.verdict.level}.`);
  assert.equal(texts(document, "h2").slice(0, 7), [
    "Mean and spread",
    "Quantities of interest",
    "Sensitivity",
    "Quantiles at t = 0.2",
    "Error of the surrogate",
    "Three fidelities at one point",
    "Random fields",
  ]);
});

test("a convergence check gets its orders and errors", async () => {
  const run = await converge(WAVE);
  const [order, error] = texts(documentOf(run), "td");
  within(Number(order), run.convergence.order.density, 0.005, "order");
  const read = Number(withPlainNumbers(error).replace(" n₀", ""));
  within(read, run.convergence.error.density, 0.05, "error");
  const still = await converge({ ...WAVE, ions: [{ density: 1 }] });
  assert.is(texts(documentOf(still), "td")[0], "at round-off");
});

test("a negligible temperature is left out only where the ions start cold", async () => {
  const shows = async (temperature) => {
    const run = await runOf({
      endTime: 0.2,
      domain: { length: 1, cells: 128 },
      solver: { particles: 8192 },
      ions: [{ ...WAVE.ions[0], temperature }],
    });
    return Boolean(figureTitled(documentOf(run), "Temperature"));
  };
  assert.equal([await shows(0), await shows(1e-9)], [false, true]);
});

test("a cold run shows a temperature only once it has more than one stream", async () => {
  const shows = async (changes) =>
    Boolean(figureTitled(documentOf(await runOf(changes)), "Temperature"));
  const beam = { density: 1, velocity: 2 };
  const boundaries = { xMin: { kind: "open", inflow: [beam] }, xMax: { kind: "wall" } };
  assert.not.ok(await shows({ ions: [{ density: "1 + 0.001*sin(8*pi*x)" }] }));
  assert.not.ok(await shows({ ions: [beam], boundaries }));
  assert.ok(await shows({ ions: [{ density: 1, velocity: "2*sin(2*pi*x)" }] }));
});

test("a study by sampling has no section on a surrogate, and its numbers keep their content", async () => {
  const study = await faintStudy();
  const document = documentOf(study);
  assert.not.ok(texts(document, "h2").includes("Error of the surrogate"));
  assert.equal(texts(document, "thead th").slice(6, 8), ["0.05%", "99.95%"]);
  const [time, , estimate, , chance, low, high] = texts(document, "td");
  const [interval] = texts(document, "td small");
  const mean = estimate.replace(interval, "");
  const [lower, upper] = interval.split(" to ").map(Number);
  const { meanInterval, quantiles, std } = study.quantities.peak;
  assert.is(time, "0.05");
  assert.ok(lower < Number(mean) && Number(mean) < upper, interval);
  within(upper - lower, meanInterval.upper - meanInterval.lower, 0.1, "width");
  assert.ok(Math.abs(high - low - (quantiles[1].value - quantiles[0].value)) < 0.02 * std);
  assert.match(chance, /^1\.0000022: /);
});

test("close times and a narrow parameter get the digits that tell them apart", async () => {
  const run = await runOf({
    endTime: 1.0002,
    domain: { length: 1, cells: 4 },
    ions: [{ density: "a" }],
    uncertain: { a: uniform(1.000001, 1.000003) },
    solver: { method: "euler", timeStep: 1e-4 },
    output: { times: [1.0001, 1.0002] },
  });
  const document = documentOf(run);
  const legend = texts(figureTitled(document, "Density"), "li").map((text) => text.trim());
  assert.equal(legend, ["t = 1.0001", "t = 1.0002"]);
  assert.ok(texts(document, "p").includes("With a = 1.000002."));
});

test("a report gives the particles that ran", async () => {
  const half = { ions: [{ density: "step(x - 0.5)" }], endTime: 0.01, solver: { particles: 3210 } };
  assert.is(fact(documentOf(await runOf(half)), "Particles"), "1,600");
});

test("a history of few records is drawn as points, and says so", async () => {
  const curves = (document) =>
    figureTitled(document, "Energy and its parts").querySelectorAll('[aria-label="line"]').length;
  const sparse = documentOf(await runOf({ output: { history: 1 }, solver: { timeStep: 0.01 } }));
  assert.is(curves(sparse), 0);
  assert.match(texts(sparse, ".notice").at(-1), /Only 2 times .* 50 steps.*output.history = 50/s);
  assert.not.ok(figureTitled(sparse, "Density in space and time"));

  const whole = { endTime: 0.04, output: { history: 4 }, solver: { timeStep: 0.01 } };
  const everyStep = documentOf(await runOf(whole));
  assert.equal([curves(everyStep), texts(everyStep, ".notice")], [4, []]);
});

test("a history that cannot follow the drive says so, in its figures' titles too", async () => {
  const shown = async (potential, output = {}) => {
    const document = documentOf(
      await runOf({
        epsilon: 0.2,
        endTime: 2,
        domain: { length: 1, cells: 8 },
        boundaries: { xMin: { kind: "mirror" }, xMax: { kind: "wall", potential } },
        uncertain: { f: { distribution: "uniform", min: 70, max: 80 } },
        solver: { particles: 128, timeStep: 1e-3 },
        output: { history: 100, ...output },
      }),
    );
    return {
      titles: texts(document, "figcaption").filter((title) => title.includes("undersampled")),
      notices: texts(document, ".notice").filter((text) => text.includes("Points in time")),
    };
  };
  for (const drive of ["sin(2*pi*f*t)", "step(mod(f*t, 1) - 0.5)"]) {
    const { titles, notices } = await shown(`-5 + ${drive}`);
    assert.ok(titles.includes("Potential at xMax against time, undersampled"));
    assert.ok(titles.includes("Energy and its parts, undersampled"));
    assert.match(notices[0], /0\.004 apart.*period is 0\.013\..*output\.history = 1[45]\d\d\./s);
  }
  const nothing = { titles: [], notices: [] };
  assert.equal(await shown("-5 + sin(2*pi*f*t)", { history: 1500 }), nothing);
  assert.equal(await shown("-5 + sin(2*pi*3*t)"), nothing);
  assert.equal(await shown("-5 - f*exp(-100*(t - 1)^2)/75"), nothing);
});

test("the electrons that first charge a wall do not flatten its flux chart", async () => {
  const boundaries = { xMin: { kind: "mirror" }, xMax: { kind: "wall", floating: true } };
  const run = await runOf({ boundaries, solver: { particles: 512 } });
  const ticks = (result) =>
    texts(
      figureTitled(documentOf(result), "Flux at xMax against time"),
      '[aria-label="y-axis tick label"] text',
    ).map(Number);
  run.walls.xMax.history.electronFlux[0] = 500;
  const top = Math.max(...run.walls.xMax.history.ionFlux);
  assert.ok(ticks(run).at(-1) < 6 * top, ticks(run).join());
});

test("axes are in SI units when the scenario gives a plasma", async () => {
  const document = documentOf(await runOf({ epsilon: undefined, plasma: ARGON }));
  const density = figureTitled(document, "Density");
  assert.ok(texts(density, "text").includes("density n (10¹⁶ m⁻³)"));
  assert.ok(texts(density, "text").includes("position x (mm)"));
  assert.is(texts(density, '[aria-label="x-axis tick label"] text').at(-1), "10");
  assert.is(fact(document, "Box"), "10 mm");
  // Half of 10 mm over the sound speed, 2692 m/s.
  assert.is(texts(density, "li").at(-1).trim(), "t = 1.857 µs");
});

test("beside SI, a warning's time step has its unit, and other numbers are marked", async () => {
  const scenario = {
    endTime: 0.1,
    ions: [{ density: "n" }],
    profiles: { n: { x: [0, 0.5, 1, 2, 3], value: [1, 1.1, 1, 1, 1] } },
    solver: { timeStep: 0.01 },
    output: { times: [0.05, 0.051] },
  };
  const noticesOf = (result) => texts(documentOf(result), ".notice").join("\n");
  const run = await runOf({ ...scenario, epsilon: undefined, plasma: ARGON });
  assert.match(noticesOf(run), "same step, of 37 ns. Use");
  assert.match(noticesOf(run), /profiles\.n, whose x .* Its numbers are dimensionless\./);
  assert.match(fact(documentOf(run), "Debye length"), "128.8 µm (ε = 0.0129)");
  const driven = await runOf({
    ...scenario,
    epsilon: undefined,
    plasma: ARGON,
    boundaries: { xMin: { kind: "mirror" }, xMax: { kind: "wall", potential: "sin(600*t) - 5" } },
  });
  assert.match(noticesOf(driven), /the collisions\. Use solver\.timeStep = [\d.]+ [np]s or less/);
  assert.not.match(noticesOf(await runOf(scenario)), /dimensionless| ns/);
});

test("3D fields are shown as slices normal to each axis", async () => {
  const run = await runOf({ domain: { length: [1, 1, 1], cells: [5, 7, 9] } });
  assert.equal(
    texts(documentOf(run), "figcaption").slice(0, 3),
    ["z", "y", "x"].map((axis) => `Density, t = 0.5, ${axis} = 0.5`),
  );
});

test("markup in titles, names and warnings stays text", async () => {
  const markup = `</title></text></pre><script>alert(1)</script><img src=x onerror="alert(1)">`;
  const study = await faintStudy("NAME", "NAME_2");
  const run = await runOf({ title: markup, uncertain: { NAME: uniform(0, 1) } });
  // No scenario has such a name, but a stored result may have been edited.
  const renamed = (value) => {
    if (value?.constructor !== Object) return value;
    const entries = Object.entries(value);
    return Object.fromEntries(
      entries.map(([key, part]) => [key.replace("NAME", markup), renamed(part)]),
    );
  };
  for (const result of [run, study].map(renamed)) {
    result.scenario.title = markup;
    const document = documentOf({ ...result, warnings: [{ code: "any", message: markup }] });
    assert.is(document.querySelectorAll("img, [onerror]").length, 0);
    assert.equal(texts(document, "script"), [saveSource]);
    assert.is(texts(document, "h1")[0], markup);
  }
});

test("a report stays small for huge grids, many times and many parameters", async () => {
  const names = Array.from({ length: 100 }, (_, i) => `p${i}`);
  const times = (count, end) => Array.from({ length: count }, (_, i) => (end * (i + 1)) / count);
  const fluid = { method: "euler" };
  const results = [
    await runOf({ domain: { length: 1, cells: 100_000 }, endTime: 1e-5, solver: fluid }),
    await runOf({ solver: { timeStep: 0.5 / 2000 }, output: { times: times(2000, 0.5) } }),
    await runOf({ domain: { length: [1, 1], cells: [600, 400] }, endTime: 1e-3, solver: fluid }),
    await studyOf(
      {
        endTime: 0.002,
        domain: { length: 1, cells: 2000 },
        ions: [{ density: `1 + (${names.join(" + ")})*sin(2*pi*x)` }],
        uncertain: Object.fromEntries(names.map((name) => [name, uniform(0, 0.002)])),
        solver: { ...fluid, timeStep: 1e-4 },
        output: { times: times(20, 0.002) },
      },
      { method: "sampling", highFidelityRuns: 8 },
    ),
  ];
  for (const result of results) assert.ok(renderReport(result).length < 1.5e6);
});

test("no figure holds NaN, whatever the size of a constant field", async () => {
  const runs = [await runOf({}), await runOf({ domain: { length: [1, 1], cells: [4, 4] } })];
  const levels = fc.oneof(fc.constant(0), fc.double({ min: -1e100, max: 1e100, noNaN: true }));
  const property = fc.property(levels, fc.constantFrom(...runs), (level, run) => {
    for (const rows of Object.values(run.fields)) rows[0].fill(level);
    assert.not.match(
      renderReport(run).replace(/(base64,|value=")[^"]*|<script>.*/gs, ""),
      /NaN|Infinity|undefined/,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test("something that is not a result is refused", () => {
  assert.throws(() => renderReport(Promise.resolve()), /awaited result/);
});

test.run();

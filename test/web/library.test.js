import { build } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import * as ionwave from "../../src/index.js";
import { browserTests, serveFolder } from "../support/browser.js";

const check = browserTests(test);
const NO_BLOBS = { "Content-Security-Policy": "script-src 'self' 'wasm-unsafe-eval'" };
const ISOLATED = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};
const WAVE = {
  epsilon: 0.01,
  endTime: 0.1,
  domain: { length: 1, cells: 64 },
  ions: [{ density: "exp(0.3*sin(2*pi*x))", temperature: 0.05 }],
};
// Enough work that it goes to workers.
const ENSEMBLE = { ...WAVE, solver: { particles: 200_000, loading: "random", repetitions: 12 } };
const STUDY = {
  ...WAVE,
  epsilon: "debye",
  ions: [{ density: "exp(a*sin(2*pi*x) + ripple)", velocity: "0.1*tanh(b)", temperature: 0.05 }],
  uncertain: {
    a: { distribution: "uniform", min: 0.1, max: 0.3 },
    b: { distribution: "normal", mean: 0, std: 1 },
    debye: { distribution: "lognormal", logMean: -3, logStd: 0.3 },
    ripple: { distribution: "gaussianField", std: 0.02, correlationLength: 0.3 },
  },
  quantities: { peak: { field: "density", reduce: "max", threshold: 1.2 } },
  solver: { particles: 100_000, loading: "random", repetitions: 2 },
  uq: {
    candidates: 64,
    highFidelityRuns: 5,
    validationRuns: 5,
    sensitivity: true,
    lowFidelity: { cells: 16, particles: 512, loading: "quiet", repetitions: 1 },
  },
};
const PLANE = {
  ...WAVE,
  domain: { length: [1, 1], cells: [16, 12] },
  ions: [{ density: "1 + 0.2*sin(2*pi*(x + y))" }],
};

/** Runs `body` on a blank page of a static host of the browser build. */
async function onHost(open, headers, options, body) {
  const host = await serveFolder("build/browser", headers);
  try {
    await body(await open(host.url, options));
  } finally {
    host.close();
  }
}

/** The shortest decimal of a double names it exactly, so equal texts mean equal bits. */
function exactText(result) {
  return JSON.stringify({ ...result, cost: null }, (_, value) =>
    Object.is(value, -0) ? "-0" : value,
  );
}

function compute(page, call, scenario, options) {
  return page.evaluate(
    async ([name, ...args]) => (await import("/index.js"))[name](...args),
    [call, scenario, options],
  );
}

check("a study and a 2D run give the same bits in Chromium as in Node", (open) =>
  onHost(open, {}, {}, async (page) => {
    const study = await compute(page, "quantify", STUDY, { threads: 3 });
    assert.is(study.cost.threads, 3);
    assert.ok(exactText(study) === exactText(await ionwave.quantify(STUDY, { threads: 1 })));
    const run = await compute(page, "simulate", PLANE, {});
    assert.ok(exactText(run) === exactText(await ionwave.simulate(PLANE)));
  }),
);

check("work reports progress, and an abort rejects it and ends its workers", (open) =>
  onHost(open, ISOLATED, {}, async (page) => {
    const ended = [];
    page.on("worker", (worker) => ended.push(worker.waitForEvent("close")));
    const outcome = await page.evaluate(
      async (scenario) => {
        const { simulate } = await import("/index.js");
        const controller = new AbortController();
        const onProgress = ({ fraction }) => fraction > 0 && controller.abort(new Error("enough"));
        const options = { threads: 4, signal: controller.signal, onProgress };
        return simulate(scenario, options).catch((error) => error.message);
      },
      { ...ENSEMBLE, endTime: 1000, solver: { ...ENSEMBLE.solver, repetitions: 2 } },
    );
    assert.is(outcome, "enough");
    assert.ok((await Promise.all(ended)).length > 2);
  }),
);

const LARGE = { ...PLANE, endTime: 0.3, domain: { length: [1, 1], cells: [128, 96] } };

check(
  "one run has the same bits with and without isolation, and threads only with it",
  async (open) => {
    const expected = exactText(await ionwave.simulate(LARGE, { threads: 1 }));
    for (const [headers, workers] of [
      [{}, 1],
      [ISOLATED, 2],
    ]) {
      await onHost(open, headers, {}, async (page) => {
        const ended = [];
        page.on("worker", (worker) => ended.push(worker.waitForEvent("close")));
        assert.ok(exactText(await compute(page, "simulate", LARGE, { threads: 2 })) === expected);
        assert.is((await Promise.all(ended)).length, workers);
      });
    }
  },
);

check("a policy against blob: workers gets an error whose remedy works", (open) =>
  onHost(open, NO_BLOBS, { expectedFault: /Content Security Policy/ }, async (page) => {
    const refusal = await compute(page, "simulate", ENSEMBLE, {}).catch((error) => error);
    assert.match(refusal.message, "ionwave/worker.js");
    const run = await compute(page, "simulate", ENSEMBLE, { threads: 2, worker: "/worker.js" });
    assert.is(run.cost.threads, 2);
  }),
);

check("a bundled app has workers, and if a transpiler spoils them, the same bits without", (open) =>
  onHost(open, {}, {}, async (page) => {
    const expected = exactText(await ionwave.simulate(ENSEMBLE));
    const warnings = [];
    page.on("console", (message) => warnings.push(message.text()));
    // keepNames makes every function call a helper outside the library.
    for (const [settings, count] of [
      [{ target: "es2016", minify: true }, 0],
      [{ keepNames: true }, 1],
    ]) {
      const { outputFiles } = await build({
        stdin: { contents: 'export { simulate } from "./index.js";', resolveDir: "build/browser" },
        bundle: true,
        globalName: "app",
        write: false,
        ...settings,
      });
      await page.addScriptTag({ content: outputFiles[0].text });
      const run = await page.evaluate((input) => app.simulate(input, { threads: 2 }), ENSEMBLE);
      assert.ok(exactText(run) === expected);
      assert.is(warnings.length, count);
    }
    assert.match(warnings[0], "pass the `worker` option");
  }),
);

check("the browser build draws a report", (open) =>
  onHost(open, {}, {}, async (page) => {
    const report = await page.evaluate(async (scenario) => {
      const [{ simulate }, { renderReport }] = [
        await import("/index.js"),
        await import("/plot.js"),
      ];
      return renderReport(await simulate(scenario));
    }, WAVE);
    assert.match(report, "<figcaption>Density in space and time</figcaption>");
  }),
);

test.run();

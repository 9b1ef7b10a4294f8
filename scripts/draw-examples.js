// Draws docs/images/*.png from the bundled examples. Needs a build and Chromium.
// Usage: node --import tsx scripts/draw-examples.js [NAME[=FOLDER]...]
// With FOLDER, the picture of an example with walls is drawn from the result saved there.
import { quantify, simulate, sweep } from "../src/index.js";
import { readResult } from "../src/io/index.js";
import { figureGrid } from "../src/plot/layout.js";
import { lineChart } from "../src/plot/line-chart.js";
import { reportPage } from "../src/plot/page.js";
import { renderReport } from "../src/plot/report.js";
import { launchChromium } from "../test/support/browser.js";
import { example } from "../test/support/examples.js";
import { solitaryWave } from "../test/support/sagdeev.js";

const X = { label: "x" };

/** A chart of the run's values beside the theory's. */
function against(title, [x, y], at, measured, theory) {
  const lines = [
    { label: "ionwave", x: at, y: measured },
    { label: "theory", x: at, y: Array.from(at, theory), dashed: true },
  ];
  return reportPage("", "", figureGrid([lineChart({ title, x, y, lines })]));
}

const wanted = new Map(process.argv.slice(2).map((argument) => argument.split("=")));

/** Figures of the report of an example as it stands. */
function fromReport(name, compute, ...captions) {
  return {
    async [name]() {
      const folder = wanted.get(name);
      const report = renderReport(await (folder ? readResult(folder) : compute(example(name))));
      return captions.map((caption) => [report, caption]);
    },
  };
}

/** Each gives pages and the captions of the figures to take from them. */
const PICTURES = {
  async dispersion() {
    const report = renderReport(await simulate(example("dispersion")));
    return [
      [report, /Spectrum/],
      [report, /Dispersion relation/],
    ];
  },
  async "landau-damping"() {
    const vary = { "ions[0].temperature": [0.1, 0.15, 0.2, 0.25, 0.3] };
    const swept = await sweep(example("landau-damping"), { vary });
    return [
      [renderReport(swept.runs[2].result), /Mode amplitudes/],
      [renderReport(swept), /dampingRate/],
    ];
  },
  async "two-stream"() {
    const report = renderReport(await simulate(example("two-stream")));
    return [
      [report, /Phase space/],
      [report, /space and time/],
    ];
  },
  async soliton() {
    const run = await simulate(example("soliton"));
    const { density } = solitaryWave(1.2);
    return [
      [
        against("After one crossing", [X, { label: "n" }], run.axes.x, run.fields.density[0], (x) =>
          density(x - 30),
        ),
        /crossing/,
      ],
      [renderReport(run), /space and time/],
    ];
  },
  async shock() {
    const report = renderReport(await simulate(example("shock")));
    return [
      [report, /Density/],
      [report, /space and time/],
    ];
  },
  async expansion() {
    const { axes, fields, times } = await simulate(example("expansion"));
    const fan = (row) => row.filter((_, j) => axes.x[j] > 4);
    const speed = (x) => Math.max(0, 1 + (x - 5) / times[0]);
    return [
      [
        against(
          "Density",
          [X, { label: "n", log: true }],
          fan(axes.x),
          fan(fields.density[0]),
          (x) => Math.exp(-speed(x)),
        ),
        /Density/,
      ],
      [
        against("Velocity", [X, { label: "u" }], fan(axes.x), fan(fields.velocity[0]), speed),
        /Velocity/,
      ],
    ];
  },
  ...fromReport("tonks-langmuir", simulate, /Density, averaged/, /Potential, averaged/),
  ...fromReport("rf-sheath", simulate, /Energy distribution/, /Density, averaged/),
  ...fromReport("implantation", simulate, /^Potential$/, /Energy distribution/),
  ...fromReport("argon-rf", simulate, /Energy distribution/, /Density, averaged/),
  ...fromReport("divertor", simulate, /Energy distribution/, /angle of deuterium/),
  ...fromReport("two-species-wave", simulate, /Mode amplitudes/, /Phase space/),
  ...fromReport("uncertain-sheath", quantify, /Energy distribution/, /Density, averaged/),
  ...fromReport(
    "uncertain-divertor",
    quantify,
    /Sensitivity of impactEnergy/,
    /Sensitivity of impactAngle/,
  ),
  async overview() {
    const [energies] = await PICTURES["argon-rf"]();
    return [energies, [renderReport(await quantify(example("paper-test1"))), /Density/]];
  },
};

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1100, height: 800 } });
for (const [name, picture] of Object.entries(PICTURES)) {
  if (wanted.size > 0 && !wanted.has(name)) continue;
  const figures = [];
  for (const [markup, caption] of await picture()) {
    await page.setContent(markup);
    await page.addStyleTag({ content: ".save { display: none !important }" });
    const figure = page.locator("figure", {
      has: page.locator("figcaption", { hasText: caption }),
    });
    figures.push(await figure.first().evaluate((element) => element.outerHTML));
  }
  await page.evaluate((markup) => {
    document.body.innerHTML = `<div id="picture" style="display: grid; grid-template-columns: 440px 440px; gap: 16px; padding: 8px; width: max-content">${markup}</div>`;
  }, figures.join(""));
  await page.locator("#picture").screenshot({ path: `docs/images/${name}.png` });
}
await browser.close();

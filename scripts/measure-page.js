// Measures the built page in headless Chromium, and the library's memory over many simulations.
// Usage: node scripts/build.js && node --expose-gc --import tsx scripts/measure-page.js
import { pathToFileURL } from "node:url";
import { createSimulation } from "../src/index.js";
import { exampleNamed } from "../src/scenario/examples.js";
import { fragmentOf } from "../src/web/link.js";
import { launchChromium, openPage } from "../test/support/browser.js";

const WATCHED_SECONDS = 6;
const BEAMS = {
  epsilon: 0.05,
  endTime: 4,
  domain: { length: 1, cells: 200 },
  ions: [
    { density: "0.5 + 0.005*cos(4*pi*x)", velocity: 0.4, temperature: 0.003 },
    { density: 0.5, velocity: -0.4, temperature: 0.003 },
  ],
  solver: { particles: 100_000 },
};

async function pageWith(browser, text) {
  const url = pathToFileURL("build/web/index.html").href + fragmentOf(text);
  return (await openPage(browser, url, { viewport: { width: 1360, height: 850 } })).page;
}

/** Counts the paints that show a new instant. */
async function framesPerSecond(browser) {
  const page = await pageWith(browser, JSON.stringify(BEAMS));
  await page.click("#play");
  await page.locator("canvas").first().waitFor();
  const frames = await page.evaluate(async (seconds) => {
    const shown = new Set();
    const end = performance.now() + 1000 * seconds;
    while ((await new Promise(requestAnimationFrame)) < end) {
      shown.add(document.querySelector("#scrubber").value);
    }
    return shown.size;
  }, WATCHED_SECONDS);
  await page.close();
  return frames / WATCHED_SECONDS;
}

/** The longest waits of a 10 ms timer, while a study runs and while its result is drawn. */
async function longestPauses(browser) {
  const page = await pageWith(browser, exampleNamed("paper-test1").text);
  await page.click("#study-tab");
  return page.evaluate(async () => {
    const longestUntil = async (isDone) => {
      let longest = 0;
      while (!isDone()) {
        const start = performance.now();
        await new Promise((resolve) => setTimeout(resolve, 10));
        longest = Math.max(longest, performance.now() - start);
      }
      return Math.round(longest);
    };
    document.querySelector("#study-start").click();
    const running = await longestUntil(() => document.querySelector("#study-progress").hidden);
    const isDrawn = () => document.querySelector("#study-output pre, #study-message .notice");
    return { running, drawing: await longestUntil(isDrawn) };
  });
}

async function memoryAfterAThousandSimulations() {
  for (let i = 0; i < 1000; i++) {
    const live = await createSimulation(BEAMS);
    live.step();
    live.dispose();
  }
  // Buffers are freed some time after the collection that finds them dead.
  globalThis.gc();
  await new Promise((resolve) => setTimeout(resolve, 200));
  globalThis.gc();
  const { heapUsed, external, rss } = process.memoryUsage();
  return `${((heapUsed + external) / 1e6).toFixed(1)} MB in use, ${(rss / 1e6).toFixed(0)} MB resident`;
}

const browser = await launchChromium();
try {
  const rate = (await framesPerSecond(browser)).toFixed(0);
  console.log(`Live view, 100,000 particles: ${rate} frames a second`);
  const { running, drawing } = await longestPauses(browser);
  console.log(`Longest pause of the page: ${running} ms in a study, ${drawing} ms in drawing it`);
} finally {
  await browser.close();
}
for (const count of [1000, 2000, 3000]) {
  console.log(`After ${count} simulations: ${await memoryAfterAThousandSimulations()}`);
}

import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { startUi } from "../../src/server/ui.js";
import { fragmentOf } from "../../src/web/link.js";
import { browserTests, editorText, savedBy } from "../support/browser.js";

const check = browserTests(test);
const PAGE = pathToFileURL("build/web/index.html").href;
const WAVE = `title = "A wave"
epsilon = 0.01
endTime = 0.1
[domain]
length = 1
cells = 50
[[ions]]
density = "1 + a*cos(2*pi*x)"
[uncertain]
a = { distribution = "uniform", min = 0.2, max = 0.4 }
`;
const ENDLESS = `${WAVE.replace("0.1\n", "1000\n")}[solver]\nparticles = 1000000\n`;

const linkTo = (text) => PAGE + fragmentOf(text);
const shows = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();

async function downloaded(page, button) {
  return String((await savedBy(page, () => page.click(button))).bytes);
}

function hasInk(canvas) {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return data.some((value, i) => i % 4 === 3 && value > 0);
}

check("the served page plays an example, pauses, and restarts at another ε", async (open) => {
  const server = await startUi();
  const page = await open(server.url).finally(() => server.close());
  assert.ok(await page.evaluate(() => crossOriginIsolated));
  await page.selectOption("#example", "smooth-wave");
  await shows(page, "#live-time", /^t = 0\.2$/);
  assert.ok(await page.locator(".wide canvas").evaluate(hasInk));

  await page.selectOption("#speed", "0.25");
  await page.locator("#epsilon").press("Home");
  assert.is(await page.textContent("#epsilon-value"), "0");
  await shows(page, "#live-time", /^t = 0\.0/);
  await page.click("#play");
  assert.is(await page.textContent("#play"), "Play");
});

check("a 2D scenario plays as heat maps, and fits a phone", async (open) => {
  const text = WAVE.replace("length = 1", "length = [1, 1]").replace("50", "[16, 24]");
  const page = await open(linkTo(text), { viewport: { width: 360, height: 700 } });
  await page.click("#play");
  await shows(page, "#live-time", /^t = 0\.1$/);
  const canvas = page.locator("canvas").first();
  assert.equal(await canvas.evaluate(({ width, height }) => [width, height]), [16, 24]);
  assert.ok(await canvas.evaluate(hasInk));
  assert.is(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

check("a study, started by keyboard, gives a verdict, a surrogate and files", async (open) => {
  const page = await open(linkTo(WAVE));
  await page.locator("#live-tab").press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await shows(page, "#study-output .notice", "Verdict");

  const curve = page.locator('#surrogate-figures [aria-label="line"] path').first();
  const before = await curve.getAttribute("d");
  await page.locator("#parameter-a").press("End");
  await shows(page, ".sliders .reading", "0.398");
  await curve.and(page.locator(`:not([d="${before}"])`)).waitFor();

  assert.is(JSON.parse(await downloaded(page, "#study-json")).mean.density[0].length, 50);
  assert.match(await downloaded(page, "#study-report"), "<h1>A wave</h1>");
});

check("a study can be cancelled, which ends its workers", async (open) => {
  const page = await open(linkTo(ENDLESS));
  await page.click("#study-tab");
  await page.click("#study-start");
  await page.locator("#study-progress[value]").waitFor();
  const ended = page.workers().map((worker) => new Promise((done) => worker.on("close", done)));
  assert.ok(ended.length > 0);
  await page.click("#study-start");
  await shows(page, "#study-message", "Cancelled");
  await Promise.all(ended);
  assert.is(await page.textContent("#study-start"), "Run the study");
});

check("a mistake is shown at its line until it is mended", async (open) => {
  const page = await open(linkTo(WAVE.replace("a*cos", "a*cosine")));
  assert.match(await page.textContent("#problem"), /Line 8:.*cosine/s);
  assert.match(await page.textContent("#source .fault"), /^density = /);
  assert.ok(await page.isDisabled("#play"));

  await page.fill("#source", WAVE.replace("cells = 50", "cells = = 50"));
  await shows(page, "#problem", "Line 6:");

  await page.fill("#source", WAVE.replace("1 + a", "a"));
  await page.click("#run-tab");
  await page.click("#run-start");
  await shows(page, "#problem", /Line 8:.*density/s);

  await page.fill("#source", WAVE);
  await page.click("#run-start");
  await shows(page, "#run-output h2", "Conserved quantities");
  assert.is(await page.textContent("#problem"), "");
});

check("a copied link reopens its scenario, as text, and starts no work", async (open) => {
  const title = `<img src=x onerror=alert(1)><b>ε</b>`;
  const text = ENDLESS.replace("A wave", title);
  const author = await open(linkTo(WAVE), { permissions: ["clipboard-read", "clipboard-write"] });
  await author.fill("#source", text);
  await author.click("#share");
  await shows(author, "#note", "Copied");

  const reader = await open(await author.evaluate(() => navigator.clipboard.readText()));
  assert.is(await editorText(reader), text);
  assert.is(await reader.textContent("h1"), title);
  assert.is(await reader.locator("img:not(.cm-widgetBuffer), b").count(), 0);
  await reader.waitForTimeout(500);
  assert.is(reader.workers().length, 0);
});

check("a link followed while an example plays stops the work", async (open) => {
  const page = await open(PAGE);
  await page.locator("canvas").first().waitFor();
  const [worker] = page.workers();
  await Promise.all([worker.waitForEvent("close"), page.goto(linkTo(ENDLESS))]);
  await shows(page, "#live-figures", "Press Play");
  assert.is(page.workers().length, 0);
});

check("a dropped table becomes a profile, and travels in the link", async (open) => {
  const page = await open(linkTo(WAVE));
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["x;n\r\n0;1,5\r\n0,5;2,5\r\n"], "probe.csv"));
    return transfer;
  });
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await shows(page, "#note", "measured(x)");
  const text = await editorText(page);
  await page.fill("#source", text.replace("1 + a*cos(2*pi*x)", "measured(x) + 0*a"));
  await page.click("#share");
  await shows(page, "#note", "link");

  const reader = await open(page.url());
  await reader.click("#run-tab");
  await reader.click("#run-start");
  const run = JSON.parse(await downloaded(reader, "#run-json"));
  assert.equal(run.scenario.profiles.measured, { x: [0, 0.5], value: [1.5, 2.5] });
  assert.ok(Math.abs(run.conserved.mass[0] - 2) < 1e-12);
});

test.run();

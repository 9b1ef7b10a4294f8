import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { createSimulation } from "../../src/index.js";
import { parseScenarioText } from "../../src/scenario/text.js";
import { resultToJson } from "../../src/study/result-json.js";
import { fragmentOf, textOfFragment } from "../../src/web/link.js";
import { browserTests, editorText, savedBy } from "../support/browser.js";
import { runOf } from "../support/small-results.js";

const check = browserTests(test);
const PAGE = pathToFileURL("build/web/index.html").href;
const WAVE = `epsilon = 0.01
endTime = 0.4
[constants]
bump = 0.2 # the amplitude
[domain]
length = 1
cells = 32
[[ions]]
density = "1 + bump*cos(2*pi*x)"
[solver]
timeStep = 0.01
`;
const LINK = PAGE + fragmentOf(WAVE);
const shows = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
const saved = (page, selector) => savedBy(page, () => page.locator(selector).first().click());

check(
  "what the sliders show is what Run and a link use, and the editor completes",
  async (open) => {
    const page = await open(LINK);
    await page.locator("#constants-bump").press("End");
    await page.locator("#epsilon").press("Home");
    const text = WAVE.replace("0.2 #", "0.4 #").replace("0.01", "0");
    assert.is(await editorText(page), text);
    await page.click("#share");
    assert.is(textOfFragment(await page.evaluate(() => location.hash)), text);
    await page.click("#run-tab");
    await page.click("#run-start");
    const { scenario } = JSON.parse((await saved(page, "#run-json")).bytes);
    assert.equal([scenario.epsilon, scenario.constants], [0, { bump: 0.4 }]);

    await page.locator("#source").press("Control+End");
    await page.keyboard.type("meth");
    await shows(page, ".cm-tooltip-autocomplete [aria-selected]", "method");
    await page.click(".cm-tooltip-autocomplete [aria-selected]");
    await shows(page, "#help", /solver\.method .*"ap-pic2"/);
    assert.is(await editorText(page), `${text}method = `);
  },
);

check("a slider that passes through a refused value still plays", async (open) => {
  const page = await open(PAGE + fragmentOf(WAVE.replace("0.2 #", "0.8 #")));
  await page.locator("#constants-bump").evaluate((slider) => {
    for (const notch of [slider.max, "20"]) {
      slider.value = notch;
      slider.dispatchEvent(new Event("input"));
    }
  });
  await shows(page, "#live-detail", "step 40 of 40");
  assert.is(await page.textContent("#problem"), "");
});

check("the scrubber and Step show the exact step, which saves and films", async (open) => {
  const page = await open(LINK);
  await page.click("#step");
  await shows(page, "#live-detail", "step 0 of 40");
  await page.locator("#scrubber").press("End");
  await shows(page, "#live-detail", "step 40 of 40");
  await page.locator("#scrubber").fill("6");
  await page.click("#step");
  await shows(page, "#live-detail", "step 7 of 40");

  const live = await createSimulation(parseScenarioText(WAVE));
  live.step(7);
  const { name, bytes } = await saved(page, 'figure:has-text("Density") [data-save="csv"]');
  const column = String(bytes)
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => Number(row.split(",")[1]));
  assert.equal([name, column], ["density-t-0.07.csv", [...live.fields().density]]);
  live.dispose();
  assert.match(
    String((await saved(page, '.wide [data-save="svg"]')).bytes),
    /Phase space.*<image/s,
  );

  const video = await saved(page, "#record");
  const player = await open("about:blank");
  const film = await player.evaluate(async (base64) => {
    const element = document.createElement("video");
    element.src = URL.createObjectURL(
      new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]),
    );
    await new Promise((resolve, reject) =>
      Object.assign(element, { onloadeddata: resolve, onerror: reject }),
    );
    return element.videoWidth;
  }, video.bytes.toString("base64"));
  assert.is(film, 1280);
});

check(
  "on a phone, a saved result opens as its report, and the editor is one tap away",
  async (open) => {
    const page = await open(LINK, { viewport: { width: 390, height: 700 } });
    const drop = (text) =>
      page.setInputFiles("#file", {
        name: "result.json",
        mimeType: "application/json",
        buffer: Buffer.from(text),
      });
    const json = resultToJson(await runOf({ title: "<b>Old</b>" }));
    await drop(json.slice(0, -200));
    await shows(page, "#refusal", /result\.json: .*cut short/);
    await drop(json);
    await shows(page, "#saved-output h2", "Scenario");
    assert.match(await page.textContent("#saved-output h2"), "<b>Old</b>");
    assert.is(await page.evaluate(() => document.documentElement.scrollWidth), 390);
    const { y, height } = await page.locator("#to-editor").boundingBox();
    assert.ok(y + height <= 700);
    await page.click("#to-editor");
    assert.is(await editorText(page), WAVE);
    await page.click("#to-results");
    await page.click("#saved-edit");
    assert.is(await page.textContent("h1"), "<b>Old</b>");
    assert.is(await page.textContent("#problem"), "");
  },
);

test("the library for browsers holds nothing of the page", () => {
  const seen = new Set(["index.js"]);
  for (const name of seen) {
    const text = readFileSync(`build/browser/${name}`, "utf8");
    assert.not.match(text, /cm-editor|figcaption/);
    for (const [, chunk] of text.matchAll(/"\.\/([\w-]+\.js)"/g)) seen.add(chunk);
  }
  assert.ok(seen.size > 1);
});

test.run();

import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fragmentOf } from "../../src/web/link.js";
import { browserTests, editorText } from "../support/browser.js";

const check = browserTests(test);
const PAGE = pathToFileURL("build/web/index.html").href;
const STILL = { reducedMotion: "reduce" };
const [FIRST, SECOND] = ["<b>First</b>", "Second"].map((title) => `title = "${title}"\nepsilon = `);

check("edits outlive a reload and an example, and each draft can be brought back", async (open) => {
  const page = await open(PAGE, STILL);
  assert.not.ok(await page.isVisible("#restore"));
  await page.fill("#source", FIRST);
  await page.reload();
  assert.is(await editorText(page), FIRST);

  await page.selectOption("#example", "smooth-wave");
  await page.fill("#source", SECOND);
  await page.selectOption("#example", "two-stream");
  await page.evaluate(() => addEventListener("pagehide", () => sessionStorage.clear()));
  await page.reload();
  await page.click("#restore");
  assert.is(await editorText(page), SECOND);

  const drafts = page.locator("optgroup[label='Your drafts'] option");
  assert.is(await drafts.count(), 2);
  assert.match(await drafts.last().textContent(), "<b>First</b>");
  await page.selectOption("#example", await drafts.last().getAttribute("value"));
  assert.is(await editorText(page), FIRST);
});

check("edits to a link's scenario outlive a reload, and another link", async (open) => {
  const page = await open(PAGE + fragmentOf(FIRST), STILL);
  await page.fill("#source", `${FIRST}1`);
  await page.reload();
  assert.is(await editorText(page), `${FIRST}1`);
  await page.goto(PAGE + fragmentOf(SECOND));
  await page.waitForSelector("#restore");
  assert.is(await editorText(page), SECOND);
  await page.click("#restore");
  assert.is(await editorText(page), `${FIRST}1`);
});

check("where storage fails, the page says so, and still brings the draft back", async (open) => {
  const page = await open(PAGE, STILL);
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await page.fill("#source", FIRST);
  await page.selectOption("#example", "smooth-wave");
  assert.match(await page.textContent("#note"), /will not keep your edits/);
  await page.click("#restore");
  assert.is(await editorText(page), FIRST);
});

check("the page names the columns of an opened table, as text", async (open) => {
  const page = await open(PAGE, STILL);
  const buffer = Buffer.from(",z,<b>n</b>\n0,0,1\n1,0.5,2\n");
  await page.setInputFiles("#file", { name: "probe.csv", mimeType: "text/csv", buffer });
  const notice = await page.locator("#tables", { hasText: "probe.csv" }).textContent();
  assert.match(notice, /x: column 2 "z", as written\s+value: column 3 "<b>n<\/b>"/);
});

test.run();

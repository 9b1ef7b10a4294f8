import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { browserTests } from "../support/browser.js";

browserTests(test)("the page names the columns of an opened table, as text", async (open) => {
  const page = await open(pathToFileURL("build/web/index.html").href);
  const buffer = Buffer.from(",z,<b>n</b>\n0,0,1\n1,0.5,2\n");
  await page.setInputFiles("#file", { name: "probe.csv", mimeType: "text/csv", buffer });
  const notice = await page.locator("#tables", { hasText: "probe.csv" }).textContent();
  assert.match(notice, /x: column 2 "z", as written\s+value: column 3 "<b>n<\/b>"/);
});

test.run();

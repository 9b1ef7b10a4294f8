import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fit } from "../../src/index.js";
import { fragmentOf } from "../../src/web/link.js";
import { browserTests, savedBy } from "../support/browser.js";
import { wave } from "../support/fits.js";

const check = browserTests(test);

check("the Fit tab shows a posterior, with the samples that Node draws", async (open) => {
  const scenario = wave(24, {
    measurements: [{ field: "density", x: [0.3, 0.8], value: [1.1, 0.9], sigma: 0.02 }],
    fit: { candidates: 16, maxRuns: 16, samples: 256 },
  });
  const link = fragmentOf(JSON.stringify(scenario));
  const page = await open(pathToFileURL("build/web/index.html").href + link);
  await page.click("#fit-tab");
  await page.click("#fit-start");
  await page.locator("#fit-output", { hasText: "Posterior of shift" }).waitFor();
  const { bytes } = await savedBy(page, () => page.click("#fit-json"));
  assert.equal(JSON.parse(String(bytes)).samples.a, Array.from((await fit(scenario)).samples.a));
});

test.run();

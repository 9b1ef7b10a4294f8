import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const MEDIA_TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

export const NO_BROWSER = "No Chromium was found: put one on PATH, or name it in CHROMIUM_PATH.";

export function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM_PATH || onPath.find((path) => existsSync(path));
}

export async function launchChromium() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(NO_BROWSER);
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath });
}

/** Opens `url`. `faults` collects console errors, uncaught errors and requests to other hosts. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on("console", (message) => {
    if (message.type() === "error") faults.push(message.text());
  });
  page.on("pageerror", (error) => faults.push(error.message));
  page.context().on("request", (request) => {
    const { protocol, host } = new URL(request.url());
    const isLocal = ["blob:", "data:"].includes(protocol) || host === new URL(url).host;
    if (!isLocal) faults.push(`a request to ${request.url()}`);
  });
  page.setDefaultTimeout(60_000);
  await page.goto(url);
  return { page, faults };
}

/** Serves a folder on loopback as a plain static host would, with a blank page at the root. */
export async function serveFolder(folder, headers = {}) {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const type = MEDIA_TYPES[extname(pathname)] ?? "text/html";
    const send = (body) => response.writeHead(200, { "Content-Type": type, ...headers }).end(body);
    if (pathname === "/") send('<!doctype html><link rel="icon" href="data:,">');
    else readFile(join(folder, pathname)).then(send, () => response.writeHead(404).end());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close: () => server.close().closeAllConnections(),
  };
}

/**
 * Gives a uvu suite a browser. Returns `check(name, body)`, which adds a test, or a skip if there is
 * no browser. `body` gets `open(url, options)`, whose pages must end without faults.
 */
export function browserTests(test) {
  if (!findChromium()) {
    console.log(NO_BROWSER);
    return (name) => test.skip(name, () => {});
  }
  let browser;
  test.after(() => browser?.close());
  return (name, body) =>
    test(name, async () => {
      browser ??= await launchChromium();
      const opened = [];
      await body(async (url, { expectedFault, ...options } = {}) => {
        opened.push({ expectedFault, ...(await openPage(browser, url, options)) });
        return opened.at(-1).page;
      });
      for (const { page, faults, expectedFault } of opened) {
        await page.close();
        const unexpected = faults.filter((fault) => !expectedFault?.test(fault));
        if (unexpected.length > 0) throw new Error(unexpected.join("\n"));
      }
    });
}

/** The bytes and the name of the file that `act` makes the page save. */
export async function savedBy(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

/** The text in the page's editor, which must be short enough to be all in view. */
export async function editorText(page) {
  return (await page.locator("#source .cm-line").allTextContents()).join("\n");
}

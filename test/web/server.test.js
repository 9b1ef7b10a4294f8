import { get } from "node:http";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { startUi } from "../../src/server/ui.js";

let server;
test.before(async () => {
  server = await startUi();
});
test.after(() => server.close());

/** Unlike fetch, this sends the path as it is written. */
function statusOf(path) {
  const { hostname, port } = new URL(server.url);
  return new Promise((resolve) => {
    get({ hostname, port, path }, (response) => resolve(response.resume().statusCode));
  });
}

test("the page and its script are served on loopback", async () => {
  assert.match(server.url, /^http:\/\/127\.0\.0\.1:\d+$/);
  assert.match(await (await fetch(`${server.url}/?from=mail`)).text(), "<title>ionwave</title>");
  const script = await fetch(`${server.url}/app.js`, { method: "HEAD" });
  assert.match(script.headers.get("content-type"), "text/javascript");
});

test("the page weighs under 1.5 MB, and every link in it and its manual leads somewhere", async () => {
  const textOf = async (url) => (await fetch(url)).text();
  const files = await Promise.all(
    ["", "app.css", "app.js"].map((name) => textOf(`${server.url}/${name}`)),
  );
  assert.ok(Buffer.byteLength(files.join("")) < 1.5e6);
  const pages = new Set([`${server.url}/`]);
  for (const page of pages) {
    const response = await fetch(page);
    assert.is(response.status, 200, page);
    const text = response.headers.get("content-type").includes("html") ? await response.text() : "";
    for (const [, link] of text.matchAll(/(?:href|src)="([\w./-]+)[#"]/g))
      pages.add(new URL(link, page).href);
  }
  assert.ok(pages.has(`${server.url}/manual/scenario.html`));
});

test("nothing else is served", async () => {
  for (const path of ["/../schema.json", "/%2e%2e/schema.json", "/constructor", "/%"]) {
    assert.is(await statusOf(path), 404);
  }
  assert.is((await fetch(server.url, { method: "POST" })).status, 405);
});

test("a port that is taken or impossible is bad input", async () => {
  for (const port of [Number(new URL(server.url).port), 70000, 1.5]) {
    const error = await startUi({ port }).catch((thrown) => thrown);
    assert.is(error.name, "InputError");
    assert.match(error.message, String(port));
  }
});

test.run();

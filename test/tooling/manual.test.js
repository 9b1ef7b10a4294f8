import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseScenario } from "../../src/plan/parse.js";
import { parseScenarioText } from "../../src/scenario/text.js";

function readPage(path) {
  const tokens = [];
  const marked = new Marked(gfmHeadingId(), { walkTokens: (token) => void tokens.push(token) });
  const html = marked.parse(readFileSync(path, "utf8"));
  return {
    anchors: Array.from(html.matchAll(/<h\d id="([^"]*)"/g), ([, id]) => id),
    links: tokens.flatMap(({ href }) => (href && !/^\w+:/.test(href) ? href : [])),
    toml: tokens.filter(({ lang }) => lang === "toml").map(({ text }) => text),
  };
}

const docs = readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));
const pages = new Map(["README.md", ...docs].map((path) => [path, readPage(path)]));

function resolves(from, link) {
  const [file, anchor] = link.split("#");
  const target = file ? posix.join(posix.dirname(from), file) : from;
  return anchor ? pages.get(target)?.anchors.includes(anchor) : existsSync(target);
}

test("every relative link and anchor of the manual resolves", () => {
  const all = [...pages].flatMap(([path, { links }]) => links.map((link) => [path, link]));
  assert.ok(all.length > 100);
  assert.equal(
    all.filter(([path, link]) => !resolves(path, link)),
    [],
  );
});

test("the README links to every page", () => {
  assert.equal(
    docs.filter((path) => !pages.get("README.md").links.includes(path)),
    [],
  );
});

test("all TOML in the manual is valid, and each complete scenario is accepted", () => {
  const complete = [...pages.values()]
    .flatMap(({ toml }) => toml.map((text) => parseScenarioText(text, "toml")))
    .filter((input) => "endTime" in input && "domain" in input);
  assert.ok(complete.length >= 5);
  for (const input of complete) parseScenario(input);
});

test("the tutorial's additions make its sheath a study", () => {
  const [sheath, additions] = pages.get("docs/tutorial.md").toml;
  const text = `${sheath.replace(/\[constants\]\n.*\n/, "")}\n${additions}`;
  const { uncertain, quantities } = parseScenario(parseScenarioText(text, "toml"));
  assert.equal(Object.keys(uncertain), ["bias", "Te"]);
  assert.equal(Object.keys(quantities), ["energy", "edge"]);
});

test.run();

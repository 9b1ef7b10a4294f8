import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";

const PROSE = `
.report { max-width: 900px; }
p { color: inherit; }
img { max-width: 100%; }
table { display: block; margin: 12px 0; overflow-x: auto; }
th, td { text-align: left; white-space: normal; vertical-align: top; }
`;

/** The manual's address of a file of the repository, if it is a page or an image. */
function addressOf(path) {
  if (/^README\.md(#|$)/.test(path)) return path.replace("README.md", "index.html");
  if (path.startsWith("docs/")) return path.slice("docs/".length).replace(/\.md(?=#|$)/, ".html");
  return undefined;
}

function pageOf(source) {
  const marked = new Marked(gfmHeadingId(), {
    walkTokens(token) {
      if (!["link", "image"].includes(token.type) || /^(#|\w+:)/.test(token.href)) return;
      token.href = addressOf(posix.join(posix.dirname(source), token.href));
      // A file that the manual lacks is only named.
      if (!token.href) token.type = "em";
    },
  });
  const body = marked.parse(readFileSync(source, "utf8"));
  const title = /<h1[^>]*>(.*)<\/h1>/.exec(body)?.[1].replace(/<[^>]*>/g, "") ?? "ionwave";
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="manual.css">
<main class="report">
<p class="kicker"><a href="index.html">The manual of ionwave</a></p>
${body}</main>
</html>
`;
}

/** README.md and docs/ as static pages. */
export function buildManual(folder, styles) {
  mkdirSync(folder, { recursive: true });
  const docs = readdirSync("docs").filter((name) => name.endsWith(".md"));
  for (const source of ["README.md", ...docs.map((name) => `docs/${name}`)]) {
    writeFileSync(`${folder}/${addressOf(source)}`, pageOf(source));
  }
  writeFileSync(`${folder}/manual.css`, styles + PROSE);
  cpSync("docs/images", `${folder}/images`, { recursive: true });
}

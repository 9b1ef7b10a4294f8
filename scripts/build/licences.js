import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;
// Its standard library is compiled into the kernels.
const COMPILER = "node_modules/assemblyscript";
// Its first comment is the notice of the data that it holds.
const DIRECTION_NUMBERS = "src/uq/sampling/joe-kuo.ts";

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => LICENCE_FILE.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (texts.length === 0) texts.push(`The package states the ${license} licence, without its text.`);
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

/** Collects the licences of the packages that the bundled files come from. */
export function buildLicences(inputs) {
  const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path) ?? [])).add(COMPILER);
  const notices = [...folders].map(noticeOf).sort((a, b) => a.localeCompare(b));
  notices.push(/\/\*\n(.*?)\n\*\//s.exec(readFileSync(DIRECTION_NUMBERS, "utf8"))[1]);
  const text = ["ionwave's build includes code and data from these sources.", ...notices].join(
    `\n\n${"-".repeat(80)}\n\n`,
  );
  writeFileSync("build/THIRD-PARTY-LICENSES.txt", `${text}\n`);
}

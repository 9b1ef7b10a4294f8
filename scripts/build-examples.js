// Inlines examples/*.toml, so that the command and the page can list them without reading files.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { parse } from "smol-toml";

const examples = readdirSync("examples")
  .filter((file) => file.endsWith(".toml"))
  .sort()
  .map((file) => {
    const text = readFileSync(`examples/${file}`, "utf8");
    const description = /^# (.*)/.exec(text)[1];
    return { name: file.replace(/\.toml$/, ""), title: parse(text).title, description, text };
  });

writeFileSync("build/examples.js", `export const examples = ${JSON.stringify(examples)};\n`);
writeFileSync(
  "build/examples.d.ts",
  "export declare const examples: Record<'name' | 'title' | 'description' | 'text', string>[];\n",
);

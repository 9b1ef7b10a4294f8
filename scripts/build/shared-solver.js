// The browser library runs the solver on the calling thread and in workers, and a second copy as
// text would cost apps 56 kB gzipped. So each chunk that the worker needs becomes one function with
// no free name, and the worker's script is put together from the text of those functions.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";

const IMPORT = /import\s*\{([^}]*)\}\s*from\s*"\.\/([^"]+)";/g;
const EXPORT = /export\s*\{([^}]*)\};/;
/**
 * An app's bundler that lowers syntax puts its helpers outside these functions, where a worker
 * cannot reach them. So what needs a helper down to ES2016 is lowered here.
 */
const LOWERED = {
  target: "es2016",
  supported: { "optional-chain": true, "nullish-coalescing": true, "logical-assignment": true },
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
};

/** "a,b as c" gives [["a", "b"], ["a", "c"]]. */
function sidesOf(list = "") {
  const pairs = (list.match(/[^,]+/g) ?? []).map((item) => item.trim().split(/\s+as\s+/));
  return [pairs.map((pair) => pair[0]), pairs.map((pair) => pair.at(-1))];
}

/** A chunk as a function from the values that it imports to those that it exports. */
function readChunk(folder, file) {
  const text = readFileSync(join(folder, file), "utf8");
  const imports = [...text.matchAll(IMPORT)].map(([line, list, from]) => {
    const [names, locals] = sidesOf(list);
    return { line, from, locals, inputs: names.map((name) => `${from} ${name}`) };
  });
  const parameters = imports.flatMap(({ locals }) => locals);
  const [returned, outputs] = sidesOf(EXPORT.exec(text)?.[1]);
  const body = transformSync(text.replace(IMPORT, "").replace(EXPORT, ""), LOWERED).code;
  const code = `(${parameters})=>{${body}return[${returned}]}`;
  return { file, imports, parameters, outputs, code };
}

/** The entry's chunks and then the entry, each after those that it imports. */
function chunksOf(folder, file, found = new Map()) {
  if (found.has(file)) return found;
  const chunk = readChunk(folder, file);
  for (const { from } of chunk.imports) chunksOf(folder, from, found);
  return found.set(file, chunk);
}

/** Replaces the module `entry` of `folder` by worker-source.js, which exports `workerSource`. */
export function shareSolver(folder, entry) {
  const chunks = [...chunksOf(folder, entry).values()];
  const shared = chunks.slice(0, -1);
  for (const { file, imports, parameters, outputs, code } of shared) {
    const lines = [
      ...imports.map(({ line }) => line),
      `export const chunkCode=${code};`,
      `const[${outputs.map((name) => `$${name}`)}]=chunkCode(${parameters});`,
      `export{${outputs.map((name) => `$${name} as ${name}`)}};`,
    ];
    writeFileSync(join(folder, file), lines.join("\n"));
  }

  const values = shared.flatMap(({ file, outputs }) => outputs.map((name) => `${file} ${name}`));
  const calls = chunks.map(({ imports, code }, i) => {
    const places = imports.flatMap(({ inputs }) => inputs).map((name) => values.indexOf(name));
    return `[${i < shared.length ? `chunk${i}` : code},"[${places}]"]`;
  });
  const lines = [
    ...shared.map(({ file }, i) => `import{chunkCode as chunk${i}}from"./${file}";`),
    `export const workerSource=()=>'"use strict";const values=[];'+[${calls}]`,
    ".map(([code,places])=>`values.push(...(${code})(...${places}.map(i=>values[i])));`).join('');",
  ];
  writeFileSync(join(folder, "worker-source.js"), lines.join("\n"));
  rmSync(join(folder, entry));
}

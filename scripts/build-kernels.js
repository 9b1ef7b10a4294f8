// Compiles assembly/ and inlines the bytes, so that no bundler or browser has to find a .wasm file.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const { error } = await asc.main(["--config", "asconfig.json"], { stderr: process.stderr });
if (error) process.exit(1);

// Of the generated bindings only the declarations are used.
rmSync("build/kernels.js");
const binary = readFileSync("build/kernels.wasm");

/** The place of the import section's size, which is one byte. The type section comes before it. */
function importsSizeAt() {
  let [at, size] = [9, 0];
  for (let shift = 0; shift === 0 || binary[at - 1] > 127; shift += 7)
    size |= (binary[at++] & 127) << shift;
  return at + size + 1;
}

// The kernels hold no atomic instruction, so the build for threads differs in one import alone: its
// memory is shared, and may grow to 65536 pages.
const sizeAt = importsSizeAt();
const limitsAt = binary.indexOf("memory\x02\x00\x10", sizeAt, "latin1") + 7;
writeFileSync(
  "build/kernel-bytes.js",
  `export function kernelBytes(shared = false) {
  let text = atob("${binary.toString("base64")}");
  if (shared) text = text.slice(0, ${limitsAt}) + "\\x03\\x10\\x80\\x80\\x04" + text.slice(${limitsAt + 2});
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  if (shared) bytes[${sizeAt}] += 3;
  return bytes;
}
`,
);
writeFileSync(
  "build/kernel-bytes.d.ts",
  "export declare function kernelBytes(shared?: boolean): Uint8Array<ArrayBuffer>;\n",
);
const { kernelBytes } = await import("../build/kernel-bytes.js");
if (!WebAssembly.validate(kernelBytes(true)))
  throw new Error("The kernels for threads are invalid.");

// Compiles assembly/ and inlines the bytes, so that no bundler or browser has to find a .wasm file.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const { error } = await asc.main(["--config", "asconfig.json"], { stderr: process.stderr });
if (error) process.exit(1);

// Of the generated bindings only the declarations are used.
rmSync("build/kernels.js");
const base64 = readFileSync("build/kernels.wasm").toString("base64");
writeFileSync(
  "build/kernel-bytes.js",
  `export function kernelBytes() {
  const text = atob("${base64}");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
`,
);
writeFileSync(
  "build/kernel-bytes.d.ts",
  "export declare function kernelBytes(): Uint8Array<ArrayBuffer>;\n",
);

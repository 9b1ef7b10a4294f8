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

// The byte after local.get, local.set or local.tee names a variable. With those bytes apart, like
// code in different functions is the same text, which saves apps 4 kB gzipped.
const [others, variables] = [[], []];
for (let i = 0; i < binary.length; i++) {
  others.push(binary[i]);
  if (binary[i] >= 0x20 && binary[i] <= 0x22 && ++i < binary.length) variables.push(binary[i]);
}

// Base64 hides repeats from gzip, which cost apps 12 kB. Here a byte is always the same text: the
// commonest take one printable character, and the others two.
const [FIRST, SINGLES, ROW] = [35, 90, 83];
const counts = new Uint32Array(256);
for (const byte of binary) counts[byte]++;
const commonestFirst = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);

function textOf(byte) {
  const rank = commonestFirst.indexOf(byte);
  const beyond = rank - SINGLES;
  const digits = beyond < 0 ? [rank] : [SINGLES + Math.floor(beyond / ROW), beyond % ROW];
  return String.fromCharCode(...digits.map((digit) => FIRST + digit));
}

// The kernels hold no atomic instruction, so the build for threads differs in one import alone: its
// memory is shared, and may grow to 65536 pages.
const sizeAt = importsSizeAt();
const limitsAt = binary.indexOf("memory\x02\x00\x10", sizeAt, "latin1") + 7;
writeFileSync(
  "build/kernel-bytes.js",
  `function unpack(text) {
  const commonestFirst = atob("${Buffer.from(commonestFirst).toString("base64")}");
  const parted = new Uint8Array(${binary.length});
  for (let i = 0, at = 0; at < text.length; i++) {
    let rank = text.charCodeAt(at++) - ${FIRST};
    if (rank >= ${SINGLES}) rank = ${SINGLES} + (rank - ${SINGLES}) * ${ROW} + text.charCodeAt(at++) - ${FIRST};
    parted[i] = commonestFirst.charCodeAt(rank);
  }
  const bytes = new Uint8Array(parted.length);
  for (let i = 0, other = 0, variable = ${others.length}; i < bytes.length; ) {
    const byte = (bytes[i++] = parted[other++]);
    if (byte >= 0x20 && byte <= 0x22) bytes[i++] = parted[variable++];
  }
  return bytes;
}

export function kernelBytes(shared = false) {
  const plain = unpack(${JSON.stringify([...others, ...variables].map(textOf).join(""))});
  if (!shared) return plain;
  const bytes = new Uint8Array(plain.length + 3);
  bytes.set(plain.subarray(0, ${limitsAt}));
  bytes.set([0x03, 0x10, 0x80, 0x80, 0x04], ${limitsAt});
  bytes.set(plain.subarray(${limitsAt + 2}), ${limitsAt + 5});
  bytes[${sizeAt}] += 3;
  return bytes;
}
`,
);
writeFileSync(
  "build/kernel-bytes.d.ts",
  "export declare function kernelBytes(shared?: boolean): Uint8Array<ArrayBuffer>;\n",
);
const { kernelBytes } = await import("../build/kernel-bytes.js");
if (!binary.equals(kernelBytes())) throw new Error("The inlined kernels differ from the compiled.");
if (!WebAssembly.validate(kernelBytes(true)))
  throw new Error("The kernels for threads are invalid.");

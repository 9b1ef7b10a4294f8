import { InputError, show } from "../../errors.js";

/** Stands in decoded text for characters whose code page could not be told. */
export const UNREADABLE = "\uFFFD";

const MARKS: [bytes: number[], encoding: string][] = [
  [[0xef, 0xbb, 0xbf], "utf-8"],
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
];

const BINARY_SIGNATURES: [bytes: number[], kind: string][] = [
  [[0x50, 0x4b, 0x03, 0x04], "a workbook or a zip archive"],
  [[0xd0, 0xcf, 0x11, 0xe0], "an Excel 97 workbook"],
  [[0x1f, 0x8b], "a gzip archive"],
  [[0x89, 0x48, 0x44, 0x46], "an HDF5 file"],
  [[0x93, 0x4e, 0x55, 0x4d], "a NumPy array"],
  [[0xff, 0xfe, 0x00, 0x00], "UTF-32"],
];

/** Python's names for the code pages that TextDecoder knows by other ones. */
const ALIASES = new Map([
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
]);

/** What Cyrillic, Greek and East Asian text looks like when it is taken for Windows-1252. */
const NOT_WESTERN = /[\u0080-\uffff]{3}|[\u0080-\u009fƒ‚ˆ]/;

function startsWith(bytes: Uint8Array, prefix: number[]): boolean {
  return prefix.every((byte, index) => bytes[index] === byte);
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(ALIASES.get(encoding.toLowerCase()) ?? encoding);
  } catch {
    throw new InputError(`the encoding ${show(encoding)} is unknown: try "windows-1251" or "gbk".`);
  }
  // Without `stream`, some versions of Node read Windows-1252 as Latin-1.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** UTF-16 without a mark shows itself by the zero in each of its ASCII characters. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 256);
  const zeros = (parity: number): number =>
    start.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(1) > start.length / 4) return "utf-16le";
  return zeros(0) > start.length / 4 ? "utf-16be" : undefined;
}

/** An eighth of arbitrary bytes are control characters; text has hardly any but its spacing. */
function looksBinary(bytes: Uint8Array): boolean {
  const start = bytes.subarray(0, 4096);
  const controls = start.filter((byte) => byte < 0x20 && (byte < 0x09 || byte > 0x0d));
  return controls.length > Math.max(8, start.length / 20);
}

/** Keeps what is valid UTF-8, and reads the rest as Windows-1252 if it all looks Western. */
function decodeLegacy(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  const asWindows = decodeAs("windows-1252", bytes);
  const read = (other: (run: string) => string): string =>
    asWindows.replace(/[\u0080-\uffff]+/g, (run, offset: number) => {
      const text = utf8.decode(bytes.subarray(offset, offset + run.length));
      return text.includes(UNREADABLE) ? other(run) : text;
    });
  let western = true;
  const text = read((run) => {
    western &&= !NOT_WESTERN.test(run);
    return run;
  });
  return western ? text : read(() => UNREADABLE);
}

/** The text of a file. A byte-order mark outranks `encoding`, which outranks any guess. */
export function decodeText(bytes: Uint8Array, encoding?: string): string {
  const binary = BINARY_SIGNATURES.find(([signature]) => startsWith(bytes, signature));
  if (binary) throw new InputError(`this is ${binary[1]}: save it as plain text, in UTF-8.`);
  const marked = MARKS.find(([mark]) => startsWith(bytes, mark))?.[1];
  const known = marked ?? encoding ?? unmarkedUtf16(bytes);
  if (known) return decodeAs(known, bytes);
  if (looksBinary(bytes))
    throw new InputError("this is not text: save it as plain text, in UTF-8.");
  const text = new TextDecoder().decode(bytes);
  return text.includes(UNREADABLE) ? decodeLegacy(bytes) : text;
}

/** Text with one kind of line end and no byte-order mark. */
export function withPlainLineEnds(text: string): string {
  return text.replace(/^\uFEFF+/, "").replace(/\r\n?/g, "\n");
}

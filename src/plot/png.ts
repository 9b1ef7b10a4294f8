import { zlibSync } from "fflate";

const SIGNATURE = "\x89PNG\r\n\x1a\n";
const INDEXED_COLOUR = 3;
/** After the signature and the IHDR chunk. */
const HEADER_END = 33;

// PNG is assembled as a string with one character per byte, which is what btoa takes.
function characters(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

function bigEndian(value: number): string {
  return characters([24, 16, 8, 0].map((shift) => (value >>> shift) & 255));
}

function crc32(bytes: string): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) {
    crc ^= bytes.charCodeAt(i);
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

function chunk(type: string, data: string): string {
  return bigEndian(data.length) + type + data + bigEndian(crc32(type + data));
}

/** A data URL of the image whose pixels, by rows from the top, index RGB triples and any opacities. */
export function pngUrl(
  pixels: Uint8Array,
  width: number,
  palette: Uint8Array,
  opacities?: Uint8Array,
): string {
  const height = pixels.length / width;
  // Each row starts with its filter, and 0 is none.
  const rows = new Uint8Array((width + 1) * height);
  for (let row = 0; row < height; row++) {
    rows.set(pixels.subarray(row * width, (row + 1) * width), row * (width + 1) + 1);
  }
  const header = bigEndian(width) + bigEndian(height) + characters([8, INDEXED_COLOUR, 0, 0, 0]);
  const chunks = [
    chunk("IHDR", header),
    chunk("PLTE", characters(palette)),
    opacities ? chunk("tRNS", characters(opacities)) : "",
    chunk("IDAT", characters(zlibSync(rows))),
    chunk("IEND", ""),
  ];
  return `data:image/png;base64,${btoa(SIGNATURE + chunks.join(""))}`;
}

/** The bytes of a PNG file, which now states its dots per inch, so that it prints at its size. */
export function withResolution(png: Uint8Array, dotsPerInch: number): Uint8Array[] {
  const perMetre = bigEndian(Math.round(dotsPerInch / 0.0254));
  const bytes = Uint8Array.from(chunk("pHYs", `${perMetre}${perMetre}\x01`), (c) =>
    c.charCodeAt(0),
  );
  return [png.subarray(0, HEADER_END), bytes, png.subarray(HEADER_END)];
}

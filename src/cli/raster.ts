// PNG without a browser or a compiler: resvg in WebAssembly, and a font that ships with the package.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { InputError } from "../errors.js";
import { withResolution } from "../plot/png.js";
import { FONT, type Standalone } from "../plot/standalone.js";

export const PIXELS_PER_INCH = 96;
/** Each takes four bytes, twice over. */
const MAX_PIXELS = 50e6;
/** A character of a script that the font lacks. */
const NOT_IN_FONT =
  /[^\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Armenian}\p{sc=Georgian}\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Common}\p{sc=Inherited}]/u;

let font: Promise<Uint8Array> | undefined;

async function start(): Promise<Uint8Array> {
  const require = createRequire(import.meta.url);
  await initWasm(readFile(require.resolve("@resvg/resvg-wasm/index_bg.wasm")));
  return readFile(require.resolve("#font"));
}

/** The first character of a drawing that its PNG would show as an empty box. */
export function missingCharacter({ svg }: Standalone): string | undefined {
  return NOT_IN_FONT.exec(svg)?.[0];
}

/** The pieces of a drawing's PNG file. The machine's own fonts play no part. */
export async function pngOf(drawing: Standalone, dotsPerInch: number): Promise<Uint8Array[]> {
  const zoom = dotsPerInch / PIXELS_PER_INCH;
  const [width, height] = [drawing.width, drawing.height].map((side) => Math.round(side * zoom));
  if (width * height > MAX_PIXELS) {
    throw new InputError(
      `The image would have ${width} × ${height} pixels, more than the limit of ` +
        `${MAX_PIXELS / 1e6} million: lower --dpi or --size, or use --format svg.`,
    );
  }
  const fontBuffers = [await (font ??= start())];
  // resvg rounds the size in the file before it zooms, so the file gets the final size.
  const svg = drawing.svg.replace(
    /width="[^"]*" height="[^"]*"/,
    `width="${width}" height="${height}"`,
  );
  const renderer = new Resvg(svg, {
    background: "#fff",
    font: { fontBuffers, defaultFontFamily: FONT },
  });
  const image = renderer.render();
  const png = image.asPng();
  image.free();
  renderer.free();
  return withResolution(png, dotsPerInch);
}

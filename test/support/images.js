import { spawnSync } from "node:child_process";

/** An SVG as librsvg draws it; undefined where rsvg-convert is not installed. */
export function rsvgPng(svg, zoom) {
  const { error, status, stdout, stderr } = spawnSync("rsvg-convert", ["--zoom", String(zoom)], {
    input: svg,
  });
  if (error?.code === "ENOENT") return undefined;
  if (status !== 0) throw new Error(`rsvg-convert failed: ${String(stderr)}`);
  return stdout;
}

/** Without this font a browser's text differs from that of `ionwave plot`, which has its own copy. */
export function hasDejaVu() {
  return String(spawnSync("fc-list", ["DejaVu Sans"]).stdout).includes("DejaVu");
}

/** The share of 6 × 6 blocks of two PNGs whose mean colours differ by over 32 of 255 in a channel. */
export function differenceOf(page, ...pngs) {
  const compare = async (files) => {
    const blocks = await Promise.all(
      files.map(async (base64) => {
        const image = await createImageBitmap(
          new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]),
        );
        const [resizeWidth, resizeHeight] = [image.width, image.height].map((side) =>
          Math.round(side / 6),
        );
        const small = await createImageBitmap(image, {
          resizeWidth,
          resizeHeight,
          resizeQuality: "high",
        });
        const context = new OffscreenCanvas(resizeWidth, resizeHeight).getContext("2d");
        context.drawImage(small, 0, 0);
        return context.getImageData(0, 0, resizeWidth, resizeHeight).data;
      }),
    );
    const [a, b] = blocks;
    if (a.length !== b.length) return 1;
    let different = 0;
    for (let i = 0; i < a.length; i += 4) {
      if ([0, 1, 2].some((channel) => Math.abs(a[i + channel] - b[i + channel]) > 32)) different++;
    }
    return (4 * different) / a.length;
  };
  return page.evaluate(
    compare,
    pngs.map((png) => png.toString("base64")),
  );
}

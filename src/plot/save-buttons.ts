// What a figure's buttons do, in a report and on the browser page.
import { captionOf, fileNameOf, type Standalone, standaloneOf } from "./standalone.js";

/** About 300 dots per inch. */
const PNG_SCALE = 3;

export function download(name: string, content: string | Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  // Some browsers read the address only after the visitor has chosen where to save.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export async function imageOf({ svg }: Standalone): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  return image;
}

async function pngOf(drawing: Standalone): Promise<Blob> {
  const [width, height] = [drawing.width, drawing.height].map((side) => PNG_SCALE * side);
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d")?.drawImage(await imageOf(drawing), 0, 0, width, height);
  return canvas.convertToBlob();
}

/** The inverse of `packed` in figure.ts. */
function unpacked(data: string): Promise<Blob> {
  const bytes = Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"));
  return new Response(stream).blob();
}

async function save(figure: Element, button: HTMLButtonElement): Promise<void> {
  const { save: ending } = button.dataset;
  const name = `${fileNameOf(captionOf(figure))}.${ending}`;
  if (ending === "svg") download(name, standaloneOf(figure).svg);
  else
    download(name, await (ending === "png" ? pngOf(standaloneOf(figure)) : unpacked(button.value)));
}

/** Saves a `<figure>` in the format of one of its buttons. */
export function saveFigure(figure: Element, button: HTMLButtonElement): void {
  save(figure, button).catch((error: unknown) => {
    alert(`The figure could not be saved: ${String(error)}`);
  });
}

/** Makes the buttons of all figures work, also of those that are added later. */
export function answerSaveButtons(): void {
  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLButtonElement) || !target.dataset.save) return;
    const figure = target.closest("figure");
    if (figure) saveFigure(figure, target);
  });
}

import { InputError } from "../errors.js";
import { byId } from "./dom.js";

/** The text is checked at every edit, which is slow beyond this. Long profiles belong in a table. */
export const MAX_EDITOR_BYTES = 2 * 1024 * 1024;

export async function kindOf(file: File): Promise<"scenario" | "result" | "table"> {
  if (!/\.(toml|json)$/i.test(file.name)) return "table";
  if (/\.toml$/i.test(file.name)) return "scenario";
  // Dropping the zeros reads UTF-16 well enough.
  const head = (await file.slice(0, MAX_EDITOR_BYTES).text()).replaceAll("\0", "");
  return /"formatVersion"\s*:/.test(head) ? "result" : "scenario";
}

export async function bytesOf(file: File, limit: number): Promise<Uint8Array<ArrayBuffer>> {
  if (file.size > limit) {
    throw new InputError(`${file.name} has ${file.size} bytes, more than the limit of ${limit}.`);
  }
  return new Uint8Array(await file.arrayBuffer());
}

/** Calls `onFiles` with whatever is dropped on the page or chosen with the Open button. */
export function receiveFiles(onFiles: (files: File[]) => void): void {
  const input = byId("file", HTMLInputElement);
  byId("open", HTMLButtonElement).addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    onFiles([...(input.files ?? [])]);
    // Otherwise choosing the same file again would be no change.
    input.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") onFiles([...event.dataTransfer.files]);
    });
  }
}

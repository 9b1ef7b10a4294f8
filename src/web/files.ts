import { InputError } from "../errors.js";
import { MAX_TABLE_BYTES } from "../scenario/table/table.js";
import { byId } from "./dom.js";

/** A text area slows down badly beyond this. Long profiles belong in a table. */
const MAX_EDITOR_BYTES = 2 * 1024 * 1024;

export function isScenarioFile(file: File): boolean {
  return /\.(toml|json)$/i.test(file.name);
}

export async function bytesOf(file: File): Promise<Uint8Array> {
  const limit = isScenarioFile(file) ? MAX_EDITOR_BYTES : MAX_TABLE_BYTES;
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

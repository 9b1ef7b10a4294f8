import { stringify } from "smol-toml";
import { InputError } from "../errors.js";
import { isTable } from "../checks.js";
import {
  MAX_BINARY_BYTES,
  MAX_JSON_BYTES,
  parseStored,
  restoreResult,
} from "../io/stored-result.js";
import { pageOf, type Report, reportOf } from "../plot/report.js";
import { download } from "../plot/save-buttons.js";
import { storedReproduction } from "../reproduce/report.js";
import { withPlace } from "../scenario/text/place.js";
import type { Scenario } from "../scenario/types.js";
import { byId, create, drawParts } from "./dom.js";
import { bytesOf } from "./files.js";

interface Saved {
  report: Report;
  scenario?: Scenario;
}

/** The bytes of the binary file in which a large result keeps its arrays. */
async function binaryOf(expected: unknown, others: File[]): Promise<Uint8Array> {
  if (expected === undefined) return new Uint8Array();
  const file = others.find(({ name }) => /\.bin$/i.test(name));
  if (!file)
    throw new InputError("This result keeps its arrays in result.bin: open both files at once.");
  if (!isSecureContext) {
    throw new InputError(
      `${file.name} can be checked only on a page from localhost, disk or HTTPS.`,
    );
  }
  const bytes = await bytesOf(file, MAX_BINARY_BYTES);
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  const checksum = Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
  if (isTable(expected) && checksum === expected.sha256) return bytes;
  throw new InputError(`${file.name} is damaged, or belongs to another result.`);
}

async function readSaved(file: File, others: File[]): Promise<Saved> {
  const json = await bytesOf(file, MAX_JSON_BYTES);
  let stored;
  try {
    stored = withPlace(file.name, undefined, () => parseStored(json));
  } catch (error) {
    const report = storedReproduction(json);
    if (report) return { report };
    throw error;
  }
  const bytes = await binaryOf(stored.binary, others);
  const result = withPlace(file.name, undefined, () => restoreResult(stored, bytes));
  return { report: reportOf(result), scenario: "scenario" in result ? result.scenario : undefined };
}

/** The tab that shows a result.json as its report. It appears once one has been opened. */
export class SavedPanel {
  private readonly tab = byId("saved-tab", HTMLElement);
  private readonly editButton = byId("saved-edit", HTMLElement);
  private saved: Saved | undefined;

  constructor(onEdit: (text: string) => void) {
    this.editButton.addEventListener("click", () => {
      if (this.saved?.scenario) onEdit(stringify(this.saved.scenario));
    });
    byId("saved-report", HTMLElement).addEventListener("click", () => {
      if (this.saved) download("report.html", pageOf(this.saved.report));
    });
  }

  async open(file: File, others: File[]): Promise<void> {
    const saved = (this.saved = await readSaved(file, others));
    const { title, subtitle, parts } = saved.report;
    const output = create("div");
    const heading = create("h2", {}, `${title} (${subtitle}, from ${file.name})`);
    byId("saved-output", HTMLElement).replaceChildren(heading, output);
    this.editButton.hidden = !saved.scenario;
    this.tab.hidden = false;
    this.tab.click();
    await drawParts(output, parts, () => this.saved !== saved);
  }
}

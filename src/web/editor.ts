import { InputError, LineError, messageOf } from "../errors.js";
import { notice } from "../plot/layout.js";
import { lineOfKey } from "../scenario/text.js";
import { byId, create, fill } from "./dom.js";

const TYPING_PAUSE_MS = 350;
/** Each numbered line is an element, so the last one takes all that follow. */
const MOST_NUMBERED_LINES = 5000;

/** The text area. An unseen copy of its lines lies behind it, to carry their numbers and marks. */
export class Editor {
  private readonly source = byId("source", HTMLTextAreaElement);
  private readonly lines = byId("lines", HTMLElement);
  private readonly scroller = byId("editor", HTMLElement);
  private readonly problem = byId("problem", HTMLElement);
  private readonly onEdit: () => void;
  private timer: number | undefined;

  /** `onEdit` is called when typing pauses. */
  constructor(onEdit: () => void) {
    this.onEdit = onEdit;
    this.source.addEventListener("input", () => {
      this.copyLines();
      clearTimeout(this.timer);
      this.timer = window.setTimeout(() => this.settle(), TYPING_PAUSE_MS);
    });
    // A button pressed straight after typing must act on what was typed.
    this.source.addEventListener("blur", () => this.settle());
  }

  get text(): string {
    return this.source.value;
  }

  set text(text: string) {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.source.value = text;
    this.copyLines();
    this.scroller.scrollTop = 0;
    this.clearProblem();
  }

  /** The line that an error is about: syntax errors name it, and the others name a key. */
  lineOf(error: unknown): number | undefined {
    if (!(error instanceof InputError)) return undefined;
    if (error.line !== undefined) return error.line;
    return error.key === undefined ? undefined : lineOfKey(this.text, error.key);
  }

  showProblem(error: unknown): void {
    const line = this.lineOf(error);
    const message = error instanceof LineError ? error.detail : messageOf(error);
    fill(this.problem, notice("poor", line ? `Line ${line}:` : "Problem:", message));
    this.source.ariaInvalid = "true";
    this.mark(line);
    const marked = this.lines.querySelector<HTMLElement>(".fault");
    if (marked && document.activeElement !== this.source) {
      this.scroller.scrollTop = marked.offsetTop - this.scroller.clientHeight / 3;
    }
  }

  clearProblem(): void {
    fill(this.problem);
    this.source.ariaInvalid = "false";
    this.mark(undefined);
  }

  private settle(): void {
    if (this.timer === undefined) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.onEdit();
  }

  private copyLines(): void {
    const rows = [...this.lines.children];
    const texts = this.text.split("\n");
    if (texts.length > MOST_NUMBERED_LINES)
      texts.push(texts.splice(MOST_NUMBERED_LINES).join("\n"));
    texts.forEach((text, i) => {
      const row = rows[i] ?? this.lines.appendChild(create("div"));
      if (row.textContent !== text) row.textContent = text;
    });
    for (const spare of rows.slice(texts.length)) spare.remove();
  }

  private mark(line: number | undefined): void {
    this.lines.querySelector(".fault")?.classList.remove("fault");
    if (line) this.lines.children.item(line - 1)?.classList.add("fault");
  }
}

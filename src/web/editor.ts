import { InputError, messageOf } from "../errors.js";
import { notice } from "../plot/layout.js";
import { lineOfKey } from "../scenario/text.js";
import { byId, create, fill } from "./dom.js";

const TYPING_PAUSE_MS = 350;

/** The line that an error is about: syntax errors name it, and the others name a key. */
function lineOf(error: unknown, text: string): number | undefined {
  if (!(error instanceof InputError)) return undefined;
  const named = /^line (\d+)/.exec(error.message);
  if (named) return Number(named[1]);
  return error.key === undefined ? undefined : lineOfKey(text, error.key);
}

function numbers(first: number, last: number): HTMLElement {
  const lines = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  return create("span", {}, lines.join("\n"));
}

/** The text area, with line numbers and a mark on the line at fault. */
export class Editor {
  private readonly source = byId("source", HTMLTextAreaElement);
  private readonly gutter = byId("gutter", HTMLElement);
  private readonly problem = byId("problem", HTMLElement);
  private readonly onEdit: () => void;
  private timer: number | undefined;

  /** `onEdit` is called when typing pauses. */
  constructor(onEdit: () => void) {
    this.onEdit = onEdit;
    this.source.addEventListener("scroll", () => (this.gutter.scrollTop = this.source.scrollTop));
    this.source.addEventListener("input", () => {
      this.mark(undefined);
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
    this.source.scrollTo(0, 0);
    this.clearProblem();
  }

  showProblem(error: unknown): void {
    const line = lineOf(error, this.text);
    const message = messageOf(error).replace(/^line \d+, /, "");
    fill(this.problem, notice("poor", line ? `Line ${line}:` : "Problem:", message));
    this.source.ariaInvalid = "true";
    this.mark(line);
    const mark = this.gutter.querySelector("mark");
    if (mark && document.activeElement !== this.source) {
      this.source.scrollTop = (Number(line) - 4) * mark.offsetHeight;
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

  private mark(line: number | undefined): void {
    const count = this.text.split("\n").length;
    const parts = line
      ? [numbers(1, line - 1), create("mark", {}, String(line)), numbers(line + 1, count)]
      : [numbers(1, count)];
    this.gutter.replaceChildren(...parts);
    this.gutter.scrollTop = this.source.scrollTop;
    this.source.style.setProperty("--line", line ? String(line) : null);
  }
}

import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  lineNumbers,
  type ViewUpdate,
} from "@codemirror/view";
import { InputError, LineError, messageOf } from "../../errors.js";
import { html } from "../../plot/html.js";
import { notice } from "../../plot/layout.js";
import { lineOfKey } from "../../scenario/text.js";
import { byId, fill } from "../dom.js";
import { helpAt } from "./advice.js";
import { scenarioLanguage } from "./language.js";

const TYPING_PAUSE_MS = 350;
/** Help reads all the text before the cursor, which beyond this would slow typing. */
const MOST_HELPED_CHARACTERS = 200_000;

const setFault = StateEffect.define<DecorationSet>();
const faultMark = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, changes }) =>
    effects.find((effect) => effect.is(setFault))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export interface Replacement {
  from: number;
  to: number;
  insert: string;
}

/** The scenario's editor, with the help and the mistake that stand under it. */
export class Editor {
  private readonly view = new EditorView({ parent: byId("editor", HTMLElement) });
  private readonly problem = byId("problem", HTMLElement);
  private readonly help = byId("help", HTMLElement);
  private readonly onEdit: () => void;
  private timer: number | undefined;

  /** `onEdit` is called when typing pauses. */
  constructor(onEdit: () => void) {
    this.onEdit = onEdit;
    // A button pressed straight after typing must act on what was typed.
    this.view.contentDOM.addEventListener("blur", () => this.settle());
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, with nothing to undo. */
  set text(doc: string) {
    this.forgetEdit();
    const attributes = {
      id: "source",
      "aria-labelledby": "source-label",
      "aria-describedby": "problem",
    };
    const extensions = [
      lineNumbers(),
      history(),
      bracketMatching(),
      closeBrackets(),
      autocompletion({ icons: false }),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
      scenarioLanguage,
      faultMark,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of(attributes),
      EditorView.updateListener.of((update) => this.follow(update)),
      // The page opens a dropped file, whose text CodeMirror would otherwise insert.
      EditorView.domEventHandlers({ drop: (event) => event.dataTransfer?.types.includes("Files") }),
    ];
    this.view.setState(EditorState.create({ doc, extensions }));
    this.view.scrollDOM.scrollTop = 0;
    this.showHelp();
    this.clearProblem();
  }

  /** An edit by the page, which can be undone. The caller checks the text. */
  replace(changes: Replacement): void {
    this.view.dispatch({ changes, userEvent: "input.type" });
    this.forgetEdit();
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
    this.view.contentDOM.ariaInvalid = "true";
    this.mark(line);
  }

  clearProblem(): void {
    fill(this.problem);
    this.view.contentDOM.ariaInvalid = "false";
    this.mark(undefined);
  }

  private follow({ docChanged, selectionSet }: ViewUpdate): void {
    if (docChanged || selectionSet) this.showHelp();
    if (!docChanged) return;
    this.forgetEdit();
    this.timer = window.setTimeout(() => this.settle(), TYPING_PAUSE_MS);
  }

  private showHelp(): void {
    const { head } = this.view.state.selection.main;
    const help = head < MOST_HELPED_CHARACTERS ? helpAt(this.text, head) : undefined;
    const words = help
      ? html`<code>${help.key}</code> ${help.text}`
      : "Help on the key at the cursor appears here. Ctrl-Space lists what may be written.";
    const page = `manual/${help?.page ?? "scenario"}.html`;
    fill(this.help, words, html` <a href="${page}" target="manual">More</a>`);
  }

  private forgetEdit(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private settle(): void {
    if (this.timer === undefined) return;
    this.forgetEdit();
    this.onEdit();
  }

  private mark(line: number | undefined): void {
    const { view } = this;
    const start = line && line <= view.state.doc.lines ? view.state.doc.line(line).from : undefined;
    const marks = start === undefined ? [] : Decoration.line({ class: "fault" }).range(start);
    view.dispatch({ effects: setFault.of(Decoration.set(marks)) });
    if (start === undefined || view.hasFocus) return;
    // Only the editor scrolls: the page must stay still under a slider that is being dragged.
    view.scrollDOM.scrollTop = view.lineBlockAt(start).top - view.scrollDOM.clientHeight / 3;
  }
}

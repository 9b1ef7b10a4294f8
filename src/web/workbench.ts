import { messageOf } from "../errors.js";
import { notice } from "../plot/layout.js";
import { answerSaveButtons, download } from "../plot/save-buttons.js";
import { exampleNamed, EXAMPLES } from "../scenario/examples.js";
import { MAX_TABLE_BYTES } from "../scenario/table/table.js";
import { decodeText } from "../scenario/text.js";
import type { Scenario } from "../scenario/types.js";
import { byId, fill } from "./dom.js";
import { Drafts } from "./drafts.js";
import { Editor } from "./editor/editor.js";
import { bytesOf, kindOf, MAX_EDITOR_BYTES, receiveFiles } from "./files.js";
import { JobPanel } from "./job-panel.js";
import { FIT, RUN, STUDY } from "./jobs.js";
import { fragmentOf, textOfFragment } from "./link.js";
import { LivePanel } from "./live/panel.js";
import { Picker } from "./picker.js";
import { SavedPanel } from "./saved-panel.js";
import { rewrite, settingsOf } from "./settings.js";
import { Sliders } from "./sliders.js";
import { ScenarioSource, withTable } from "./source.js";
import { setUpTabs, showEditor } from "./tabs.js";

const FIRST_EXAMPLE = "two-stream";

/** The address stops being a link to a scenario once another is chosen. */
function forgetLink(): void {
  history.replaceState(null, "", location.href.split("#")[0]);
}

/** The whole page: it carries the scenario from wherever it comes to the tabs. */
export class Workbench {
  private readonly drafts = new Drafts();
  private readonly picker = new Picker({
    onExample: (name) => {
      forgetLink();
      this.openExample(name);
    },
    onDraft: (text) => {
      forgetLink();
      this.open(text);
    },
  });
  private readonly note = byId("note", HTMLElement);
  /** Stands with the results, on a screen too narrow to show the editor beside them. */
  private readonly mistake = byId("mistake", HTMLElement);
  private readonly refusal = byId("refusal", HTMLElement);
  private readonly source = new ScenarioSource();
  private readonly editor = new Editor(() => this.check());
  private readonly live = new LivePanel((error) => this.blame(error));
  private readonly panels = [
    this.live,
    new JobPanel(RUN, (error) => this.blame(error)),
    new JobPanel(STUDY, (error) => this.blame(error)),
    new JobPanel(FIT, (error) => this.blame(error)),
  ];
  private readonly sliders = new Sliders((key, value) => this.slide(key, value));
  private readonly saved = new SavedPanel((text) => {
    forgetLink();
    this.open(text);
    byId("live-tab", HTMLElement).click();
    showEditor(true);
  });
  private tab = "";

  start(): void {
    answerSaveButtons();
    byId("save", HTMLElement).addEventListener("click", () => this.save());
    byId("share", HTMLElement).addEventListener("click", () => this.attempt(() => this.share()));
    byId("to-editor", HTMLElement).addEventListener("click", () => showEditor(true));
    byId("to-results", HTMLElement).addEventListener("click", () => showEditor(false));
    receiveFiles((files) => this.attempt(() => this.openFiles(files)));
    setUpTabs((tab) => {
      this.tab = tab;
      if (tab === "live") this.live.reveal();
      else this.live.pause();
    });
    addEventListener("hashchange", () => this.openLink());
    // Typing is kept when it pauses, and a page that is closed or reloaded hides first.
    document.addEventListener("visibilitychange", () => this.keepDraft());
    addEventListener("pagehide", () => this.keepDraft());
    const resumed = this.drafts.resume();
    const example = EXAMPLES.find(({ text }) => text === resumed);
    if (resumed !== undefined && !example) this.show(resumed);
    else if (!this.openLink()) this.openExample(example?.name ?? FIRST_EXAMPLE);
  }

  /** Replaces the scenario, and starts nothing. */
  private open(text: string): void {
    this.keepDraft();
    this.show(text);
  }

  private show(text: string): void {
    this.editor.text = text;
    // The editor has made the line ends plain.
    this.drafts.begin(this.editor.text);
    for (const panel of this.panels) panel.reset();
    this.sliders.reset();
    fill(this.refusal);
    this.setTitle("");
    this.check();
  }

  private openExample(name: string): void {
    this.open(exampleNamed(name).text);
    if (this.tab !== "live") return;
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) this.live.preview();
    else this.live.play();
  }

  /** Returns whether the address is a link to a scenario. */
  private openLink(): boolean {
    try {
      const text = textOfFragment(location.hash);
      if (text === undefined) return false;
      this.open(text);
    } catch (error) {
      this.open("");
      this.editor.showProblem(error);
    }
    return true;
  }

  private async openFiles(files: File[]): Promise<void> {
    const kinds = await Promise.all(files.map(kindOf));
    const [[result], [scenario], tables] = ["result", "scenario", "table"].map((kind) =>
      files.filter((_, i) => kinds[i] === kind),
    );
    if (result) {
      await this.saved.open(result, tables);
      return showEditor(false);
    }
    if (scenario) this.open(decodeText(await bytesOf(scenario, MAX_EDITOR_BYTES)));
    for (const file of tables) {
      this.source.addTable(file.name, await bytesOf(file, MAX_TABLE_BYTES));
      const { text, name } = withTable(this.editor.text, file.name);
      this.editor.text = text;
      this.note.textContent = name
        ? `${file.name} is the profile "${name}": use ${name}(x) in a formula.`
        : "";
      this.check();
    }
  }

  /** A slider edits the text, so that every tab, a saved file and a link have what it shows. */
  private slide(key: string, value: number): void {
    const setting = settingsOf(this.editor.text).find((each) => each.key === key);
    if (!setting) return;
    this.editor.replace(rewrite(setting, value));
    this.live.adjust(() => this.check());
  }

  private check(): void {
    const { text } = this.editor;
    let scenario: Scenario | undefined;
    fill(this.mistake);
    try {
      scenario = this.source.parse(text);
      this.editor.clearProblem();
      this.setTitle(scenario.title);
    } catch (error) {
      this.editor.showProblem(error);
      fill(this.mistake, notice("poor", "The scenario has a mistake.", messageOf(error)));
    }
    this.sliders.show(text, scenario);
    byId("tables", HTMLElement).textContent = this.source.notices.join("\n");
    this.keepDraft();
    this.picker.show(text, this.drafts.list());
    for (const panel of this.panels) panel.setScenario(scenario);
  }

  private keepDraft(): void {
    if (this.drafts.keep(this.editor.text)) return;
    this.note.textContent = "This browser will not keep your edits over a reload: use Save.";
  }

  private setTitle(title: string): void {
    byId("title", HTMLElement).textContent = title || "Untitled scenario";
    document.title = title ? `${title} · ionwave` : "ionwave";
  }

  /** Points at the line, when a computation finds fault with a key. */
  private blame(error: unknown): void {
    if (this.editor.lineOf(error)) this.editor.showProblem(error);
  }

  private save(): void {
    const { text } = this.editor;
    download(text.trimStart().startsWith("{") ? "scenario.json" : "scenario.toml", text);
  }

  private async share(): Promise<void> {
    const [page] = location.href.split("#");
    history.replaceState(null, "", page + fragmentOf(this.source.standalone(this.editor.text)));
    try {
      await navigator.clipboard.writeText(location.href);
      this.note.textContent = "Copied a link that holds this scenario.";
    } catch {
      // Browsers keep the clipboard from pages that are served without TLS.
      this.note.textContent = "The address bar now holds this scenario: copy the link from there.";
    }
  }

  private attempt(action: () => Promise<void>): void {
    fill(this.refusal);
    action().catch((error: unknown) => {
      fill(this.refusal, notice("poor", "Not done.", messageOf(error)));
      this.refusal.scrollIntoView({ block: "nearest" });
    });
  }
}

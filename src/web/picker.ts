import { EXAMPLES } from "../scenario/examples.js";
import { byId, create } from "./dom.js";
import { type Draft, editTimeOf } from "./drafts.js";

interface Choices {
  onExample(name: string): void;
  onDraft(text: string): void;
}

function exampleGroup(label: string, areStudies: boolean): HTMLElement {
  const members = EXAMPLES.filter(({ text }) => /^\[uncertain/m.test(text) === areStudies);
  const options = members.map(({ name, title }) => create("option", { value: name }, title));
  return create("optgroup", { label }, ...options);
}

/** A draft may not parse, so its title is only looked for. */
function labelOf(draft: Draft): string {
  const title = /^[ \t{]*"?title"?[ \t]*[=:][ \t]*"([^"\n]{1,60})/m.exec(draft.text)?.[1];
  const time = editTimeOf(draft).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  return `${title ?? "Untitled scenario"} (${time})`;
}

/** The list of examples and drafts, and the button that brings the last draft back. */
export class Picker {
  private readonly select = byId("example", HTMLSelectElement);
  private readonly back = byId("restore", HTMLButtonElement);
  private readonly draftGroup = create("optgroup", { label: "Your drafts" });
  private drafts: Draft[] = [];

  constructor(choices: Choices) {
    this.select.append(
      create("option", { value: "", hidden: true }, "Your own scenario"),
      exampleGroup("Simulations", false),
      exampleGroup("Studies, with uncertain parameters", true),
    );
    this.select.addEventListener("change", () => {
      const draft = this.drafts.find(({ key }) => key === this.select.value);
      if (draft) choices.onDraft(draft.text);
      else choices.onExample(this.select.value);
    });
    this.back.addEventListener("click", () => choices.onDraft(this.drafts[0].text));
  }

  /** Lists `drafts`, and selects whichever entry the editor's `text` is. */
  show(text: string, drafts: Draft[]): void {
    this.drafts = drafts;
    const options = drafts.map((draft) => create("option", { value: draft.key }, labelOf(draft)));
    this.draftGroup.replaceChildren(...options);
    if (drafts.length > 0) this.select.prepend(this.draftGroup);
    else this.draftGroup.remove();
    const example = EXAMPLES.find((each) => each.text === text);
    const draft = drafts.find((each) => each.text === text);
    this.select.value = example?.name ?? draft?.key ?? "";
    this.back.hidden = drafts.length === 0 || draft !== undefined;
  }
}

import { exampleNamed, EXAMPLES } from "../scenario/examples.js";
import { byId, create } from "./dom.js";
import { type Draft, editTimeOf } from "./drafts.js";

interface Choices {
  onExample(name: string): void;
  onDraft(text: string): void;
}

/** The examples from the simplest to the hardest. One that is not named comes last. */
const COURSE: Record<string, string> = {
  "First steps": "smooth-wave dispersion two-stream",
  "Nonlinear and kinetic waves": "soliton shock expansion landau-damping two-species-wave",
  "Walls and sheaths": "tonks-langmuir rf-sheath implantation argon-rf divertor",
  "Two and three dimensions": "blob-2d expansion-3d",
  "Studies, with uncertain parameters":
    "uncertain-wave uncertain-density paper-test1 paper-test2 paper-test3 random-field-2d",
  "Fits to measurements": "ion-energy-fit",
};

function exampleGroups(): HTMLElement[] {
  const groups = Object.entries(COURSE).map(([label, names]) => ({
    label,
    names: names.split(" "),
  }));
  const placed = groups.flatMap(({ names }) => names);
  const rest = EXAMPLES.map(({ name }) => name).filter((name) => !placed.includes(name));
  if (rest.length > 0) groups.push({ label: "More", names: rest });
  const option = (value: string): HTMLElement =>
    create("option", { value }, exampleNamed(value).title);
  return groups.map(({ label, names }) => create("optgroup", { label }, ...names.map(option)));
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
      ...exampleGroups(),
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

import { formatNumber } from "../plot/format.js";
import { parseScenarioText } from "../scenario/text.js";
import type { Scenario } from "../scenario/types.js";
import { scalesOf } from "../scenario/units.js";
import { byId, create } from "./dom.js";
import { EPSILON_TRACK, type Setting, settingsOf, type Track, trackAround } from "./settings.js";

type OnMove = (key: string, value: number) => void;

class Slider {
  readonly row: HTMLElement;
  private readonly input: HTMLInputElement;
  private readonly reading: HTMLElement;
  private readonly isEpsilon: boolean;
  private track = EPSILON_TRACK;
  /** The value that the position stands for. */
  private value: number | undefined;

  constructor(key: string, onMove: OnMove) {
    this.isEpsilon = key === "epsilon";
    const id = key.replace(".", "-");
    const name = this.isEpsilon ? "Debye length ε" : key.slice("constants.".length);
    const input = (this.input = create("input", { type: "range", id }));
    this.reading = create("span", { id: `${id}-value`, className: "reading" });
    const label = create("label", { htmlFor: id }, name);
    this.row = create("div", { className: "slider" }, label, input, this.reading);
    input.addEventListener("input", () => {
      onMove(key, (this.value = this.track.valueAt(input.valueAsNumber)));
    });
    // Let go at its far end, a slider makes room to go further.
    input.addEventListener("change", () => {
      if (this.value && [input.min, input.max].includes(input.value)) this.moveTo(this.value);
    });
  }

  show(value: number | undefined, unit: string, fixedBy?: string): void {
    if (value !== undefined && value !== this.value) this.moveTo(value);
    this.input.disabled = value === undefined || fixedBy !== undefined;
    this.row.title = fixedBy ?? "";
    const text =
      value === undefined ? "formula" : `${formatNumber(value, fixedBy ? 3 : 6)} ${unit}`;
    this.reading.textContent = this.input.ariaValueText = text.trim();
  }

  disable(): void {
    this.input.disabled = true;
  }

  private moveTo(value: number): void {
    const track: Track = this.isEpsilon ? EPSILON_TRACK : trackAround(value);
    Object.assign(this.input, { min: track.min, max: track.max, value: track.notchOf(value) });
    [this.track, this.value] = [track, value];
  }
}

/** Sliders for ε and the constants. They show the editor's text, and moving one edits it. */
export class Sliders {
  private readonly box = byId("constants", HTMLElement);
  private readonly onMove: OnMove;
  private sliders = new Map<string, Slider>();

  constructor(onMove: OnMove) {
    this.onMove = onMove;
  }

  /** Forgets the last scenario's sliders, before an unrelated one is shown. */
  reset(): void {
    this.keep([]);
  }

  /** They work as long as the text parses, so that one can be moved back from a refused value. */
  show(text: string, scenario: Scenario | undefined): void {
    let settings: Setting[];
    try {
      parseScenarioText(text);
      settings = settingsOf(text);
    } catch {
      for (const slider of this.sliders.values()) slider.disable();
      return;
    }
    this.keep([...new Set(["epsilon", ...settings.map(({ key }) => key)])]);
    const scales = scenario?.plasma && scalesOf(scenario.plasma);
    const epsilon = scales && scales.debyeLength / scales.length;
    if (!settings.some(({ key }) => key === "epsilon")) {
      this.sliders.get("epsilon")?.show(epsilon, "", "[plasma] sets the Debye length.");
    }
    for (const { key, value, unit } of settings) {
      const computed = key === "epsilon" ? undefined : scenario?.constants?.[key.split(".")[1]];
      this.sliders.get(key)?.show(value ?? computed, unit);
    }
  }

  private keep(keys: string[]): void {
    // Moving an element within the page would end a drag.
    if (keys.join() === [...this.sliders.keys()].join()) return;
    this.sliders = new Map(
      keys.map((key) => [key, this.sliders.get(key) ?? new Slider(key, this.onMove)]),
    );
    this.box.replaceChildren(...Array.from(this.sliders.values(), ({ row }) => row));
  }
}

import { formatNumber } from "../../plot/format.js";
import type { Formula } from "../../scenario/types.js";
import { byId } from "../dom.js";

// The slider's position is log₁₀ ε, except that its left end stands for 0.
const LEFT_END = -4.1;
const RIGHT_END = 0.5;

export class EpsilonSlider {
  private readonly input = byId("epsilon", HTMLInputElement);
  private readonly reading = byId("epsilon-value", HTMLElement);

  constructor(onChange: (epsilon: number) => void) {
    Object.assign(this.input, { min: LEFT_END, max: RIGHT_END, step: 0.1 });
    this.input.addEventListener("input", () => {
      const position = this.input.valueAsNumber;
      const epsilon = position <= LEFT_END ? 0 : Number((10 ** position).toPrecision(2));
      this.describe(epsilon);
      onChange(epsilon);
    });
  }

  /** Moves to a scenario's own ε. With no scenario, the slider is disabled. */
  reset(epsilon: Formula | undefined): void {
    this.input.disabled = epsilon === undefined;
    if (epsilon === undefined) return;
    const position = typeof epsilon === "number" ? Math.log10(epsilon) : -2;
    this.input.valueAsNumber = Math.max(LEFT_END, position);
    this.describe(epsilon);
  }

  private describe(epsilon: Formula): void {
    const text = typeof epsilon === "number" ? formatNumber(epsilon) : "formula";
    this.reading.textContent = text;
    this.input.ariaValueText = text;
  }
}

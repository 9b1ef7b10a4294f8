import { messageOf } from "../errors.js";
import type { Progress } from "../index.js";
import { formatSeconds } from "../plot/format.js";
import { html } from "../plot/html.js";
import { notice, paragraph } from "../plot/layout.js";
import { renderReport } from "../plot/report.js";
import { download } from "../plot/save-buttons.js";
import type { Scenario } from "../scenario/types.js";
import { type AnyResult, resultToJson } from "../study/result-json.js";
import { byId, fill } from "./dom.js";
import { Engine } from "./engine.js";

export interface JobKind<Outcome extends AnyResult> {
  /** The id of the panel, with which the ids of its parts begin. */
  id: string;
  invitation: string;
  compute(engine: Engine, scenario: Scenario, report: (to: Progress) => void): Promise<Outcome>;
  /** The engine that made the result lives until the next job starts. */
  display(output: HTMLElement, result: Outcome, engine: Engine): Promise<void>;
}

/** A tab that computes on request, with progress and cancelling, and offers the result. */
export class JobPanel<Outcome extends AnyResult> {
  private readonly kind: JobKind<Outcome>;
  private readonly onError: (error: unknown) => void;
  private readonly startButton: HTMLButtonElement;
  private readonly startLabel: string;
  private readonly downloads: HTMLButtonElement[];
  private readonly progress: HTMLProgressElement;
  private readonly stage: HTMLElement;
  private readonly message: HTMLElement;
  private readonly output: HTMLElement;
  private scenario: Scenario | undefined;
  private engine: Engine | undefined;
  private running = false;
  private result: Outcome | undefined;

  constructor(kind: JobKind<Outcome>, onError: (error: unknown) => void) {
    this.kind = kind;
    this.onError = onError;
    this.startButton = byId(`${kind.id}-start`, HTMLButtonElement);
    this.startLabel = this.startButton.textContent;
    this.progress = byId(`${kind.id}-progress`, HTMLProgressElement);
    this.stage = byId(`${kind.id}-stage`, HTMLElement);
    this.message = byId(`${kind.id}-message`, HTMLElement);
    this.output = byId(`${kind.id}-output`, HTMLElement);
    this.downloads = [
      this.downloadButton("json", "result.json", resultToJson),
      this.downloadButton("report", "report.html", renderReport),
    ];
    this.startButton.addEventListener("click", () => {
      if (!this.running) return void this.start();
      this.reset();
      fill(this.message, paragraph("Cancelled."));
    });
  }

  /** Stops any work, and forgets the result. */
  reset(): void {
    this.engine?.stop();
    this.running = false;
    this.result = undefined;
    fill(this.message);
    fill(this.output, html`<p class="empty">${this.kind.invitation}</p>`);
    this.updateControls();
  }

  /** Undefined stands for text with a mistake in it. Work in progress goes on. */
  setScenario(scenario: Scenario | undefined): void {
    this.scenario = scenario;
    if (this.result) this.noteEdit();
    this.updateControls();
  }

  private async start(): Promise<void> {
    const { scenario } = this;
    if (!scenario) return;
    this.reset();
    const engine = (this.engine = new Engine());
    this.running = true;
    this.progress.removeAttribute("value");
    this.updateControls();
    try {
      this.result = await this.kind.compute(engine, scenario, (to) => this.showProgress(to));
      this.running = false;
      this.updateControls();
      fill(this.message);
      if (scenario !== this.scenario) this.noteEdit();
      await this.kind.display(this.output, this.result, engine);
    } catch (error) {
      if (engine.stopped) return;
      this.reset();
      fill(this.message, notice("poor", "Stopped.", messageOf(error)));
      if (scenario === this.scenario) this.onError(error);
    }
  }

  private showProgress({ stage, fraction, secondsLeft }: Progress): void {
    this.progress.value = fraction;
    const wait = secondsLeft ? `, about ${formatSeconds(Math.ceil(secondsLeft))} left` : "";
    this.stage.textContent = stage + wait;
  }

  private noteEdit(): void {
    fill(this.message, paragraph("The scenario has been edited since this result was made."));
  }

  private downloadButton(
    part: string,
    file: string,
    textOf: (result: AnyResult) => string,
  ): HTMLButtonElement {
    const button = byId(`${this.kind.id}-${part}`, HTMLButtonElement);
    button.addEventListener("click", () => {
      if (this.result) download(file, textOf(this.result));
    });
    return button;
  }

  private updateControls(): void {
    this.startButton.textContent = this.running ? "Cancel" : this.startLabel;
    this.startButton.disabled = !this.running && !this.scenario;
    this.progress.hidden = !this.running;
    if (!this.running) fill(this.stage);
    for (const button of this.downloads) button.disabled = !this.result;
  }
}

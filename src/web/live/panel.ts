import { messageOf } from "../../errors.js";
import { warningNotices } from "../../plot/common-sections.js";
import { formatCount } from "../../plot/format.js";
import { html } from "../../plot/html.js";
import { notice } from "../../plot/layout.js";
import { formatTime } from "../../plot/measures.js";
import type { Scenario } from "../../scenario/types.js";
import { scalesOf } from "../../scenario/units.js";
import { byId, create, fill } from "../dom.js";
import { EpsilonSlider } from "./epsilon-slider.js";
import { Player } from "./player.js";
import type { LiveFrame } from "./session.js";
import { type View, viewsOf } from "./views.js";

/** The Live tab. It computes nothing until `preview` is called or Play is pressed. */
export class LivePanel {
  private readonly panel = byId("live", HTMLElement);
  private readonly playButton = byId("play", HTMLButtonElement);
  private readonly restartButton = byId("restart", HTMLButtonElement);
  private readonly speed = byId("speed", HTMLSelectElement);
  private readonly progress = byId("live-progress", HTMLProgressElement);
  private readonly time = byId("live-time", HTMLElement);
  private readonly detail = byId("live-detail", HTMLElement);
  private readonly message = byId("live-message", HTMLElement);
  private readonly figures = byId("live-figures", HTMLElement);
  private readonly slider = new EpsilonSlider((epsilon) => this.setEpsilon(epsilon));
  private readonly onError: (error: unknown) => void;
  private scenario: Scenario | undefined;
  private player: Player | undefined;
  private shown: { scenario: Scenario; frame: LiveFrame; views: View[] } | undefined;
  /** Whether the visitor has let this scenario, or one that it was edited from, run. */
  private allowed = false;

  constructor(onError: (error: unknown) => void) {
    this.onError = onError;
    this.playButton.addEventListener("click", () =>
      this.player?.playing ? this.pause() : this.play(),
    );
    this.restartButton.addEventListener("click", () => this.preview());
    addEventListener("resize", () => this.redraw());
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.redraw());
  }

  /** Forgets the last scenario, before an unrelated one is set. */
  reset(): void {
    this.allowed = false;
    this.shown = undefined;
    this.progress.value = 0;
    for (const element of [this.time, this.detail]) fill(element);
    fill(this.figures, html`<p class="empty">Press Play to watch this scenario run.</p>`);
  }

  /** Undefined stands for text with a mistake in it. */
  setScenario(scenario: Scenario | undefined): void {
    const wasPlaying = this.player?.playing;
    this.player?.stop();
    this.player = undefined;
    this.scenario = scenario;
    this.slider.reset(scenario?.epsilon);
    fill(this.message);
    if (this.allowed && !this.panel.hidden) this.preview();
    if (this.allowed && wasPlaying) this.play();
    this.updateButtons();
  }

  /** Shows the initial state. */
  preview(): void {
    this.readyPlayer()?.rewind(this.scenario);
  }

  play(): void {
    this.readyPlayer()?.play();
    this.updateButtons();
  }

  pause(): void {
    if (this.player) this.player.playing = false;
    this.updateButtons();
  }

  /** Catches up with what happened while another tab was shown. */
  reveal(): void {
    if (this.allowed && !this.player) this.preview();
    this.redraw();
  }

  private redraw(): void {
    if (!this.shown || this.panel.hidden) return;
    for (const view of this.shown.views) view.draw(this.shown.frame);
  }

  private readyPlayer(): Player | undefined {
    if (!this.scenario) return undefined;
    this.allowed = true;
    this.player ??= new Player(this.scenario, {
      speed: () => Number(this.speed.value),
      onFrame: (frame, scenario) => this.show(frame, scenario),
      onError: (error) => this.fail(error),
    });
    return this.player;
  }

  private setEpsilon(epsilon: number): void {
    if (!this.scenario) return;
    // A plasma in SI units fixes ε, so another ε makes the view dimensionless.
    this.scenario = { ...this.scenario, epsilon, plasma: undefined };
    this.preview();
    this.play();
  }

  private show(frame: LiveFrame, scenario: Scenario): void {
    const scales = scenario.plasma && scalesOf(scenario.plasma);
    if (this.shown?.scenario !== scenario) {
      this.shown = { scenario, frame, views: viewsOf({ scenario, scales }, frame) };
      const figures = this.shown.views.map((view) => view.figure);
      this.figures.replaceChildren(
        create("div", { className: "figures live-figures" }, ...figures),
      );
    }
    this.shown.frame = frame;
    this.redraw();
    this.progress.value = frame.step / frame.stepCount;
    this.time.textContent = formatTime(frame.time, scales);
    const particles = frame.particles > 0 ? ` · ${formatCount(frame.particles)} particles` : "";
    this.detail.textContent = `${scenario.solver.method}${particles}`;
    if (frame.step === 0 || frame.finished) fill(this.message, warningNotices(frame));
    this.updateButtons();
  }

  private fail(error: unknown): void {
    fill(this.message, notice("poor", "Stopped.", messageOf(error)));
    this.onError(error);
    this.updateButtons();
  }

  private updateButtons(): void {
    const label = this.player?.playing ? "Pause" : "Play";
    if (this.playButton.textContent !== label) this.playButton.textContent = label;
    this.playButton.disabled = this.restartButton.disabled = !this.scenario;
  }
}

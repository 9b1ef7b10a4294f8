import { messageOf } from "../../errors.js";
import { warningNotices } from "../../plot/common-sections.js";
import { formatCount } from "../../plot/format.js";
import { html } from "../../plot/html.js";
import { notice } from "../../plot/layout.js";
import { formatTime } from "../../plot/measures.js";
import type { Scenario } from "../../scenario/types.js";
import { scalesOf } from "../../scenario/units.js";
import { byId, create, fill } from "../dom.js";
import { Player } from "./player.js";
import { Recorder, videoType } from "./recorder.js";
import type { Scene, View } from "./scene.js";
import type { LiveFrame } from "./session.js";
import { Stage } from "./stage.js";
import { viewsOf } from "./views.js";

interface Shown {
  scenario: Scenario;
  views: View[];
  stages: Stage[];
  scenes: Scene[];
  time: string;
}

/** The Live tab. It computes nothing until `preview` is called or Play is pressed. */
export class LivePanel {
  private readonly panel = byId("live", HTMLElement);
  private readonly playButton = byId("play", HTMLButtonElement);
  private readonly restartButton = byId("restart", HTMLButtonElement);
  private readonly stepButton = byId("step", HTMLButtonElement);
  private readonly recordButton = byId("record", HTMLButtonElement);
  private readonly speed = byId("speed", HTMLSelectElement);
  private readonly scrubber = byId("scrubber", HTMLInputElement);
  private readonly time = byId("live-time", HTMLElement);
  private readonly detail = byId("live-detail", HTMLElement);
  private readonly message = byId("live-message", HTMLElement);
  private readonly figures = byId("live-figures", HTMLElement);
  private readonly onError: (error: unknown) => void;
  private scenario: Scenario | undefined;
  private player: Player | undefined;
  private shown: Shown | undefined;
  private recorder: Recorder | undefined;
  /** Whether the scenario is being changed by a slider. */
  private adjusting = false;
  /** Whether the visitor has let this scenario, or one that it was edited from, run. */
  private allowed = false;

  constructor(onError: (error: unknown) => void) {
    this.onError = onError;
    this.playButton.addEventListener("click", () =>
      this.player?.playing ? this.pause() : this.play(),
    );
    this.restartButton.addEventListener("click", () => this.preview());
    this.stepButton.addEventListener("click", () =>
      this.seek(this.player ? this.player.step + 1 : 0),
    );
    this.scrubber.addEventListener("input", () => this.seek(this.scrubber.valueAsNumber));
    this.recordButton.addEventListener("click", () =>
      this.recorder ? this.endVideo() : this.record(),
    );
    this.recordButton.hidden = !videoType();
    // Drawing changes the size that is observed, so it waits for the next frame.
    new ResizeObserver(() => requestAnimationFrame(() => this.redraw())).observe(this.figures);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.redraw());
  }

  /** Forgets the last scenario, before an unrelated one is set. */
  reset(): void {
    this.allowed = false;
    this.shown = undefined;
    this.scrubber.value = "0";
    this.endVideo();
    for (const element of [this.time, this.detail]) fill(element);
    fill(this.figures, html`<p class="empty">Press Play to watch this scenario run.</p>`);
  }

  /** Undefined stands for text with a mistake in it. */
  setScenario(scenario: Scenario | undefined): void {
    const wasPlaying = this.player?.playing;
    this.scenario = scenario;
    // A slider's scenarios come too fast to start a worker for each.
    if (!this.adjusting || !scenario || this.panel.hidden) {
      this.player?.stop();
      this.player = undefined;
      this.endVideo();
    }
    fill(this.message);
    if (this.allowed && !this.panel.hidden) this.preview();
    if (this.allowed && wasPlaying) this.play();
    this.updateButtons();
  }

  /** Plays the scenario that `change` sets, which differs from the last only in a number. */
  adjust(change: () => void): void {
    this.adjusting = true;
    change();
    this.adjusting = false;
    if (!this.panel.hidden) this.play();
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
    if (!this.shown || this.figures.clientWidth === 0) return;
    const { stages, scenes, time } = this.shown;
    stages.forEach((stage, i) => stage.draw(scenes[i], time));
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

  private seek(step: number): void {
    this.readyPlayer()?.seek(Math.min(step, Number(this.scrubber.max)));
    this.updateButtons();
  }

  /** Films from the step shown, or from the start if the run has ended, until the run ends. */
  private record(): void {
    this.recorder = new Recorder(this.scenario?.title || "ionwave", (error) => {
      fill(this.message, notice("poor", "No video.", messageOf(error)));
    });
    this.play();
  }

  private endVideo(): void {
    this.recorder?.finish();
    this.recorder = undefined;
    this.updateButtons();
  }

  private show(frame: LiveFrame, scenario: Scenario): void {
    const scales = scenario.plasma && scalesOf(scenario.plasma);
    const { shown } = this;
    const views = shown?.scenario === scenario ? shown.views : viewsOf({ scenario, scales }, frame);
    const [scenes, time] = [views.map((view) => view(frame)), formatTime(frame.time, scales)];
    const titles = (all: Scene[]): string => all.map(({ title }) => title).join();
    const stages =
      shown && titles(shown.scenes) === titles(scenes) ? shown.stages : this.stagesFor(scenes);
    this.shown = { scenario, views, stages, scenes, time };
    this.redraw();
    this.recorder?.add(scenes, time);
    if (frame.finished && !this.player?.playing) this.endVideo();
    this.scrubber.max = String(frame.stepCount);
    this.scrubber.valueAsNumber = this.player?.step ?? 0;
    this.time.textContent = this.scrubber.ariaValueText = time;
    const step = `step ${formatCount(frame.step)} of ${formatCount(frame.stepCount)}`;
    const particles = frame.particles > 0 ? ` · ${formatCount(frame.particles)} particles` : "";
    this.detail.textContent = `${step} · ${scenario.solver.method}${particles}`;
    if (frame.step === 0 || frame.finished)
      fill(this.message, warningNotices({ ...frame, scales }));
    this.updateButtons();
  }

  private stagesFor(scenes: Scene[]): Stage[] {
    const stages = scenes.map((scene) => new Stage(scene));
    const figures = stages.map(({ figure }) => figure);
    this.figures.replaceChildren(create("div", { className: "figures live-figures" }, ...figures));
    return stages;
  }

  private fail(error: unknown): void {
    this.endVideo();
    fill(this.message, notice("poor", "Stopped.", messageOf(error)));
    this.onError(error);
    this.updateButtons();
  }

  private updateButtons(): void {
    const labels = new Map([
      [this.playButton, this.player?.playing ? "Pause" : "Play"],
      [this.recordButton, this.recorder ? "Save the video" : "Record"],
    ]);
    // Replacing a button's text while it is pressed can lose the click.
    for (const [button, label] of labels)
      if (button.textContent !== label) button.textContent = label;
    for (const button of [...labels.keys(), this.restartButton, this.stepButton])
      button.disabled = !this.scenario;
    this.scrubber.disabled = !this.scenario || !this.shown;
  }
}

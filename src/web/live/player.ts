import type { Scenario } from "../../scenario/types.js";
import { Engine } from "../engine.js";
import { Reel } from "./reel.js";
import type { LiveFrame } from "./session.js";

/** At normal speed a run lasts this long, unless it has too few steps to move smoothly. */
const RUN_SECONDS = 10;
const LEAST_STEPS_PER_SECOND = 40;
/** Time lost beyond this, to a slow step or a hidden tab, is not made up. */
const LONGEST_FRAME_SECONDS = 0.1;

/** The stepping for one frame stops after this long, so that a fast speed drops steps, not frames. */
const PLAYING_MILLISECONDS = 10;
const SEEKING_MILLISECONDS = 100;

export interface PlayerEvents {
  speed(): number;
  onFrame(frame: LiveFrame, scenario: Scenario): void;
  onError(error: unknown): void;
}

function nextPaint(): Promise<number> {
  return new Promise(requestAnimationFrame);
}

/** Steps a simulation in a worker, in time with the screen. */
export class Player {
  playing = false;
  private readonly engine = new Engine();
  private readonly events: PlayerEvents;
  private scenario: Scenario;
  /** Undefined while `scenario` has yet to be opened. */
  private frame: LiveFrame | undefined;
  private shown: LiveFrame | undefined;
  private reel = new Reel();
  /** The step that the visitor has asked for, until it is reached. */
  private target: number | undefined;
  private working = false;
  private stepsOwed = 0;
  private lastPaint = 0;

  constructor(scenario: Scenario, events: PlayerEvents) {
    this.scenario = scenario;
    this.events = events;
  }

  /** Goes back to the start. Of several calls in quick succession, only the last is carried out. */
  rewind(scenario = this.scenario): void {
    if (scenario !== this.scenario) this.reel = new Reel();
    this.scenario = scenario;
    this.frame = this.target = undefined;
    void this.work();
  }

  play(): void {
    this.playing = true;
    if (this.frame?.finished && this.target === undefined) this.frame = undefined;
    void this.work();
  }

  /** The step that is shown, or is on its way. */
  get step(): number {
    return this.target ?? this.shown?.step ?? 0;
  }

  /** Pauses at a step. An earlier one is computed again from the start, which gives the same bits. */
  seek(step: number): void {
    this.playing = false;
    this.target = step;
    this.showNearer(this.reel.nearest(step));
    void this.work();
  }

  stop(): void {
    this.playing = false;
    this.engine.stop();
  }

  private async work(): Promise<void> {
    if (this.working) return;
    this.working = true;
    while (this.playing || !this.frame || this.target !== undefined) {
      const { scenario } = this;
      try {
        if (!this.frame || this.frame.step > (this.target ?? Infinity)) await this.open();
        else if (this.target === undefined) await this.advance(this.frame);
        else await this.approach(this.frame, this.target);
      } catch (error) {
        // A slider may have passed through a bad value on its way to a good one.
        if (scenario !== this.scenario && !this.engine.stopped) continue;
        this.playing = false;
        this.frame = this.target = undefined;
        if (!this.engine.stopped) this.events.onError(error);
        break;
      }
    }
    this.working = false;
  }

  private async open(): Promise<void> {
    const { scenario } = this;
    const frame = await this.engine.call("open", scenario);
    if (scenario === this.scenario) this.arrive(frame);
    if (this.target === undefined) this.show(frame, scenario);
  }

  private async approach(from: LiveFrame, target: number): Promise<void> {
    const steps = Math.min(target, from.stepCount) - from.step;
    if (steps === 0) {
      this.target = undefined;
      return this.show(from);
    }
    const frame = await this.engine.call("advance", { steps, milliseconds: SEEKING_MILLISECONDS });
    if (this.frame !== from) return;
    this.arrive(frame);
    this.showNearer(frame);
  }

  private arrive(frame: LiveFrame): void {
    this.frame = frame;
    this.reel.keep(frame);
  }

  private showNearer(frame: LiveFrame | undefined): void {
    const distance = (each?: LiveFrame): number => Math.abs((each?.step ?? Infinity) - this.step);
    if (frame && distance(frame) < distance(this.shown)) this.show(frame);
  }

  private async advance(from: LiveFrame): Promise<void> {
    const steps = Math.floor(this.stepsOwed);
    const request = { steps, milliseconds: PLAYING_MILLISECONDS };
    const next = Promise.all([
      steps > 0 ? this.engine.call("advance", request) : from,
      nextPaint(),
    ]);
    // One frame is drawn while the worker makes the next.
    this.show(from);
    const [frame, now] = await next;
    const seconds = Math.min(LONGEST_FRAME_SECONDS, (now - this.lastPaint) / 1000);
    const rate = Math.max(LEAST_STEPS_PER_SECOND, from.stepCount / RUN_SECONDS);
    this.stepsOwed += seconds * rate * this.events.speed() - steps;
    this.lastPaint = now;
    if (this.frame !== from) return;
    this.arrive(frame);
    if (this.target !== undefined) return;
    if (frame.finished) this.playing = false;
    if (!this.playing) this.show(frame);
  }

  private show(frame: LiveFrame, scenario = this.scenario): void {
    if (frame === this.shown || this.engine.stopped) return;
    this.shown = frame;
    this.events.onFrame(frame, scenario);
  }
}

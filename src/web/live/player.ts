import type { Scenario } from "../../scenario/types.js";
import { Engine } from "../engine.js";
import type { LiveFrame } from "./session.js";

/** At normal speed a run lasts this long, unless it has too few steps to move smoothly. */
const RUN_SECONDS = 10;
const LEAST_STEPS_PER_SECOND = 40;
/** Time lost beyond this, to a slow step or a hidden tab, is not made up. */
const LONGEST_FRAME_SECONDS = 0.1;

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
  private working = false;
  private stepsOwed = 0;
  private lastPaint = 0;

  constructor(scenario: Scenario, events: PlayerEvents) {
    this.scenario = scenario;
    this.events = events;
  }

  /** Goes back to the start. Of several calls in quick succession, only the last is carried out. */
  rewind(scenario = this.scenario): void {
    this.scenario = scenario;
    this.frame = undefined;
    void this.work();
  }

  play(): void {
    this.playing = true;
    if (this.frame?.finished) this.frame = undefined;
    void this.work();
  }

  stop(): void {
    this.playing = false;
    this.engine.stop();
  }

  private async work(): Promise<void> {
    if (this.working) return;
    this.working = true;
    try {
      while (this.playing || !this.frame)
        await (this.frame ? this.advance(this.frame) : this.open());
    } catch (error) {
      this.playing = false;
      this.frame = undefined;
      if (!this.engine.stopped) this.events.onError(error);
    }
    this.working = false;
  }

  private async open(): Promise<void> {
    const { scenario } = this;
    const frame = await this.engine.call("open", scenario);
    if (scenario === this.scenario) this.frame = frame;
    this.show(frame, scenario);
  }

  private async advance(from: LiveFrame): Promise<void> {
    const steps = Math.floor(this.stepsOwed);
    const next = Promise.all([steps > 0 ? this.engine.call("advance", steps) : from, nextPaint()]);
    // One frame is drawn while the worker makes the next.
    this.show(from);
    const [frame, now] = await next;
    const seconds = Math.min(LONGEST_FRAME_SECONDS, (now - this.lastPaint) / 1000);
    const rate = Math.max(LEAST_STEPS_PER_SECOND, from.stepCount / RUN_SECONDS);
    this.stepsOwed += seconds * rate * this.events.speed() - steps;
    this.lastPaint = now;
    if (this.frame !== from) return;
    this.frame = frame;
    if (frame.finished) this.playing = false;
    if (!this.playing) this.show(frame);
  }

  private show(frame: LiveFrame, scenario = this.scenario): void {
    if (frame === this.shown || this.engine.stopped) return;
    this.shown = frame;
    this.events.onFrame(frame, scenario);
  }
}

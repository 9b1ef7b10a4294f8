import type { Progress } from "./options.js";

/** Turns work done, in estimated seconds, into progress reports. */
export class ProgressMeter {
  stage = "";
  private expected = 0;
  private begun = 0;
  private done = 0;
  private computed = 0;
  private fraction = 0;
  private readonly start = performance.now();
  private readonly report: ((progress: Progress) => void) | undefined;

  constructor(report: ((progress: Progress) => void) | undefined) {
    this.report = report;
  }

  /** Counts in work that will begin later. */
  expect(work: number): void {
    this.expected = Math.max(this.expected, this.begun) + work;
  }

  begin(stage: string, work: number): void {
    this.stage = stage;
    this.begun += work;
    this.advance(0);
  }

  /** Reused work costs no time, so it stays out of the rate. */
  advance(work: number, { reused } = { reused: false }): void {
    this.done += work;
    if (!reused) this.computed += work;
    const total = Math.max(this.expected, this.begun);
    this.fraction = Math.min(1, Math.max(this.fraction, total > 0 ? this.done / total : 0));
    const elapsed = (performance.now() - this.start) / 1000;
    const secondsLeft =
      this.computed > 0 ? (Math.max(0, total - this.done) * elapsed) / this.computed : undefined;
    this.report?.({ stage: this.stage, fraction: this.fraction, secondsLeft });
  }

  finish(): void {
    this.report?.({ stage: this.stage, fraction: 1, secondsLeft: 0 });
  }
}

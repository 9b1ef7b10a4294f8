import { Refusal } from "./protocol.js";

/** Lets a few tasks run at once and a bounded number wait, in order. The rest are turned away. */
export class WaitingLine {
  private readonly waiting = new Set<() => void>();
  private readonly maxWaiting: number;
  private freePlaces: number;

  constructor(places: number, maxWaiting: number) {
    this.freePlaces = places;
    this.maxWaiting = maxWaiting;
  }

  /** A task whose signal aborts while it waits leaves the line. */
  async run<T>(signal: AbortSignal, task: () => Promise<T>): Promise<T> {
    signal.throwIfAborted();
    if (this.freePlaces > 0) this.freePlaces--;
    else await this.turn(signal);
    try {
      return await task();
    } finally {
      const [next] = this.waiting;
      if (this.waiting.delete(next)) next();
      else this.freePlaces++;
    }
  }

  private turn(signal: AbortSignal): Promise<void> {
    if (this.waiting.size >= this.maxWaiting) {
      const message = `${this.maxWaiting} evaluations are waiting already: try again later.`;
      throw new Refusal(503, "InvalidOutput", message);
    }
    return new Promise((resolve, reject) => {
      this.waiting.add(resolve);
      signal.addEventListener("abort", () => {
        if (this.waiting.delete(resolve)) reject(signal.reason as Error);
      });
    });
  }
}

/** Lets a few tasks run at once. The others wait, and start in the order of their arrival. */
export class Semaphore {
  private readonly line = new Set<() => void>();
  private freePlaces: number;

  constructor(private readonly places: number) {
    this.freePlaces = places;
  }

  /** Whether a new task would have to wait. */
  get isFull(): boolean {
    return this.freePlaces === 0;
  }

  /** The places that would fall to each task, if all that run or wait shared them out. */
  get fairShare(): number {
    return Math.floor(this.places / Math.max(1, this.places - this.freePlaces + this.line.size));
  }

  get waiting(): number {
    return this.line.size;
  }

  /** A task whose signal aborts before its turn never starts, and rejects with the reason. */
  async run<T>(signal: AbortSignal | undefined, task: () => Promise<T>): Promise<T> {
    signal?.throwIfAborted();
    if (this.isFull) await this.turn(signal);
    else this.freePlaces--;
    try {
      signal?.throwIfAborted();
      return await task();
    } finally {
      const [next] = this.line;
      if (this.line.delete(next)) next();
      else this.freePlaces++;
    }
  }

  private turn(signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const start = (): void => {
        signal?.removeEventListener("abort", leave);
        resolve();
      };
      const leave = (): void => {
        this.line.delete(start);
        reject(signal?.reason);
      };
      this.line.add(start);
      signal?.addEventListener("abort", leave, { once: true });
    });
  }
}

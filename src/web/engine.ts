import { callWorker, scriptUrl } from "../executors/web-channel.js";
import type { Progress } from "../index.js";
import type { Tasks } from "./engine-worker.js";

/** The build wraps the page's script in this function, whose text is then the worker's script too. */
declare const pageScript: () => void;

let address: string | undefined;

/** The library in a worker, so that no solve or statistic can hold up the page. */
export class Engine {
  private readonly worker = new Worker((address ??= scriptUrl(`(${String(pageScript)})()`)));
  private readonly stopping = new AbortController();

  get stopped(): boolean {
    return this.stopping.signal.aborted;
  }

  /** Call again only once the last call has ended. */
  call<Task extends keyof Tasks>(
    task: Task,
    input: Parameters<Tasks[Task]>[0],
    onProgress?: (progress: Progress) => void,
  ): Promise<Awaited<ReturnType<Tasks[Task]>>> {
    return callWorker(this.worker, { task, input }, { signal: this.stopping.signal, onProgress });
  }

  /** Ends the worker with the pool that it has started, and rejects the call in progress. */
  stop(): void {
    this.stopping.abort();
    this.worker.terminate();
  }
}

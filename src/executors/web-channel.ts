import { InputError, messageOf, SolveError } from "../errors.js";

// Calls from a page or a worker into a Web Worker, one at a time, with progress.

type Reply<Value, Progress> =
  | { progress: Progress }
  | { value: Value }
  | { error: { message: string; name?: string; key?: string } };

const CANNOT_START =
  'A Web Worker failed. If the page\'s security policy forbids blob: workers, host "ionwave/worker.js" ' +
  "on the page's origin and pass its address as the `worker` option.";

/**
 * Firefox collects a worker's worker that only its own listeners lead to, even in the middle of a
 * call, whose answer then never comes.
 */
const busy = new Set<Worker>();

/** Sends a request and waits for the answer. On an abort, the caller must end the worker. */
export function callWorker<Value, Progress>(
  worker: Worker,
  request: unknown,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?: (progress: Progress) => void } = {},
): Promise<Value> {
  const listening = new AbortController();
  const until = { signal: listening.signal };
  const answer = new Promise<Value>((resolve, reject) => {
    signal?.throwIfAborted();
    signal?.addEventListener("abort", () => reject(signal.reason), until);
    const onError = (event: ErrorEvent): void => {
      event.preventDefault();
      const { message } = event;
      const cause = /ReferenceError/.test(message) ? new ReferenceError(message) : undefined;
      reject(new SolveError(message ? `${CANNOT_START} (${message})` : CANNOT_START, { cause }));
    };
    const onMessage = ({ data }: MessageEvent<Reply<Value, Progress>>): void => {
      if ("value" in data) return resolve(data.value);
      if ("error" in data) {
        const { message, name, key } = data.error;
        if (name === "InputError") return reject(new InputError(message, key));
        const cause = name === "ReferenceError" ? new ReferenceError(message) : undefined;
        return reject(new SolveError(message, { cause }));
      }
      try {
        onProgress?.(data.progress);
      } catch (error) {
        reject(error);
      }
    };
    worker.addEventListener("error", onError, until);
    worker.addEventListener("message", onMessage, until);
    worker.postMessage(request);
  });
  busy.add(worker);
  return answer.finally(() => {
    busy.delete(worker);
    listening.abort();
  });
}

/** Inside a worker: answers each request with `handle`. Errors travel as data. */
export function answerCalls<Request>(
  handle: (request: Request, report: (progress: unknown) => void) => unknown,
): void {
  const reply = (message: Reply<unknown, unknown>): void => postMessage(message);
  addEventListener("messageerror", () => {
    reply({ error: { message: "A Web Worker could not read the work sent to it." } });
  });
  addEventListener("message", ({ data }: MessageEvent<Request>) => {
    Promise.resolve()
      .then(() => handle(data, (progress) => reply({ progress })))
      .then((value) => reply({ value }))
      .catch((error: unknown) => {
        const name = error instanceof Error ? error.name : undefined;
        const key = error instanceof InputError ? error.key : undefined;
        reply({ error: { message: messageOf(error), name, key } });
      });
  });
}

/** An address from which workers can run this script. Revoke it once they have ended. */
export function scriptUrl(source: string): string {
  return URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
}

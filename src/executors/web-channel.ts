import { InputError, messageOf, SolveError } from "../errors.js";

// Calls from a page or a worker into a Web Worker, one at a time, with progress.

type Reply<Value, Progress> =
  | { progress: Progress }
  | { value: Value }
  | { error: { message: string; isInput: boolean; key?: string } };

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
      reject(new SolveError(event.message ? `${CANNOT_START} (${event.message})` : CANNOT_START));
    };
    const onMessage = ({ data }: MessageEvent<Reply<Value, Progress>>): void => {
      if ("value" in data) return resolve(data.value);
      if ("error" in data) {
        const { message, isInput, key } = data.error;
        return reject(isInput ? new InputError(message, key) : new SolveError(message));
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
    reply({
      error: { message: "A Web Worker could not read the work sent to it.", isInput: false },
    });
  });
  addEventListener("message", ({ data }: MessageEvent<Request>) => {
    Promise.resolve()
      .then(() => handle(data, (progress) => reply({ progress })))
      .then((value) => reply({ value }))
      .catch((error: unknown) => {
        const isInput = error instanceof InputError;
        reply({
          error: { message: messageOf(error), isInput, key: isInput ? error.key : undefined },
        });
      });
  });
}

/** An address from which workers can run this script. Revoke it once they have ended. */
export function scriptUrl(source: string): string {
  return URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
}

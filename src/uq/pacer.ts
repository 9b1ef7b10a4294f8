/** Keeps a long computation from freezing the page or deafening the process to an abort. */
export interface Pacer {
  /** Whether it is time to `pause`. Asking costs far less than an `await`. */
  due(): boolean;
  /** Lets the event loop run, then throws if the study has been aborted. */
  pause(): Promise<void>;
}

const SLICE_MILLISECONDS = 30;

// Browsers stretch a timer to a second in a hidden tab, but deliver messages at once.
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export function createPacer(signal?: AbortSignal): Pacer {
  let deadline = Date.now() + SLICE_MILLISECONDS;
  return {
    due: () => signal?.aborted === true || Date.now() >= deadline,
    async pause() {
      await nextTask();
      signal?.throwIfAborted();
      deadline = Date.now() + SLICE_MILLISECONDS;
    },
  };
}

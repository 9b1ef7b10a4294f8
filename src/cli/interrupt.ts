const EXIT_STATUS = { SIGINT: 130, SIGTERM: 143 };
/** A parent process passes on the Ctrl-C that the terminal has sent here too. */
const ECHO_MS = 100;

/** The user, or a batch system, asked the command to stop. */
export class Interrupt extends Error {
  readonly exitStatus: number;

  constructor(message: string, exitStatus: number) {
    super(message);
    this.exitStatus = exitStatus;
  }
}

/** A signal that Ctrl-C aborts with an Interrupt. A second Ctrl-C ends the process at once. */
export function interruptSignal(message = "Interrupted."): AbortSignal {
  const controller = new AbortController();
  let first: number | undefined;
  for (const [name, status] of Object.entries(EXIT_STATUS)) {
    process.on(name, () => {
      first ??= performance.now();
      if (performance.now() - first > ECHO_MS) process.exit(status);
      controller.abort(new Interrupt(message, status));
    });
  }
  return controller.signal;
}

/** For servers: waits for Ctrl-C, and then rejects with the Interrupt. */
export function untilInterrupted(): Promise<never> {
  const signal = interruptSignal("Stopped.");
  return new Promise((_, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason as Error));
  });
}

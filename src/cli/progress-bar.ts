import type { Progress } from "../study/options.js";
import { formatSeconds } from "../plot/format.js";
import { printNote } from "./terminal.js";

/** A log gets a line this often, in place of a bar. */
const LOG_INTERVAL_MS = 5000;

export interface ProgressDisplay {
  update: (progress: Progress) => void;
  stop: () => void;
}

function describe({ stage, fraction, secondsLeft }: Progress): string {
  const left = secondsLeft === undefined ? "" : `, ${formatSeconds(Math.max(1, secondsLeft))} left`;
  return `${Math.floor(100 * fraction)}%${left}: ${stage}`;
}

function progressLog(): ProgressDisplay {
  let last = performance.now();
  return {
    update(progress) {
      if (performance.now() - last < LOG_INTERVAL_MS) return;
      last = performance.now();
      printNote(describe(progress));
    },
    stop() {},
  };
}

/** Shows progress on standard error. */
export async function showProgress(): Promise<ProgressDisplay> {
  if (!process.stderr.isTTY) return progressLog();
  const { SingleBar, Presets } = (await import("cli-progress")).default;
  const bar = new SingleBar(
    // With `linewrap` the bar leaves the terminal's modes alone, so a kill cannot strand them.
    {
      format: "{bar} {text}",
      barsize: 24,
      clearOnComplete: true,
      linewrap: true,
      gracefulExit: false,
    },
    Presets.shades_classic,
  );
  bar.start(1, 0, { text: "starting" });
  return {
    update: (progress) => bar.update(progress.fraction, { text: describe(progress) }),
    stop: () => bar.stop(),
  };
}

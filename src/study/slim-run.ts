// What a sweep keeps of each run, so that its memory does not grow with its length.
import type { History, RunResult } from "./result.js";

function countNumbers(value: unknown): number {
  if (value instanceof Float64Array) return value.length;
  if (typeof value !== "object" || value === null) return 1;
  return Object.values(value).reduce<number>((sum, part) => sum + countNumbers(part), 0);
}

/** A history's first and last frames. */
function endsOf<Part>(part: Part): Part {
  if (Array.isArray(part)) return [part[0], part.at(-1)] as Part;
  const entries = Object.entries(part as Record<string, unknown>).map(([name, each]) => [
    name,
    endsOf(each),
  ]);
  return Object.fromEntries(entries) as Part;
}

/** In the order in which they go. Each removes its part, and says whether there was one. */
const CUTS: Record<string, (run: RunResult) => boolean> = {
  phaseSpace: (run) => run.phaseSpace !== undefined && delete run.phaseSpace,
  "history.densityMap": ({ history }) =>
    history.densityMap !== undefined && delete history.densityMap,
  "modes.spectrum": ({ modes }) => modes?.spectrum !== undefined && delete modes.spectrum,
  history(run) {
    const isLong = run.history.times.length > 2;
    run.history = endsOf<History>(run.history);
    return isLong;
  },
  "modes.amplitude"({ modes }) {
    if (modes) Object.assign(modes, { times: [], amplitude: [] });
    return modes !== undefined;
  },
  probes: (run) => run.probes !== undefined && delete run.probes,
};

/** The run with as few parts left out as bring it to `most` numbers, and the names of those parts. */
export function slimRun(whole: RunResult, most: number): { run: RunResult; omitted: string[] } {
  const run = {
    ...whole,
    history: { ...whole.history },
    ...(whole.modes && { modes: { ...whole.modes } }),
  };
  const omitted: string[] = [];
  for (const [name, cut] of Object.entries(CUTS)) {
    if (countNumbers(run) <= most) break;
    if (cut(run)) omitted.push(name);
  }
  return { run, omitted };
}

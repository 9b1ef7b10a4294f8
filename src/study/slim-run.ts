// What a sweep keeps of each run, so that its memory does not grow with its length.
import { average, part } from "../math/vectors.js";
import type { WallIons } from "../run/averages/means.js";
import type { History, RunResult } from "./result.js";

/** An array or a table takes about as much memory as this many numbers, beside its content. */
const OVERHEAD = 25;

function countNumbers(value: unknown): number {
  if (value instanceof Float64Array) return OVERHEAD + value.length;
  if (typeof value !== "object" || value === null) return 1;
  return Object.values(value).reduce<number>((sum, each) => sum + countNumbers(each), OVERHEAD);
}

/** A history's first and last frames. */
function endsOf<Series>(series: Series): Series {
  if (Array.isArray(series)) return [series[0], series.at(-1)] as Series;
  return mapValues(series as Record<string, unknown>, endsOf) as Series;
}

/** With one bin for all angles, which leaves the distribution of energy. */
function withoutAngles<Ions extends WallIons>(ions: Ions): Ions {
  const { energy, angle, flux } = ions.distribution;
  const sums = energy.map((_, i) => part(flux, i, energy.length).reduce((sum, bin) => sum + bin));
  const merged = { energy, angle: Float64Array.of(average(angle)), flux: sums };
  return { ...ions, distribution: merged };
}

function mapValues<Value>(
  table: Record<string, Value>,
  change: (value: Value) => Value,
): Record<string, Value> {
  return Object.fromEntries(Object.entries(table).map(([name, value]) => [name, change(value)]));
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
  "walls.history"(run) {
    if (run.walls)
      run.walls = mapValues(run.walls, (wall) => ({ ...wall, history: endsOf(wall.history) }));
    return run.walls !== undefined;
  },
  "walls.distribution.angle"(run) {
    if (
      !run.walls ||
      Object.values(run.walls).every((wall) => wall.distribution.angle.length === 1)
    )
      return false;
    run.walls = mapValues(run.walls, (wall) => ({
      ...withoutAngles(wall),
      ...(wall.species && { species: mapValues(wall.species, withoutAngles) }),
    }));
    return true;
  },
  "modes.amplitude"({ modes }) {
    if (modes) Object.assign(modes, { times: [], amplitude: [] });
    return modes !== undefined;
  },
  probes: (run) => run.probes !== undefined && delete run.probes,
};

/** The run with as few parts left out as bring those beyond its fields to `most` numbers, and the names of those parts. */
export function slimRun(whole: RunResult, most: number): { run: RunResult; omitted: string[] } {
  const run = {
    ...whole,
    history: { ...whole.history },
    ...(whole.modes && { modes: { ...whole.modes } }),
  };
  const omitted: string[] = [];
  for (const [name, cut] of Object.entries(CUTS)) {
    if (countNumbers([run.phaseSpace, run.history, run.modes, run.probes, run.walls]) <= most)
      break;
    if (cut(run)) omitted.push(name);
  }
  return { run, omitted };
}

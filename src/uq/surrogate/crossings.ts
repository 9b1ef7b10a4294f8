// Jumps of the low-fidelity model. The surrogate jumps exactly where that model does, and the
// high-fidelity model need not: between the two places the error is a whole jump, and a few
// validation runs easily miss it. In the output a jump may hide under smooth variation, so each
// low-fidelity entry is searched alone.
import { missableShare } from "../../math/binomial.js";
import { largest, roundOff, smallest } from "../../math/vectors.js";
import { Histogram } from "../estimators/jumps.js";

const MOST_ENTRIES = 512;
const MOST_CANDIDATES = 2048;
const MOST_JUMPS = 16;
/** Of each side of a jump, in the search for the closest pair. */
const MOST_COMPARED = 256;
/** An event that only the candidates met may be this many times likelier in the true model. */
const RARE_EVENT_FACTOR = 4;

/** Up to `share` of the points on one side of a jump may lie on the other. Lists are coordinates. */
export interface Crossing {
  /** The mean of that side. */
  centre: number[];
  /** Two candidates that differ by little but the jump. */
  from: number[];
  to: number[];
  share: number;
}

function centreOf(points: number[][]): number[] {
  return points[0].map((_, k) => points.reduce((sum, point) => sum + point[k], 0) / points.length);
}

function closestPair(first: number[][], second: number[][]): [number[], number[]] {
  let [pair, least]: [[number[], number[]], number] = [[first[0], second[0]], Infinity];
  const others = second.slice(0, MOST_COMPARED);
  for (const a of first.slice(0, MOST_COMPARED)) {
    for (const b of others) {
      let square = 0;
      for (let k = 0; k < a.length && square < least; k++) square += (a[k] - b[k]) * (a[k] - b[k]);
      if (square < least) [pair, least] = [[a, b], square];
    }
  }
  return pair;
}

/** `outputs` are the low-fidelity model's, and `points` the candidates' coordinates. */
export function findCrossings(
  outputs: { candidates: Float64Array[]; validation: Float64Array[] },
  points: number[][],
  resolution: number,
): Crossing[] {
  const candidates = outputs.candidates.slice(0, MOST_CANDIDATES);
  const missable = missableShare(outputs.validation.length);
  const histogram = new Histogram();
  const values = new Float64Array(candidates.length);
  const where = (holds: (value: number) => boolean): number[][] =>
    points.filter((_, i) => i < values.length && holds(values[i]));

  function acrossValley(): Crossing[] {
    const valley = histogram.widestValley(missable);
    if (!valley) return [];
    const below = where((value) => value <= valley.from + histogram.binWidth);
    const above = where((value) => value >= valley.to - histogram.binWidth);
    if (below.length === 0 || above.length === 0) return [];
    const [low, high] = closestPair(below, above);
    return [
      { centre: centreOf(below), from: low, to: high, share: Math.min(missable, valley.below) },
      { centre: centreOf(above), from: high, to: low, share: Math.min(missable, valley.above) },
    ];
  }

  /** For an entry that is the same in every validation run, to within `slack`. */
  function intoRareEvent(usual: number, slack: number): Crossing[] {
    const rest = where((value) => Math.abs(value - usual) <= slack);
    if (rest.length === 0) return [];
    const { least, greatest } = histogram;
    const extreme = greatest - usual > usual - least ? greatest : least;
    const [to, from] = closestPair([points[values.indexOf(extreme)]], rest);
    const share = Math.min(missable, RARE_EVENT_FACTOR * (1 - rest.length / values.length));
    return [{ centre: centreOf(rest), from, to, share }];
  }

  // Entries that jump together split the candidates alike, and count once.
  const jumps = new Map<number, Crossing[]>();
  const stride = Math.ceil(candidates[0].length / MOST_ENTRIES);
  for (let entry = 0; entry < candidates[0].length && jumps.size < MOST_JUMPS; entry += stride) {
    for (let i = 0; i < values.length; i++) values[i] = candidates[i][entry];
    const range = histogram.fill(values).greatest - histogram.least;
    if (range <= roundOff(values, resolution)) continue;
    const checked = Float64Array.from(outputs.validation, (output) => output[entry]);
    const slack = 1e-9 * range;
    let crossings = acrossValley();
    if (crossings.length === 0 && largest(checked) - smallest(checked) <= slack) {
      crossings = intoRareEvent(checked[0], slack);
    }
    if (crossings.length > 0) jumps.set(Math.abs(crossings[0].centre[0] ?? 0), crossings);
  }
  return [...jumps.values()].flat();
}

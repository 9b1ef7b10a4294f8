// A wall's distribution of ion energies, as an analyser sees it.
import { InputError, rounded } from "../errors.js";
import { normalCdf } from "../math/portable.js";
import { dot } from "../math/vectors.js";
import type { WallIons } from "../run/averages/means.js";
import type { DistributionSettings } from "../scenario/laboratory-types.js";
import { LIMITS } from "../scenario/limits.js";
import type { WallMeasurement } from "../scenario/measurement-types.js";

/** A run has this many bins to the analyser's resolution or step, so that a peak moves smoothly. */
const FINENESS = 6;
/** The analyser's Gaussian response ends this many standard deviations out. */
const REACH = 6;

/** For each value, the energies that the analyser collects. Without a resolution, halfway to its neighbours. */
function windowsOf({ energy, resolution }: WallMeasurement): [from: number, to: number][] {
  if (resolution) return energy.map((at) => [at - REACH * resolution, at + REACH * resolution]);
  const sorted = [...new Set(energy)].sort((a, b) => a - b);
  const places = new Map(sorted.map((at, i) => [at, i]));
  return energy.map((at) => {
    const i = places.get(at) ?? 0;
    const before = i > 0 ? sorted[i - 1] : 2 * at - sorted[1];
    const after = sorted.at(i + 1) ?? 2 * at - before;
    return [Math.max(0, (before + at) / 2), (at + after) / 2];
  });
}

/**
 * Bins fine enough for the measurements. They reach past them, since the last bin takes all faster
 * ions, and as far as the `planned` ones if that many are allowed.
 */
export function binsFor(
  measurements: WallMeasurement[],
  planned: DistributionSettings = {},
): Required<DistributionSettings> {
  let [needed, width] = [0, Infinity];
  for (const measurement of measurements) {
    for (const [from, to] of windowsOf(measurement)) {
      needed = Math.max(needed, to);
      width = Math.min(width, (measurement.resolution ?? to - from) / FINENESS);
    }
  }
  const most = LIMITS.energyCells;
  if (needed > ((most - 2) * width * FINENESS) / 2) {
    throw new InputError(
      `The measured energies reach ${rounded(needed / (width * FINENESS))} times their finest step or ` +
        `resolution, and the limit is ${most / 2 - 1}: give a wider resolution.`,
      "measurements",
    );
  }
  width = Math.max(width, needed / (most - 2));
  const top = Math.max(needed + 1.5 * width, planned.energyRange?.[1] ?? 0);
  const energyCells = Math.min(most, Math.ceil(top / width));
  return { energyCells, angleCells: 1, energyRange: [0, energyCells * width] };
}

/** From a distribution in the bins of `binsFor` to the flux per unit energy at each measured energy. */
export function analyser(
  measurement: WallMeasurement,
  { energyCells = 1, energyRange = [0, 1] }: DistributionSettings = {},
): (distribution: WallIons["distribution"]) => number[] {
  const { energy, resolution } = measurement;
  const width = energyRange[1] / energyCells;
  const responses = windowsOf(measurement).map(([from, to], i) => {
    const shareBelow = (edge: number): number =>
      resolution
        ? normalCdf((edge - energy[i]) / resolution)
        : Math.max(0, Math.min(1, (edge - from) / (to - from)));
    const first = Math.max(0, Math.floor(from / width));
    const weights = new Float64Array(Math.ceil(to / width) - first).map(
      (_, k) => (shareBelow((first + k + 1) * width) - shareBelow((first + k) * width)) / width,
    );
    return { first, weights };
  });
  return ({ flux }) => responses.map(({ first, weights }) => dot(weights, flux.subarray(first)));
}

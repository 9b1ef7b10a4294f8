// What can be said against a run's averages.
import { rounded, type Warning } from "../../errors.js";
import { average } from "../../math/vectors.js";
import type { Averages } from "./averages.js";
import { driftOf } from "./batch-means.js";
import { wallValues } from "./means.js";

/** With fewer periods of a drive in the window, batches are parts of a period. */
export const FEWEST_PERIODS = 3;
const MOST_DRIFT = 0.01;
const MOST_BEYOND = 0.005;
/** An end with less of the ions than this has too few to judge by. */
const MINOR = 0.01;

export function averageWarnings(averages: Averages, part: Float64Array): Warning[] {
  const views = averages.views(part);
  const [from, count, periods] = views.window;
  const batches = views.batches.slice(0, count).map((values) => averages.batch(values));
  const walls = averages.outlets.map((_, i) => batches.map((batch) => wallValues(batch, i)));
  const fluxes = walls.map((values) => average(values.map(({ ionFlux }) => ionFlux)));
  const ions = fluxes.map((flux) => flux * (averages.scenario.endTime - from));
  const warnings: Warning[] = [];

  const cropped = views.outlets.findIndex(({ beyond }, i) => beyond[0] > MOST_BEYOND * ions[i]);
  if (cropped >= 0) {
    const message =
      `${rounded((100 * views.outlets[cropped].beyond[0]) / ions[cropped], 2)}% of the ions at ${averages.outlets[cropped].side} ` +
      "lie outside the distribution's energies, and count in its first or last bin. Widen output.distribution.energyRange.";
    warnings.push({ code: "distribution-range", message });
  }
  if (averages.scenario.output.average?.steady === false) return warnings;
  if (periods >= 0 && periods < FEWEST_PERIODS) {
    const message =
      `The window of the averages holds only ${periods} of the drive's periods, so the standard errors include ` +
      `the oscillation. Make it ${FEWEST_PERIODS} or more, by endTime or output.average.from.`;
    return [...warnings, { code: "short-average", message }];
  }

  const series: [string, number[]][] = averages.outlets.flatMap(
    ({ side }, i): [string, number[]][] =>
      fluxes[i] > MINOR * Math.max(...fluxes)
        ? [
            [`the ion flux at ${side}`, walls[i].map(({ ionFlux }) => ionFlux)],
            [`the ions' energy at ${side}`, walls[i].map(({ meanEnergy }) => meanEnergy)],
          ]
        : [],
  );
  averages.species.forEach(({ name }, i) => {
    const numbers = batches.map(
      ({ species, duration }) => average(species[i].density) / duration[0],
    );
    series.push([
      averages.scenario.species ? `the number of ions of ${name}` : "the number of ions",
      numbers,
    ]);
  });
  const drifts = series.map(([what, values]) => ({ what, drift: driftOf(values) }));
  const { what, drift } = drifts.reduce((a, b) => (Math.abs(b.drift) > Math.abs(a.drift) ? b : a));
  if (Math.abs(drift) <= MOST_DRIFT) return warnings;
  const message =
    `The averages are not steady: ${what} ${drift > 0 ? "rises" : "falls"} by ` +
    `${rounded(100 * Math.abs(drift), 2)}% of its mean. Use a later endTime, or for a transient set output.average.steady = false.`;
  return [...warnings, { code: "not-steady", message }];
}

import type { RunResult } from "../study/result.js";
import { formatNumber } from "./format.js";
import { rateMeasure } from "./quantity-measure.js";
import { withError } from "./reading-table.js";

/** A header, and a row for each fitted mode. */
export function fitRows({ modes, scales }: RunResult): string[][] {
  const fits = modes?.fits ?? [];
  const { factor, unit } = rateMeasure("", scales);
  const named = (name: string): string => (scales ? `${name} (${unit})` : name);
  const theory = fits.some((fit) => fit.theory) ? "theory" : "";
  const root = (value: number | undefined): string =>
    value === undefined ? "" : formatNumber(factor * value, 5);
  const rows = fits.map((fit) => [
    String(fit.mode),
    withError(factor * fit.frequency, factor * fit.frequencyError),
    root(fit.theory?.frequency),
    withError(factor * fit.growthRate, factor * fit.growthRateError),
    root(fit.theory?.growthRate),
    fit.doubt ? "poor" : "good",
  ]);
  return [["mode", named("frequency"), theory, named("growth rate"), theory, "fit"], ...rows];
}

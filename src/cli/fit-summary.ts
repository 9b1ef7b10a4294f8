import { readPosterior } from "../plot/fit-readings.js";
import { withPlainNumbers } from "../plot/format.js";
import type { FitResult } from "../study/fit.js";
import { fittedTable, wrap } from "./wrap.js";
import { heading, timeSpent } from "./summary-parts.js";

export function fitSummary(fit: FitResult): string[] {
  const { verdict, modelRuns, effectiveSamples, cost } = fit;
  const rows = readPosterior(fit).map(({ name, mean, std, interval, remark }) => [
    name,
    ...[mean, std, interval].map(withPlainNumbers),
    remark,
  ]);
  return [
    ...heading(fit),
    ...fittedTable([["", "mean", "spread", "95% interval", ""], ...rows]),
    ...wrap(`Verdict: ${verdict.level}. ${verdict.message}`),
    ...wrap(
      `${timeSpent(cost)}; ${modelRuns.highFidelity} points at high fidelity, and ` +
        `${effectiveSamples} effective samples.`,
    ),
  ];
}

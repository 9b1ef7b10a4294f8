import { formatSeconds } from "../plot/format.js";
import { describeCaveats, describeVerdict } from "../reproduce/rules.js";
import { paperClaims, tally } from "../reproduce/tables.js";
import type { Reproduction } from "../reproduce/types.js";
import { wrap } from "./wrap.js";

const INDENT = " ".repeat("Figure 10  ".length);

export function reproductionSummary(reproduction: Reproduction): string[] {
  const claims = paperClaims(reproduction).flatMap((claim) =>
    wrap(
      `${describeVerdict(claim)}: ${claim.statement} ${describeCaveats(claim)}`,
      claim.label.padEnd(INDENT.length),
      INDENT,
    ),
  );
  const time = formatSeconds(reproduction.cost.seconds);
  return [...claims, ...wrap(`${tally(reproduction)} It took ${time}.`, "", "")];
}

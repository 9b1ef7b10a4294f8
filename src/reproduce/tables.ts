import type { Cell, CsvTable } from "../io/csv.js";
import { epsilonList } from "./outcomes.js";
import type { Claim, Exhibit, Reproduction } from "./types.js";

/** The paper's own claims, without those carried over to cases that it does not show. */
export function paperClaims({ experiments }: Reproduction): (Claim & { label: string })[] {
  return experiments
    .flatMap(({ exhibits }) => exhibits)
    .flatMap(({ label, claims }) => (label ? claims.map((claim) => ({ ...claim, label })) : []));
}

/** How many of the paper's claims hold, in a few sentences. */
export function tally(reproduction: Reproduction): string {
  const verdicts = paperClaims(reproduction).map(({ verdict }) => verdict);
  const count = (wanted: Claim["verdict"]): number =>
    verdicts.filter((verdict) => verdict === wanted).length;
  const untested = count("not tested") > 0 ? ` Not tested: ${count("not tested")}.` : "";
  const leftOut = reproduction.experiments.flatMap(({ epsilonsLeftOut }) => epsilonsLeftOut);
  const partial =
    leftOut.length > 0
      ? ` The verdicts are only about the values of ε that were run: the paper also has ${epsilonList(leftOut.sort((a, b) => b - a))}.`
      : "";
  return `Claims that hold: ${count("holds")}. Claims that do not: ${count("does not hold")}.${untested}${partial}`;
}

function claimRows({ claims }: Exhibit): Cell[][] {
  return claims.flatMap(({ statement, rule, verdict, checks, omitted }) => [
    ...checks.map(({ subject, printed, measured, holds }) => [
      statement,
      subject,
      printed,
      measured,
      String(holds),
      verdict,
      rule,
    ]),
    ...omitted.map(({ subject, reason }) => [
      statement,
      `${subject}: ${reason}`,
      undefined,
      undefined,
      "not measured",
      verdict,
      rule,
    ]),
  ]);
}

function curveRows({ charts }: Exhibit): Cell[][] {
  return charts.flatMap(({ title, lines }) =>
    lines.flatMap(({ label, x, y }) => Array.from(y, (value, i) => [title, label, x[i], value])),
  );
}

/** Every measurement and every plotted point, by file name. */
export function reproductionTables({ experiments }: Reproduction): Record<string, CsvTable> {
  const tableOf = (header: string[], rowsOf: (exhibit: Exhibit) => Cell[][]): CsvTable => ({
    header: ["experiment", "figure", ...header],
    rows: experiments.flatMap(({ name, exhibits }) =>
      exhibits.flatMap((exhibit) =>
        rowsOf(exhibit).map((row) => [name, exhibit.label ?? exhibit.title, ...row]),
      ),
    ),
  });
  return {
    "claims.csv": tableOf(
      ["claim", "case", "printed", "measured", "holds", "verdict", "rule"],
      claimRows,
    ),
    "curves.csv": tableOf(["chart", "curve", "x", "y"], curveRows),
  };
}

import { digitsToTellApart, formatCount, formatNumber, formatSeconds } from "../plot/format.js";
import { type Content, type Html, html } from "../plot/html.js";
import { facts, figureGrid, folded, notice, paragraph, section, table } from "../plot/layout.js";
import { lineChart } from "../plot/line-chart.js";
import { particlesLaidOut } from "../plot/readings.js";
import { pageOf, type Report } from "../plot/report.js";
import { decodeText } from "../scenario/table/decode.js";
import { FORMAT_VERSION } from "../study/result.js";
import { describeCaveats, describeVerdict } from "./rules.js";
import { paperClaims, tally } from "./tables.js";
import type { Claim, Exhibit, ExperimentResult, Reproduction, ClaimVerdict } from "./types.js";

const LEVELS = { holds: "good", "not tested": "fair", "does not hold": "poor" } as const;

/** A table of cases needs more room than a chart. */
const WIDE_COLUMNS = "grid-template-columns: repeat(auto-fill, minmax(min(100%, 540px), 1fr))";

const CITATION = `Guangwei Liu, Liu Liu and Yanli Wang, “A bi-fidelity method for the uncertain
  Vlasov-Poisson system near quasineutrality in an asymptotic-preserving particle-in-cell
  framework”, arXiv:2412.05663.`;

function coloured(verdict: ClaimVerdict, text: string): Html {
  return html`<strong class="${LEVELS[verdict]}" style="color: var(--level)">${text}</strong>`;
}

function anchorOf(label: string): string {
  return label.toLowerCase().replace(" ", "-");
}

function checksTable({ checks, omitted }: Claim): Content {
  if (checks.length === 0) {
    return omitted.length === 0 && paragraph("It needs values of ε that were left out.");
  }
  const hasPrinted = checks.some(({ printed }) => printed !== undefined);
  const rows = checks.map(({ subject, printed, measured, holds }) => [
    subject,
    ...(printed === undefined ? [] : [formatNumber(printed, 5)]),
    // Many are ratios, which a rule compares with 1.
    formatNumber(measured, digitsToTellApart([measured, 1], 3)),
    holds ? coloured("holds", "yes") : coloured("does not hold", "no"),
  ]);
  return table(["Case", ...(hasPrinted ? ["Paper"] : []), "Measured", "Holds"], rows);
}

function claimBlock(claim: Claim, source: string): Html {
  const text = html`${source}: ${claim.statement}<br /><small>Rule: ${claim.rule}</small>`;
  const heading = `This ${claim.verdict === "not tested" ? "is " : ""}${describeVerdict(claim)}.`;
  return html`<div style="min-width: 0">
    ${notice(LEVELS[claim.verdict], heading, html`<br />${text}`)}${checksTable(claim)}
    ${describeCaveats(claim) !== "" && paragraph(describeCaveats(claim))}
  </div>`;
}

function exhibitBlock({ label, title, charts, claims }: Exhibit): Html {
  const source = label ? "The paper" : "By extension";
  const blocks = claims.map((claim) => claimBlock(claim, source));
  const body = [
    charts.length > 0 && figureGrid(charts.map(lineChart)),
    html`<div class="figures" style="${WIDE_COLUMNS}">${blocks}</div>`,
  ];
  if (!label) return folded(`Not in the paper. ${title}`, body);
  return html`<h3 id="${anchorOf(label)}">${label}. ${title}</h3>
    ${body}`;
}

function solverLine({ scenarios }: ExperimentResult): string {
  const [{ solver }] = scenarios;
  if (solver.particles === undefined) {
    return `Solved by ${solver.method} on ${solver.velocityCells} velocities, with smoothing ${solver.smoothing}.`;
  }
  const runs = solver.repetitions === 1 ? "one run" : `${solver.repetitions} repetitions`;
  const counts = scenarios.map(particlesLaidOut);
  const ends = new Set([Math.min(...counts), Math.max(...counts)]);
  return `Solved by ${solver.method} with ${[...ends].map(formatCount).join(" to ")} particles, the
    ${solver.shape} shape, ${solver.loading} loading, smoothing ${solver.smoothing} and ${runs}.`;
}

function experimentSection(experiment: ExperimentResult): Html {
  const { title, description, exhibits, warnings } = experiment;
  const notices = warnings.map(({ message }) => notice("fair", "Warning.", message));
  return section(
    `${title} (section ${experiment.section})`,
    paragraph(description, " ", solverLine(experiment)),
    exhibits.map(exhibitBlock),
    warnings.length > 0 && folded(`Warnings from the solvers (${warnings.length})`, notices),
  );
}

function verdictsSection(reproduction: Reproduction): Html {
  const items = paperClaims(reproduction).map(
    (claim) =>
      html`<li>
        <a href="#${anchorOf(claim.label)}">${claim.label}</a>: ${claim.statement}
        ${coloured(claim.verdict, describeVerdict(claim))}
        ${describeCaveats(claim) !== "" && html`<br /><small>${describeCaveats(claim)}</small>`}
      </li>`,
  );
  const method = `A claim holds when its rule accepts every case. The rules, stated beside each
    figure, are ionwave's reading of the paper's words. A verdict is about this implementation and
    these settings.`;
  return section(
    "Verdicts",
    paragraph(tally(reproduction), " ", method),
    html`<ul>
      ${items}
    </ul>`,
  );
}

function overview({ recipe, cost }: Reproduction): Html {
  const entries: [string, Content][] = [
    ["Scheme", recipe.method],
    ["Particles", recipe.full ? "the paper's shape, number and repetitions" : "a low-noise start"],
    [
      "Runs",
      `${formatCount(cost.runs)}, of which ${formatCount(cost.reusedRuns)} shared or stored`,
    ],
    ["Elapsed", formatSeconds(cost.seconds)],
  ];
  if (recipe.overrides.length > 0) entries.push(["Changed", recipe.overrides.join(", ")]);
  return facts(entries);
}

function reportOf(reproduction: Reproduction): Report {
  const head = (): Content => [
    paragraph(CITATION),
    overview(reproduction),
    verdictsSection(reproduction),
  ];
  return {
    title: "The paper's experiments, recomputed",
    subtitle: "reproduction",
    parts: [head, ...reproduction.experiments.map((each) => () => experimentSection(each))],
  };
}

/** One self-contained page: the verdicts, and then each figure with its claims. */
export function renderReproduction(reproduction: Reproduction): string {
  return pageOf(reportOf(reproduction));
}

/** The report of a result.json, if that is one of a reproduction. */
export function storedReproduction(json: Uint8Array): Report | undefined {
  try {
    const stored = JSON.parse(decodeText(json)) as Reproduction;
    const isKnown = stored.kind === "reproduction" && stored.formatVersion === FORMAT_VERSION;
    return isKnown ? reportOf(stored) : undefined;
  } catch {
    return undefined;
  }
}

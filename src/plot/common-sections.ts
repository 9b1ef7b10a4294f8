import { stringify } from "smol-toml";
import { perAxis } from "../grid/grid.js";
import type { Scenario } from "../scenario/types.js";
import type { FitResult } from "../study/fit.js";
import type { ResultBase, RunResult } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import { formatCount, formatNumber, formatPercent, formatSeconds } from "./format.js";
import type { Content, Html } from "./html.js";
import { codeBlock, facts, folded, notice, paragraph, section, table } from "./layout.js";
import { formatValue, titleOf, UNIT_KINDS } from "./measures.js";
import { describeParticles, shownWarnings, surroundingsOf, type Warned } from "./readings.js";

const MOST_WARNINGS = 20;
const MOST_PROFILE_POINTS = 200;
const LONGEST_SCENARIO = 50_000;

/** What was solved, in one row. */
export function overview(result: RunResult | StudyResult | FitResult): Html {
  const { scenario, scales } = result;
  const { solver } = scenario;
  const epsilon = scales ? scales.debyeLength / scales.length : scenario.epsilon;
  const debye = typeof epsilon === "number" ? formatNumber(epsilon) : epsilon;
  const box = perAxis(scenario.domain.length).map((side) => formatValue(side, "length", scales));
  const entries: [string, Content][] = [
    scales
      ? ["Debye length", `${formatValue(Number(epsilon), "length", scales)} (ε = ${debye})`]
      : ["Debye length ε", debye],
    ["Method", solver.method],
    ["Box", box.join(" × ")],
    ["Cells", perAxis(scenario.domain.cells).map(formatCount).join(" × ")],
    ["End time", formatValue(scenario.endTime, "time", scales)],
  ];
  entries.push(...surroundingsOf(result));
  if (solver.timeStep) entries.push(["Time step", formatValue(solver.timeStep, "time", scales)]);
  const particles = describeParticles(result);
  if (particles) entries.push(["Particles", particles]);
  if (solver.repetitions > 1) entries.push(["Repetitions", formatCount(solver.repetitions)]);
  return facts(entries);
}

export function warningNotices(result: Warned): Content {
  const warnings = shownWarnings(result);
  const hidden = warnings.length - MOST_WARNINGS;
  return [
    warnings.slice(0, MOST_WARNINGS).map(({ message }) => notice("fair", "Warning.", message)),
    hidden > 0 && paragraph(`The result lists ${hidden} more warnings.`),
  ];
}

function truncationSection({ randomFields }: ResultBase): Content {
  const rows = Object.entries(randomFields).map(([name, { terms, varianceCaptured }]) => [
    name,
    formatCount(terms),
    formatPercent(varianceCaptured),
  ]);
  if (rows.length === 0) return undefined;
  return section("Random fields", table(["Field", "Terms kept", "Variance captured"], rows));
}

function unitsSection({ scales }: ResultBase): Html {
  if (!scales) {
    const text = `Lengths are in the scenario's unit L, densities in its unit n₀, and speeds in the
      cold-ion sound speed cₛ = √(Tₑ/mᵢ). ε is the electron Debye length over L.`;
    return section("Units", paragraph(text));
  }
  return section(
    "Units",
    paragraph(
      "Figures are in SI units. The scenario, the result and whatever is called dimensionless count in these:",
    ),
    facts([
      ...UNIT_KINDS.map((kind): [string, string] => [titleOf(kind), formatValue(1, kind, scales)]),
      ["Debye length", formatValue(scales.debyeLength / scales.length, "length", scales)],
    ]),
  );
}

function costSection({ cost }: ResultBase): Html {
  const entries: [string, Content][] = [
    ["Elapsed", formatSeconds(cost.seconds)],
    ["In the solvers", formatSeconds(cost.computeSeconds)],
    ["Threads", cost.threads],
    ["Runs", formatCount(cost.runs)],
  ];
  if (cost.reusedRuns > 0) entries.push(["Reused runs", formatCount(cost.reusedRuns)]);
  if (cost.particleSteps > 0) entries.push(["Particle-steps", formatCount(cost.particleSteps)]);
  return section("Cost", facts(entries));
}

function scenarioText(scenario: Scenario): string {
  const short = Object.entries(scenario.profiles).filter(
    ([, profile]) => profile.x.length <= MOST_PROFILE_POINTS,
  );
  const text = stringify({ ...scenario, profiles: Object.fromEntries(short) });
  const isWhole =
    short.length === Object.keys(scenario.profiles).length && text.length <= LONGEST_SCENARIO;
  if (isWhole) return text;
  return `# Shortened: the result holds the whole scenario.\n${text.slice(0, LONGEST_SCENARIO)}`;
}

/** The sections with which every report ends. */
export function closingSections(result: ResultBase): Content {
  const scenario = codeBlock(scenarioText(result.scenario));
  return [
    truncationSection(result),
    unitsSection(result),
    costSection(result),
    section(
      "Scenario",
      folded(`${result.scales ? "Dimensionless, with" : "With"} all defaults filled in`, scenario),
    ),
  ];
}

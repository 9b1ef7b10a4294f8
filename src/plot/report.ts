import { InputError } from "../errors.js";
import type { AnyResult } from "../study/result-json.js";
import type { RunResult } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import { settles } from "../study/window-outputs.js";
import { COMPARISON_PARTS, SWEEP_PARTS } from "./collection-report.js";
import { closingSections, overview, warningNotices } from "./common-sections.js";
import { FIT_PARTS } from "./fit-report.js";
import { type Content, type Figure, figuresIn } from "./html.js";
import { paragraph } from "./layout.js";
import { reportPage } from "./page.js";
import { formatPoint } from "./readings.js";
import { averageSection, speciesSection } from "./run-averages.js";
import { convergenceSection } from "./run-convergence.js";
import { diagnosticsSection } from "./run-diagnostics.js";
import { evolutionSection, fieldsSection } from "./run-fields.js";
import { isAboutWaves, modesSection } from "./run-modes.js";
import { probesSection } from "./run-probes.js";
import { runQuantitiesSection } from "./run-quantities.js";
import { wallSections } from "./run-walls.js";
import { meanSection, quantileSection } from "./study-fields.js";
import {
  quantitySection,
  sensitivitySection,
  studyOverview,
  verdictNotice,
} from "./study-statistics.js";
import { validationSections } from "./study-validation.js";
import { studyAverageSection, studyWallSections } from "./study-walls.js";

function runHead(run: RunResult): Content {
  const point = formatPoint(run.parameters, run.scenario);
  return [overview(run), point !== "" && paragraph(`With ${point}.`), warningNotices(run)];
}

function studyHead(study: StudyResult): Content {
  return [verdictNotice(study), warningNotices(study), overview(study), studyOverview(study)];
}

/** The parts of each report, in order. The browser page draws them one at a time. */
export const RUN_PARTS: ((run: RunResult) => Content)[] = [
  runHead,
  runQuantitiesSection,
  convergenceSection,
  wallSections,
  averageSection,
  (run) => isAboutWaves(run) && modesSection(run),
  fieldsSection,
  speciesSection,
  evolutionSection,
  probesSection,
  (run) => !isAboutWaves(run) && modesSection(run),
  diagnosticsSection,
  closingSections,
];
export const STUDY_PARTS: ((study: StudyResult) => Content)[] = [
  studyHead,
  studyWallSections,
  studyAverageSection,
  (study) => !settles(study.scenario) && meanSection(study),
  quantitySection,
  sensitivitySection,
  (study) => settles(study.scenario) && meanSection(study),
  quantileSection,
  validationSections,
  closingSections,
];

export interface Report {
  title: string;
  subtitle: string;
  /** Each draws its part when it is called. */
  parts: (() => Content)[];
}

function report<Kind extends AnyResult>(
  result: Kind,
  untitled: string,
  parts: ((result: Kind) => Content)[],
): Report {
  const title = ("scenario" in result && result.scenario.title) || untitled;
  return { title, subtitle: result.kind, parts: parts.map((part) => () => part(result)) };
}

/** What report.html, `ionwave plot` and the browser page show of each kind of result. */
export function reportOf(result: AnyResult): Report {
  if (result?.kind === "run") return report(result, "Simulation", RUN_PARTS);
  if (result?.kind === "study") return report(result, "Study", STUDY_PARTS);
  if (result?.kind === "fit") return report(result, "Fit", FIT_PARTS);
  if (result?.kind === "sweep") return report(result, "Sweep", SWEEP_PARTS);
  if (result?.kind === "comparison") return report(result, "Comparison", COMPARISON_PARTS);
  throw new InputError("renderReport takes the awaited result of simulate or quantify.");
}

export function figuresOf({ parts }: Report): Figure[] {
  return figuresIn(parts.map((part) => part()));
}

export function pageOf({ title, subtitle, parts }: Report): string {
  return reportPage(
    title,
    subtitle,
    parts.map((part) => part()),
  );
}

/**
 * The report of a run, a study or a sweep, as one HTML page that loads nothing.
 *
 * @example
 * await writeFile("report.html", renderReport(await simulate(scenario)));
 */
export function renderReport(result: AnyResult): string {
  return pageOf(reportOf(result));
}

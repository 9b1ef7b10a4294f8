import { InputError } from "../errors.js";
import type { RunResult } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import { closingSections, overview, warningNotices } from "./common-sections.js";
import type { Content } from "./html.js";
import { paragraph } from "./layout.js";
import { reportPage } from "./page.js";
import { formatPoint } from "./readings.js";
import { convergenceSection } from "./run-convergence.js";
import { diagnosticsSection } from "./run-diagnostics.js";
import { evolutionSection, fieldsSection } from "./run-fields.js";
import { meanSection, quantileSection } from "./study-fields.js";
import {
  quantitySection,
  sensitivitySection,
  studyOverview,
  verdictNotice,
} from "./study-statistics.js";
import { validationSections } from "./study-validation.js";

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
  convergenceSection,
  fieldsSection,
  evolutionSection,
  diagnosticsSection,
  closingSections,
];
export const STUDY_PARTS: ((study: StudyResult) => Content)[] = [
  studyHead,
  meanSection,
  quantitySection,
  sensitivitySection,
  quantileSection,
  validationSections,
  closingSections,
];

/**
 * The report of a run or a study, as one HTML page that runs no script and loads nothing.
 *
 * @example
 * await writeFile("report.html", renderReport(await simulate(scenario)));
 */
export function renderReport(result: RunResult | StudyResult): string {
  if (result?.kind === "run") {
    const parts = RUN_PARTS.map((part) => part(result));
    return reportPage(result.scenario.title || "Simulation", "run", parts);
  }
  if (result?.kind !== "study") {
    throw new InputError("renderReport takes the awaited result of simulate or quantify.");
  }
  const parts = STUDY_PARTS.map((part) => part(result));
  return reportPage(result.scenario.title || "Study", "study", parts);
}

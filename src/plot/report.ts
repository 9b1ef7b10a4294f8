import { InputError } from "../errors.js";
import type { RunResult } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import { closingSections, formatPoint, overview, warningNotices } from "./common-sections.js";
import type { Content } from "./html.js";
import { paragraph } from "./layout.js";
import { reportPage } from "./page.js";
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

export function runContent(run: RunResult): Content {
  const point = formatPoint(run.parameters);
  return [
    overview(run),
    point !== "" && paragraph(`With ${point}.`),
    warningNotices(run),
    fieldsSection(run),
    evolutionSection(run),
    diagnosticsSection(run),
    closingSections(run),
  ];
}

/** What a study found, without the verdict and the overview that go above it. */
export function studyFindings(study: StudyResult): Content {
  return [
    meanSection(study),
    quantitySection(study),
    sensitivitySection(study),
    quantileSection(study),
    validationSections(study),
    closingSections(study),
  ];
}

/**
 * The report of a run or a study, as one HTML page that runs no script and loads nothing.
 *
 * @example
 * await writeFile("report.html", renderReport(await simulate(scenario)));
 */
export function renderReport(result: RunResult | StudyResult): string {
  if (result?.kind === "run") {
    return reportPage(result.scenario.title || "Simulation", "run", runContent(result));
  }
  if (result?.kind !== "study") {
    throw new InputError("renderReport takes the awaited result of simulate or quantify.");
  }
  const head = [verdictNotice(result), warningNotices(result), overview(result)];
  const title = result.scenario.title || "Study";
  return reportPage(title, "study", head, studyOverview(result), studyFindings(result));
}

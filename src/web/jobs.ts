import { type Content, markupOf } from "../plot/html.js";
import { RUN_PARTS, STUDY_PARTS } from "../plot/report.js";
import { meanSection } from "../plot/study-fields.js";
import type { RunResult } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import { fill } from "./dom.js";
import type { Engine } from "./engine.js";
import { surrogateExplorer } from "./explorer.js";
import type { JobKind } from "./job-panel.js";

/** Draws a report part by part, letting the page answer its visitor in between. */
async function drawParts<Result>(
  output: HTMLElement,
  result: Result,
  parts: ((result: Result) => Content)[],
  engine: Engine,
  after: (part: (result: Result) => Content) => void = () => {},
): Promise<void> {
  fill(output);
  for (const part of parts) {
    if (engine.stopped) return;
    output.insertAdjacentHTML("beforeend", markupOf(part(result)));
    after(part);
    await new Promise((resolve) => setTimeout(resolve));
  }
}

export const RUN: JobKind<RunResult> = {
  id: "run",
  invitation:
    "A run gives the fields at the output times, phase space and the conserved quantities.",
  compute: (engine, scenario, report) => engine.call("run", scenario, report),
  display: (output, run, engine) => drawParts(output, run, RUN_PARTS, engine),
};

export const STUDY: JobKind<StudyResult> = {
  id: "study",
  invitation:
    "A study gives the mean and spread of the fields over the parameters under [uncertain], " +
    "and says how far to trust them.",
  compute: (engine, scenario, report) => engine.call("study", scenario, report),
  display: (output, study, engine) =>
    drawParts(output, study, STUDY_PARTS, engine, (part) => {
      if (part === meanSection && study.surrogate) output.append(surrogateExplorer(study, engine));
    }),
};

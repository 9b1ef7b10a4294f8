import { reportOf } from "../plot/report.js";
import type { FitResult } from "../study/fit.js";
import type { RunResult } from "../study/result.js";
import type { StudyResult } from "../study/study-result.js";
import { drawParts } from "./dom.js";
import { surrogateExplorer } from "./explorer.js";
import type { JobKind } from "./job-panel.js";

export const RUN: JobKind<RunResult> = {
  id: "run",
  invitation:
    "A run gives the fields at the output times, phase space and the conserved quantities.",
  compute: (engine, scenario, report) => engine.call("run", scenario, report),
  display: (output, run, engine) => drawParts(output, reportOf(run).parts, () => engine.stopped),
};

export const STUDY: JobKind<StudyResult> = {
  id: "study",
  invitation:
    "A study gives the mean and spread of the fields over the parameters under [uncertain], " +
    "and says how far to trust them.",
  compute: (engine, scenario, report) => engine.call("study", scenario, report),
  display: (output, study, engine) =>
    drawParts(
      output,
      reportOf(study).parts,
      () => engine.stopped,
      () => {
        // The sliders follow the first part that has figures.
        const isDue = output.querySelector("figure") && !output.querySelector(".sliders");
        if (isDue && study.surrogate) output.append(surrogateExplorer(study, engine));
      },
    ),
};

export const FIT: JobKind<FitResult> = {
  id: "fit",
  invitation:
    "A fit infers the parameters under [uncertain] from the values under [[measurements]], " +
    "and says whether the model explains them.",
  compute: (engine, scenario, report) => engine.call("fit", scenario, report),
  display: (output, fit, engine) => drawParts(output, reportOf(fit).parts, () => engine.stopped),
};

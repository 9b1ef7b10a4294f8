import type { RunResult } from "../../index.js";
import { measureOf } from "../../plot/measures.js";
import { errorChart } from "../charts.js";
import { mean } from "../norms.js";
import { epsilonLabel, ratiosOverEpsilon, runsOf } from "../outcomes.js";
import { FALLS_WITH_EPSILON, judge, SATURATES } from "../rules.js";
import type { Exhibit, Experiment, Outcome } from "../types.js";
import { longRun, outputIndex } from "./long-run.js";

function meanBetween({ chargeSeparation }: RunResult, from: number, to: number): number {
  return mean(chargeSeparation.slice(outputIndex(from), outputIndex(to) + 1));
}

function exhibits(outcomes: Outcome[]): Exhibit[] {
  const runs = runsOf(outcomes);
  const lines = runs.map((run) => ({
    label: epsilonLabel(run),
    x: run.times,
    y: run.chargeSeparation,
  }));
  const charts = [errorChart("Charge separation", measureOf("time"), "‖n − e^φ‖", lines)];
  const ratios = [0, 10].flatMap((from) =>
    ratiosOverEpsilon(`mean from t = ${from}`, runs, (run) => meanBetween(run, from, 15)),
  );
  const lateChanges = runs.map((run) => ({
    subject: `${epsilonLabel(run)}, t = 12.5–15 over 10–12.5`,
    measured: meanBetween(run, 12.5, 15) / meanBetween(run, 10, 12.5),
  }));
  const claims = [
    judge("‖n − e^φ‖ falls with ε, also at late times.", FALLS_WITH_EPSILON, ratios),
    judge("‖n − e^φ‖ saturates at late times.", SATURATES, lateChanges),
  ];
  return [{ label: "Figure 6", title: "‖n − e^φ‖ over time", charts, claims }];
}

export const NEUTRALITY: Experiment = {
  name: "neutrality",
  section: "5.2",
  title: "Ions against electrons",
  description: "The smooth wave on 100 cells with Δt = h/2. Repetitions average the norm.",
  epsilons: [1, 0.01, 1e-4],
  scenarios: (epsilons, recipe) => epsilons.map((epsilon) => longRun(epsilon, recipe)),
  exhibits,
};

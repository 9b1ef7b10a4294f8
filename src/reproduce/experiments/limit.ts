import type { RunResult } from "../../index.js";
import { measureOf, titleOf } from "../../plot/measures.js";
import { errorChart } from "../charts.js";
import { mean, relativeDistance } from "../norms.js";
import {
  energyGrowth,
  epsilonLabel,
  epsilonOf,
  ratiosOverEpsilon,
  runsOf,
  WAVE_FIELDS,
} from "../outcomes.js";
import { FALLS_WITH_EPSILON, judge, NEAR_PRINTED, STABLE } from "../rules.js";
import type { Exhibit, Experiment } from "../types.js";
import { longRun, outputIndex } from "./long-run.js";

const TABLE_TIME = 5;

/** The paper's Table 1, by ε. */
const PRINTED: Record<number, Record<string, number>> = {
  0.1: { density: 0.0547, velocity: 1.2688, potential: 1.1648 },
  0.01: { density: 0.0147, velocity: 0.4886, potential: 0.2755 },
  0.0001: { density: 0.0025, velocity: 0.0209, potential: 0.0407 },
};

/** By time. */
function distances(run: RunResult, limit: RunResult, field: string): number[] {
  return run.fields[field].map((row, time) => relativeDistance(row, limit.fields[field][time]));
}

function overTime(limit: RunResult, runs: RunResult[]): Exhibit {
  const charts = WAVE_FIELDS.map((field) => {
    const lines = runs.map((run) => ({
      label: epsilonLabel(run),
      x: run.times,
      y: distances(run, limit, field),
    }));
    return errorChart(titleOf(field), measureOf("time"), "relative error", lines);
  });
  const ratios = WAVE_FIELDS.flatMap((field) =>
    ratiosOverEpsilon(`${field}, mean over time`, runs, (run) =>
      mean(distances(run, limit, field)),
    ),
  );
  const growths = [...runs, limit].map((run) => ({
    subject: epsilonLabel(run),
    measured: energyGrowth(run.conserved.energy),
  }));
  const claims = [
    judge("The smaller ε is, the nearer the solution is to the limit.", FALLS_WITH_EPSILON, ratios),
    judge("The scheme is stable over long times.", STABLE, growths),
  ];
  return { label: "Figure 5", title: "Distance from the limit over time", charts, claims };
}

function table(limit: RunResult, runs: RunResult[]): Exhibit {
  const entry = (run: RunResult, field: string): number =>
    distances(run, limit, field)[outputIndex(TABLE_TIME)];
  const entries = runs.flatMap((run) =>
    WAVE_FIELDS.map((field) => ({
      subject: `${field}, ${epsilonLabel(run)}`,
      measured: entry(run, field),
      printed: PRINTED[epsilonOf(run)][field],
    })),
  );
  const ratios = WAVE_FIELDS.flatMap((field) =>
    ratiosOverEpsilon(field, runs, (run) => entry(run, field)),
  );
  const claims = [
    judge("The relative errors at t = 5 have the printed values.", NEAR_PRINTED, entries),
    judge("The relative errors at t = 5 fall with ε.", FALLS_WITH_EPSILON, ratios),
  ];
  return { label: "Table 1", title: "Distance from the limit at t = 5", charts: [], claims };
}

export const LIMIT: Experiment = {
  name: "limit",
  section: "5.2",
  title: "The quasineutral limit",
  description: "The smooth wave on 100 cells with Δt = h/2, against the same scheme at ε = 0.",
  epsilons: [0.1, 0.01, 1e-4],
  scenarios: (epsilons, recipe) => [0, ...epsilons].map((epsilon) => longRun(epsilon, recipe)),
  exhibits(outcomes) {
    const [limit, ...runs] = runsOf(outcomes);
    return [overTime(limit, runs), table(limit, runs)];
  },
};

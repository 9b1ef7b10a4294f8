import type { RunResult, ScenarioInput } from "../../index.js";
import { titleOf } from "../../plot/measures.js";
import { errorChart } from "../charts.js";
import { coarsen, distance, fittedOrder } from "../norms.js";
import {
  byEpsilon,
  epsilonLabel,
  epsilonOf,
  finalRow,
  reachOf,
  runsOf,
  WAVE_FIELDS,
} from "../outcomes.js";
import { overridden, smoothWave, waveSolver } from "../recipe.js";
import { FIRST_ORDER, judge } from "../rules.js";
import type { Exhibit, Experiment, Outcome, Recipe } from "../types.js";

const REFERENCE_CELLS = 800;
const SMALL_EPSILONS = [0.1, 0.01, 1e-4];

interface Curve {
  label: string;
  x: number[];
  y: number[];
}

function scenarios(epsilons: number[], recipe: Recipe): ScenarioInput[] {
  return epsilons.flatMap((epsilon) => {
    const meshes = epsilon === 1 ? [10, 20, 40, 50] : [25, 50, 100, 200];
    return [...meshes, REFERENCE_CELLS].map((cells) => {
      const solver = waveSolver(recipe, { cells, cfl: 0.4, paperRepetitions: 300 });
      return overridden({ ...smoothWave(epsilon, cells, 0.2), solver }, recipe);
    });
  });
}

/** Error against spacing for the runs of one ε, of which the last is the reference. */
function errorCurve(runs: RunResult[], field: string): Curve {
  const rows = runs.map(({ fields }) => finalRow(fields, field));
  const reference = rows[rows.length - 1];
  const coarse = rows.slice(0, -1);
  return {
    label: epsilonLabel(runs[0]),
    x: coarse.map((row) => 1 / row.length),
    y: coarse.map((row) => distance(row, coarsen(reference, row.length))),
  };
}

/** A line of slope 1, somewhat below the curves. */
function firstOrderGuide(curves: Curve[]): Curve {
  const { x } = curves[0];
  const start = 0.5 * Math.min(...curves.map(({ y }) => y[0]));
  return { label: "first order", x, y: x.map((spacing) => (start * spacing) / x[0]) };
}

function exhibit(label: string, title: string, statement: string, runs: RunResult[]): Exhibit[] {
  if (runs.length === 0) return [];
  const curvesOf = (field: string): Curve[] =>
    byEpsilon(runs).map((meshes) => errorCurve(meshes, field));
  const charts = WAVE_FIELDS.map((field) =>
    errorChart(titleOf(field), { label: "spacing h", log: true }, "l₂ error", [
      ...curvesOf(field).map((curve) => ({ ...curve, dots: true })),
      { ...firstOrderGuide(curvesOf(field)), dashed: true, colour: 7 },
    ]),
  );
  const orders = WAVE_FIELDS.flatMap((field) =>
    curvesOf(field).map((curve) => ({
      subject: `${field}, ${curve.label}`,
      measured: fittedOrder(curve.x, curve.y),
      printed: 1,
    })),
  );
  return [{ label, title, charts, claims: [judge(statement, FIRST_ORDER, orders)] }];
}

function exhibits(outcomes: Outcome[]): Exhibit[] {
  const runs = runsOf(outcomes);
  const small = runs.filter((run) => epsilonOf(run) < 1);
  const reach = reachOf(small.map(epsilonOf), SMALL_EPSILONS, "uniformly in ε");
  return [
    ...exhibit(
      "Figure 3",
      "Errors at t = 0.2 for ε = 1",
      "The scheme is of first order in space at ε = 1.",
      runs.filter((run) => epsilonOf(run) === 1),
    ),
    ...exhibit(
      "Figure 4",
      "Errors at t = 0.2 for small ε",
      `The scheme is of first order in space${reach}.`,
      small,
    ),
  ];
}

export const CONVERGENCE: Experiment = {
  name: "convergence",
  section: "5.2",
  title: "Convergence in space",
  description: "The smooth wave with Δt = h, against cell averages of a run on 800 cells.",
  epsilons: [1, ...SMALL_EPSILONS],
  scenarios,
  exhibits,
};

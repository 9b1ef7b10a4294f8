import type { ScenarioInput } from "../../index.js";
import { titleOf } from "../../plot/measures.js";
import { profileChart } from "../charts.js";
import { mismatch } from "../norms.js";
import { energyGrowth, finalRow, FLOW_FIELDS, runsOf } from "../outcomes.js";
import { overridden, smoothWave } from "../recipe.js";
import { CURVES_MATCH, judge, STABLE } from "../rules.js";
import type { Exhibit, Experiment, Outcome, Recipe } from "../types.js";

const CELLS = 200;
const TIME_STEP = 0.2 / CELLS;
/** The variance of the paper's cosine kernel at η = 1, which stands for cold ions on its grid. */
const KERNEL_TEMPERATURE = 1 / 3 - 2 / (Math.PI * Math.PI);

/** The paper solves this on a velocity grid. `ap-pic2` has only particles, which start as warm. */
function waveFor(epsilon: number, { method }: Recipe): ScenarioInput {
  const wave = { ...smoothWave(epsilon, CELLS, 2), output: { history: 40, phaseSpace: false } };
  if (method === "ap-pic2") {
    return {
      ...wave,
      ions: wave.ions?.map((ions) => ({ ...ions, temperature: KERNEL_TEMPERATURE })),
      solver: { method, timeStep: TIME_STEP },
    };
  }
  return {
    ...wave,
    solver: {
      method: "dvm",
      timeStep: TIME_STEP,
      velocityCells: 800,
      velocityRange: [-4, 4],
      kernelWidth: 1,
      smoothing: 0,
    },
  };
}

function scenarios([epsilon]: number[], recipe: Recipe): ScenarioInput[] {
  const shared = overridden(waveFor(epsilon, recipe), recipe);
  return (["newton", "penalty"] as const).map((field) => ({
    ...shared,
    solver: { ...shared.solver, field },
  }));
}

function exhibits(outcomes: Outcome[]): Exhibit[] {
  const [newton, penalty] = runsOf(outcomes);
  const { x } = newton.axes;
  const charts = FLOW_FIELDS.map((field) =>
    profileChart(titleOf(field), field, [
      { label: "Newton", x, y: finalRow(newton.fields, field) },
      { label: "penalty", x, y: finalRow(penalty.fields, field), dashed: true },
    ]),
  );
  const mismatches = FLOW_FIELDS.map((field) => ({
    subject: field,
    measured: mismatch(finalRow(penalty.fields, field), finalRow(newton.fields, field)),
  }));
  const growths = [newton, penalty].map(({ scenario, history }) => ({
    subject: scenario.solver.field,
    measured: energyGrowth(history.conserved.energy),
  }));
  const claims = [
    judge("The penalty and Newton solutions match well.", CURVES_MATCH, mismatches),
    judge("Both schemes are stable.", STABLE, growths),
  ];
  return [{ label: "Figure 2", title: "The two field solvers at t = 2", charts, claims }];
}

export const PENALTY: Experiment = {
  name: "penalty",
  section: "5.1",
  title: "Penalty against Newton",
  description: "The smooth wave on 200 cells with Δt = 0.2h, with each way of solving for φ.",
  epsilons: [0.01],
  scenarios,
  exhibits,
};

// What the page's worker does: see engine.ts.
import { answerCalls } from "../executors/web-channel.js";
import * as ionwave from "../index.js";
import type { ParameterValues, Progress, Scenario, StudyResult } from "../index.js";
import { LiveSession } from "./live/session.js";

type Report = (progress: Progress) => void;

const MILLISECONDS_BETWEEN_REPORTS = 100;

let session: LiveSession | undefined;
let study: StudyResult | undefined;

function seldom(report: Report): Report {
  let last = -Infinity;
  return (progress) => {
    if (performance.now() - last < MILLISECONDS_BETWEEN_REPORTS) return;
    last = performance.now();
    report(progress);
  };
}

const tasks = {
  open(scenario: Scenario) {
    session?.simulation.dispose();
    session = new LiveSession(scenario);
    return session.frame();
  },
  advance({ steps, milliseconds }: { steps: number; milliseconds: number }) {
    if (!session) throw new Error("No simulation is open.");
    return session.advance(steps, milliseconds);
  },
  run(scenario: Scenario, onProgress: Report) {
    return ionwave.simulate(scenario, { onProgress });
  },
  async study(scenario: Scenario, onProgress: Report) {
    study = await ionwave.quantify(scenario, { onProgress });
    return study;
  },
  fit(scenario: Scenario, onProgress: Report) {
    return ionwave.fit(scenario, { onProgress });
  },
  async predict(point: ParameterValues) {
    if (!study) throw new Error("No study has been made.");
    return (await ionwave.predict(study, point)).fields;
  },
};

export type Tasks = typeof tasks;

export function answerTasks(): void {
  answerCalls(({ task, input }: { task: keyof Tasks; input: never }, report) =>
    tasks[task](input, seldom(report)),
  );
}

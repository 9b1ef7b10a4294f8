// A worker believes nothing that it reads from Redis.
import { badInput, InputError, rounded } from "../../errors.js";
import { checkCount, isTable } from "../../checks.js";
import { LIMITS } from "../../scenario/limits.js";
import { runScenarioOf } from "../../scenario/run-scenario.js";
import { parseScenario } from "../../plan/parse.js";
import { RecordLayout } from "../../run/record.js";
import { completeParameters } from "../../plan/parameters.js";
import { planScenario } from "../../plan/plan.js";
import { jobKey, sha256 } from "../job-codec.js";
import type { Job, JobScenario } from "../job.js";
import type { JobOnWire, Ticket } from "./wire.js";

const MAX_JOBS = 1024;
/** Redis holds at most 512 MiB in one value. */
const MAX_REPLY_BYTES = 500e6;
const SCENARIOS_KEPT = 8;

interface Admitted {
  scenario: JobScenario;
  recordBytes: number;
}

export function isTicket(data: unknown): data is Ticket {
  if (!isTable(data) || typeof data.driver !== "string") return false;
  return Number.isSafeInteger(data.batch) && typeof data.jobs === "string";
}

function parseJson(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw badInput(name, text, "that is not JSON.");
  }
}

/** The parameters' values are checked where they are bound, as in any run. */
function checkJob(job: unknown): JobOnWire {
  if (!isTable(job) || typeof job.scenario !== "string" || !isTable(job.parameters)) {
    throw badInput("A job", job, "it needs a scenario and parameters.");
  }
  return {
    scenario: job.scenario,
    parameters: job.parameters as Job["parameters"],
    sample: checkCount("sample", job.sample, 0, Number.MAX_SAFE_INTEGER),
    firstRepetition: checkCount("firstRepetition", job.firstRepetition, 0, LIMITS.repetitions),
    repetitions: checkCount("repetitions", job.repetitions, 1, LIMITS.repetitions),
  };
}

function keyOf(scenario: JobScenario): string {
  return jobKey({ scenario, parameters: {}, sample: 0, firstRepetition: 0, repetitions: 1 });
}

/** A scenario passes if the checks of any scenario, and planning, leave it as it is. */
function admitScenario(text: string): Admitted {
  const received = parseJson("The scenario", text);
  const checked = parseScenario(received);
  const planned = planScenario(checked, [completeParameters(checked)]).scenario;
  const scenario = received as JobScenario;
  if (keyOf(runScenarioOf(planned)) !== keyOf(scenario)) {
    throw new InputError(
      "Its scenario is not planned as this worker would plan it. " +
        "Install the same version of ionwave on every machine.",
    );
  }
  return { scenario, recordBytes: 8 * new RecordLayout(scenario).length };
}

/** Turns tickets into checked jobs. It remembers the last few scenarios, so as to check each once. */
export class Admission {
  private readonly scenarios = new Map<string, Admitted>();

  /** Undefined if a scenario is gone from Redis. Throws an InputError about a job that is unfit. */
  async jobsOf(
    ticket: Ticket,
    fetchScenario: (digest: string) => Promise<string | null>,
  ): Promise<Job[] | undefined> {
    const list = parseJson("The batch", ticket.jobs);
    if (!Array.isArray(list) || list.length > MAX_JOBS) {
      throw badInput("The batch", list, `send a list of at most ${MAX_JOBS} jobs.`);
    }
    const jobs: Job[] = [];
    let bytes = 0;
    for (const job of list.map(checkJob)) {
      const digest = job.scenario;
      const admitted =
        this.scenarios.get(digest) ?? this.admit(digest, await fetchScenario(digest));
      if (!admitted) return undefined;
      // Repetitions add their scatter, which is no longer than the record.
      bytes += admitted.recordBytes * Math.min(job.repetitions, 2);
      jobs.push({ ...job, scenario: admitted.scenario });
    }
    if (bytes <= MAX_REPLY_BYTES) return jobs;
    throw new InputError(
      `Its results would take ${rounded(bytes / 1e6)} MB, and Redis carries at most ` +
        `${MAX_REPLY_BYTES / 1e6}. Ask for fewer output.times, or fewer cells.`,
      "output.times",
    );
  }

  private admit(digest: string, text: string | null): Admitted | undefined {
    if (text === null) return undefined;
    // Or one driver could plant a scenario under the name of another's.
    if (sha256(text) !== digest) throw new InputError("Its scenario does not match its digest.");
    const admitted = this.scenarios.get(digest) ?? admitScenario(text);
    this.scenarios.set(digest, admitted);
    const [oldest] = this.scenarios.keys();
    if (this.scenarios.size > SCENARIOS_KEPT) this.scenarios.delete(oldest);
    return admitted;
  }
}

import { readScenario } from "../../io/read-scenario.js";
import { quantify } from "../../study/quantify.js";
import { computeInFolder, outputFolder } from "../compute.js";
import { deliver, type ResultFlags } from "../deliver.js";
import { studySummary } from "../summary.js";

/** `ionwave uq`. */
export async function uq(file: string, flags: ResultFlags): Promise<void> {
  const scenario = await readScenario(file, flags.set);
  const folder = outputFolder(flags, file, "uq");
  await computeInFolder(
    folder,
    flags,
    (options) => quantify(scenario, options),
    (study) => deliver(study, studySummary(study), { folder, flags }),
  );
}

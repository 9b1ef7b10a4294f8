import { openScenario } from "../../io/read-scenario.js";
import { quantify } from "../../study/quantify.js";
import { planStudy } from "../../study/study-plan.js";
import { computeInFolder, outputFolder } from "../compute.js";
import { checkDelivery, deliver, type ResultFlags } from "../deliver.js";
import { studySummary } from "../study-summary.js";
import { printNote } from "../terminal.js";

/** `ionwave uq`. */
export async function uq(file: string, flags: ResultFlags): Promise<void> {
  const { base: scenario } = await openScenario(file, flags.set, { onNotice: printNote });
  const folder = outputFolder(flags, file, "uq");
  await checkDelivery("study", scenario, { folder, flags, plan: () => planStudy(scenario) });
  await computeInFolder(
    folder,
    flags,
    (options) => quantify(scenario, options),
    (study) => deliver(study, studySummary(study), { folder, flags }),
  );
}

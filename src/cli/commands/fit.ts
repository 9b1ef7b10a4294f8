import { badValue } from "../../errors.js";
import { openScenario } from "../../io/read-scenario.js";
import { fit as computeFit, planFit } from "../../study/fit.js";
import { computeInFolder, outputFolder } from "../compute.js";
import { checkFitDelivery, deliver, type ResultFlags } from "../deliver.js";
import { fitSummary } from "../fit-summary.js";
import { printNote } from "../terminal.js";

/** `ionwave fit`. */
export async function fit(file: string, flags: ResultFlags): Promise<void> {
  const other = flags.format?.find((format) => format !== "npz");
  if (other) {
    throw badValue("--format", other, "a fit has no fields to write. Use npz.");
  }
  const { base: scenario } = await openScenario(file, flags.set, { onNotice: printNote });
  planFit(scenario);
  const folder = outputFolder(flags, file, "fit");
  await checkFitDelivery(folder, flags);
  await computeInFolder(
    folder,
    flags,
    (options) => computeFit(scenario, options),
    (result) => deliver(result, fitSummary(result), { folder, flags }),
  );
}

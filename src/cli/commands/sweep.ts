import { SolveError } from "../../errors.js";
import { openScenario } from "../../io/read-scenario.js";
import { sweepSource } from "../../study/sweep.js";
import { splitKey } from "../../scenario/text/key-path.js";
import { bareNumberNote, displayUnitOf, unitAt } from "../../scenario/units/parameters.js";
import { checkVariedKeys } from "../../study/sweep-points.js";
import { sweepSummary } from "../collection-summary.js";
import { computeInFolder, outputFolder } from "../compute.js";
import { checkCollectionDelivery, deliver, type ResultFlags } from "../deliver.js";
import { parametersOf } from "../parameter-flags.js";
import { printNote } from "../terminal.js";
import { varyOf } from "../vary-flags.js";

export interface SweepFlags extends Omit<ResultFlags, "format"> {
  vary: string[];
  at?: string[];
}

/** `ionwave sweep`. */
export async function sweep(file: string, flags: SweepFlags): Promise<void> {
  const vary = varyOf(flags.vary);
  const source = await openScenario(file, flags.set, { onNotice: printNote });
  const parameters = parametersOf(source.base, flags.at);
  checkVariedKeys(vary, source.base, source.written);
  for (const [key, values] of Object.entries(vary)) {
    const unit = displayUnitOf(key, source.base) ?? unitAt(source.written, splitKey(key));
    const notes = values.map((value) => bareNumberNote(key, value, unit, source.base.plasma));
    const note = notes.find(Boolean);
    if (note) printNote(note);
  }
  const folder = outputFolder(flags, file, "sweep");
  await checkCollectionDelivery("sweep", folder, flags);
  await computeInFolder(
    folder,
    flags,
    (options) => sweepSource(source, { ...options, vary, parameters }),
    async (result) => {
      await deliver(result, sweepSummary(result), { folder, flags });
      const { failures, runs } = result;
      if (failures.length === 0) return;
      throw new SolveError(
        `${failures.length} of ${failures.length + runs.length} points failed. The others are in ${folder}.`,
      );
    },
  );
}

import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { InputError } from "../../errors.js";
import { createPool } from "../../executors/thread-pool.js";
import { readResult } from "../../io/read-result.js";
import { openScenario } from "../../io/read-scenario.js";
import { JSON_FILE } from "../../io/result-binary.js";
import { type Model, scenarioModels, studyModels } from "../../server/model.js";
import { startUmbridge } from "../../server/umbridge.js";
import { fittedTable } from "../wrap.js";
import { untilInterrupted } from "../interrupt.js";
import { print, printNote, printWarnings } from "../terminal.js";

export interface ServeFlags {
  port?: number;
  host?: string;
  threads?: number;
  set?: string[];
}

async function readModels(file: string, overrides: string[] = []): Promise<Model[]> {
  const entry = await stat(file).catch(() => undefined);
  const isResult = entry?.isDirectory() || basename(file) === JSON_FILE;
  if (!isResult)
    return scenarioModels((await openScenario(file, overrides, { onNotice: printNote })).base);
  if (overrides.length > 0) {
    throw new InputError("--set cannot change a saved study: serve its scenario file instead.");
  }
  const result = await readResult(file);
  if (result.kind === "study") return studyModels(result);
  throw new InputError(
    `${file} holds one ${result.kind}: give a scenario, or a folder of ionwave uq.`,
  );
}

function describe(models: Model[], url: string): string[] {
  const sizes = models.map(({ name, outputSizes }) => [name, ...outputSizes.map(String)]);
  return [
    `Input: ${models[0].inputNames.join(", ")}`,
    ...fittedTable([["model", ...models[0].outputNames], ...sizes]),
    `UM-Bridge is at ${url} (Ctrl-C stops it).`,
  ];
}

/** `ionwave serve`. */
export async function serve(file: string, flags: ServeFlags): Promise<void> {
  const models = await readModels(file, flags.set);
  const executor = createPool({ threads: flags.threads });
  const server = await startUmbridge(models, {
    executor,
    port: flags.port,
    host: flags.host,
    onWarning: (model, { code, message }) =>
      printWarnings([{ code, message: `${model}: ${message}` }]),
  });
  try {
    print(describe(models, server.url));
    await untilInterrupted();
  } finally {
    await server.close();
    await executor.close();
  }
}

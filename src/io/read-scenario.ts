import { existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import { dirname, isAbsolute, join } from "node:path";
import { badValue, InputError } from "../errors.js";
import { checkForm } from "../scenario/check-form.js";
import { checkOptionNames, checkTexts } from "../checks.js";
import { filesOf, withValue } from "../scenario/files.js";
import { parseScenario } from "../plan/parse.js";
import { decodeText, lineOfKey, MAX_SCENARIO_BYTES, parseScenarioText } from "../scenario/text.js";
import {
  joinKey,
  type KeyPath,
  splitKey,
  startsWithPath,
  valueAt,
} from "../scenario/text/key-path.js";
import { withPlace } from "../scenario/text/place.js";
import { bareNumberNote, unitAt } from "../scenario/units/parameters.js";
import { withoutUnits } from "../scenario/units/scenario.js";
import type { Scenario, ScenarioInput } from "../scenario/types.js";
import type { SweepSource } from "../study/sweep.js";
import { suggest } from "../suggest.js";
import { readBytes } from "./disk.js";
import { EXAMPLES } from "../scenario/examples.js";
import { applyOverrides, withValues } from "../scenario/overrides.js";

/** A path in a scenario, which may have been written on Windows. */
function pathFrom(folder: string, file: string): string {
  const resolve = (name: string): string => (isAbsolute(name) ? name : join(folder, name));
  return [file, file.replaceAll("\\", "/")].map(resolve).find(existsSync) ?? resolve(file);
}

async function withFilesInline(
  written: ScenarioInput,
  folder: string,
  onNotice: ((notice: string) => void) | undefined,
): Promise<ScenarioInput> {
  const files = filesOf(written);
  if (files.length === 0) return written;
  const { readerOf } = await import("../scenario/table/inline.js");
  const { MAX_TABLE_BYTES } = await import("../scenario/table/table.js");
  const readers = withoutUnits(written, (input) => files.map((file) => readerOf(file, input)));
  let inline = written;
  for (const [i, { path, key, file }] of files.entries()) {
    const bytes = await readBytes(pathFrom(folder, file), MAX_TABLE_BYTES).catch(
      (error: unknown) => {
        throw error instanceof InputError ? new InputError(error.message, `${key}.file`) : error;
      },
    );
    inline = withValue(inline, path, readers[i].read(bytes, onNotice));
  }
  return inline;
}

/** The last override that touched `key`, if any did. */
function overrideOf(key: string, changes: Map<string, KeyPath>): string | undefined {
  const path = splitKey(key);
  const touches = ([, changed]: [string, KeyPath]): boolean =>
    startsWithPath(path, changed) || startsWithPath(changed, path);
  return [...changes].findLast(touches)?.[0];
}

/** `--vary` takes a constant or a parameter by its bare name, which invites the same in `--set`. */
function bareNameRemedy(input: unknown, key: string): string | undefined {
  if (valueAt(input, ["constants", key]) !== undefined)
    return `${key} is a constant: set constants.${key}.`;
  if (valueAt(input, ["uncertain", key]) !== undefined)
    return `${key} is an uncertain parameter: fix it with --at, or set uncertain.${key}.`;
  return undefined;
}

/**
 * Reads and checks a TOML or JSON scenario, with the tables that it names put in place.
 * `onNotice` hears which columns of each table were read, and in what units.
 *
 * @example
 * const scenario = await readScenario("wave.toml", ["solver.seed=6", "output.times=[0,1]"]);
 */
export async function readScenario(
  path: string,
  overrides: string[] = [],
  options: { onNotice?: (notice: string) => void } = {},
): Promise<Scenario> {
  checkOptionNames(options, ["onNotice"]);
  const { onNotice } = options;
  if (onNotice !== undefined && typeof onNotice !== "function") {
    throw badValue("onNotice", onNotice, "use a function.");
  }
  checkTexts("overrides", overrides, ["solver.seed=6"]);
  return (await scenarioFile(path, await readText(path), overrides, onNotice)).base;
}

async function readText(path: string): Promise<string> {
  const bytes = await readBytes(path, MAX_SCENARIO_BYTES);
  return withPlace(path, undefined, () => decodeText(bytes));
}

/** A scenario as the command line names it: a file, or failing that a bundled example. */
export async function openScenario(
  name: string,
  overrides: string[] = [],
  { onNotice }: { onNotice: (notice: string) => void },
): Promise<SweepSource> {
  // A folder of that name may be where its results went.
  const isFile = await stat(name).then(
    (entry) => !entry.isDirectory(),
    () => false,
  );
  const example = isFile ? undefined : EXAMPLES.find((each) => each.name === name);
  if (example) onNotice(`There is no file ${name}, so this is the bundled example.`);
  if (!example && /^[\w-]+$/.test(name) && !existsSync(name)) {
    const names = EXAMPLES.map((each) => each.name);
    throw new InputError(
      `Cannot read ${name}: there is no such file, and no such example. ${suggest(name, names)}`,
    );
  }
  return scenarioFile(name, example?.text ?? (await readText(name)), overrides, onNotice);
}

async function scenarioFile(
  path: string,
  text: string,
  overrides: string[],
  onNotice: ((notice: string) => void) | undefined,
): Promise<SweepSource> {
  const input = withPlace(path, undefined, () => parseScenarioText(text));
  const original = overrides.length > 0 ? structuredClone(input) : input;
  const changes = applyOverrides(input, overrides);
  const check = async (written: unknown, tell?: typeof onNotice): Promise<Scenario> =>
    parseScenario(await withFilesInline(checkForm(written), dirname(path), tell));
  try {
    const base = await check(input, onNotice);
    for (const changed of changes.values()) {
      const unit = unitAt(original, changed);
      const note = bareNumberNote(joinKey(changed), valueAt(input, changed), unit, base.plasma);
      if (note) onNotice?.(note);
    }
    return { base, written: input, withChanges: (values) => check(withValues(input, values)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { key = "", message } = error;
    const override = key === "" ? undefined : overrideOf(key, changes);
    const remedy = override && message.startsWith("Unknown key") && bareNameRemedy(input, key);
    const line = lineOfKey(text, key);
    const inFile = line === undefined ? path : `${path}, line ${line}`;
    throw new InputError(
      `${override ? `${path} with ${override}` : inFile}: ${remedy || message}`,
      error.key,
      override ? undefined : line,
    );
  }
}

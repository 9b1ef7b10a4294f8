import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { badValue, InputError } from "../errors.js";
import { checkForm } from "../scenario/check-form.js";
import { checkOptionNames, checkTexts } from "../checks.js";
import { constantOf, constantScope } from "../scenario/constant.js";
import { perAxis } from "../grid/grid.js";
import { parseScenario } from "../plan/parse.js";
import { decodeText, lineOfKey, MAX_SCENARIO_BYTES, parseScenarioText } from "../scenario/text.js";
import { type KeyPath, splitKey, startsWithPath } from "../scenario/text/key-path.js";
import { withPlace } from "../scenario/text/place.js";
import type { Profile, ProfileFile } from "../scenario/profiles.js";
import type { ProfileOptions } from "../scenario/table/profile.js";
import type { Scenario, ScenarioInput } from "../scenario/types.js";
import { readBytes } from "./disk.js";
import { applyOverrides } from "../scenario/overrides.js";

/** A path in a scenario, which may have been written on Windows. */
function pathFrom(folder: string, file: string): string {
  const resolve = (name: string): string => (isAbsolute(name) ? name : join(folder, name));
  return [file, file.replaceAll("\\", "/")].map(resolve).find(existsSync) ?? resolve(file);
}

async function readProfile(
  name: string,
  source: ProfileFile,
  folder: string,
  length: number,
  options: ProfileOptions,
): Promise<Profile> {
  const { profileFromTable } = await import("../scenario/table/profile.js");
  const { MAX_TABLE_BYTES } = await import("../scenario/table/table.js");
  const bytes = await readBytes(pathFrom(folder, source.file), MAX_TABLE_BYTES).catch(
    (error: unknown) => {
      throw error instanceof InputError
        ? new InputError(error.message, `profiles.${name}.file`)
        : error;
    },
  );
  return profileFromTable(name, bytes, source, length, options);
}

async function withProfilesInline(
  input: ScenarioInput,
  folder: string,
  onNotice: ProfileOptions["onNotice"],
): Promise<ScenarioInput> {
  const profiles = { ...input.profiles };
  for (const [name, entry] of Object.entries(profiles)) {
    if (!("file" in entry)) continue;
    const length = constantOf(
      "domain.length",
      perAxis(input.domain.length)[0],
      constantScope(input),
    );
    profiles[name] = await readProfile(name, entry, folder, length, {
      plasma: input.plasma,
      onNotice,
    });
  }
  return { ...input, profiles };
}

/** The last override that touched `key`, if any did. */
function overrideOf(key: string, changes: Map<string, KeyPath>): string | undefined {
  const path = splitKey(key);
  const touches = ([, changed]: [string, KeyPath]): boolean =>
    startsWithPath(path, changed) || startsWithPath(changed, path);
  return [...changes].findLast(touches)?.[0];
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
  const bytes = await readBytes(path, MAX_SCENARIO_BYTES);
  const text = withPlace(path, undefined, () => decodeText(bytes));
  const input = withPlace(path, undefined, () => parseScenarioText(text));
  const changes = applyOverrides(input, overrides);
  try {
    return parseScenario(await withProfilesInline(checkForm(input), dirname(path), onNotice));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { key = "", message } = error;
    const override = key === "" ? undefined : overrideOf(key, changes);
    const line = lineOfKey(text, key);
    const inFile = line === undefined ? path : `${path}, line ${line}`;
    throw new InputError(
      `${override ? `${path} with ${override}` : inFile}: ${message}`,
      error.key,
      override ? undefined : line,
    );
  }
}

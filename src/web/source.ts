import { stringify } from "smol-toml";
import { InputError, show } from "../errors.js";
import { checkForm } from "../scenario/check-form.js";
import { constantOf, constantScope } from "../scenario/constant.js";
import { perAxis } from "../grid/grid.js";
import { parseScenario } from "../plan/parse.js";
import { profileFromTable } from "../scenario/table/profile.js";
import { parseScenarioText } from "../scenario/text.js";
import type { Profile, ProfileFile } from "../scenario/profiles.js";
import type { Plasma, Scenario, ScenarioInput } from "../scenario/types.js";

/** A page has no folders, so a table is known by the last part of its path. */
function baseName(path: string): string {
  return path.split(/[/\\]/).at(-1) ?? path;
}

function tableEntries(input: ScenarioInput): [string, ProfileFile][] {
  const entries = Object.entries(input.profiles ?? {});
  return entries.filter((entry): entry is [string, ProfileFile] => "file" in entry[1]);
}

function inputOf(text: string): ScenarioInput {
  return checkForm(parseScenarioText(text));
}

interface ReadProfile {
  request: string;
  profile: Profile;
  notice: string;
}

/** Turns the editor's text into a scenario, with the tables that the visitor has opened. */
export class ScenarioSource {
  /** Which columns of each table the last scenario was read from. */
  notices: string[] = [];
  private readonly tables = new Map<string, Uint8Array>();
  /** The last profile read under each name: a long table is too slow to read at every edit. */
  private readonly profiles = new Map<string, ReadProfile>();

  addTable(file: string, bytes: Uint8Array): void {
    this.tables.set(file, bytes);
    this.profiles.clear();
  }

  parse(text: string): Scenario {
    this.notices = [];
    return parseScenario(this.withTablesInline(inputOf(text)));
  }

  /** Text that needs no table beside it. */
  standalone(text: string): string {
    const input = inputOf(text);
    return tableEntries(input).length === 0 ? text : stringify(this.withTablesInline(input));
  }

  private withTablesInline(input: ScenarioInput): ScenarioInput {
    const profiles = { ...input.profiles };
    this.notices = [];
    for (const [name, entry] of tableEntries(input)) {
      const length = constantOf(
        "domain.length",
        perAxis(input.domain.length)[0],
        constantScope(input),
      );
      const { profile, notice } = this.profileOf(name, entry, length, input.plasma);
      profiles[name] = profile;
      this.notices.push(notice);
    }
    return { ...input, profiles };
  }

  private profileOf(
    name: string,
    entry: ProfileFile,
    length: number,
    plasma?: Plasma,
  ): ReadProfile {
    const bytes = this.tables.get(baseName(entry.file));
    if (!bytes) {
      const remedy = `drop ${show(baseName(entry.file))} on this page, or use "Open a file".`;
      throw new InputError(`profiles.${name} needs a table: ${remedy}`, `profiles.${name}.file`);
    }
    const request = JSON.stringify([entry, length, plasma]);
    const known = this.profiles.get(name);
    if (known?.request === request) return known;
    let notice = "";
    const onNotice = (text: string): void => void (notice = text);
    const profile = profileFromTable(name, bytes, entry, length, { plasma, onNotice });
    const read = { request, profile, notice };
    this.profiles.set(name, read);
    return read;
  }
}

/** The text with a profile that reads `file`, adding one if it has none, and that profile's name. */
export function withTable(text: string, file: string): { text: string; name: string } {
  const input = inputOf(text);
  const known = tableEntries(input).find(([, entry]) => baseName(entry.file) === file);
  if (known) return { text, name: known[0] };
  let name = "measured";
  for (let i = 2; name in { ...input.profiles, ...input.uncertain, ...input.constants }; i++)
    name = `measured${i}`;
  const added = { [name]: { file } };
  const whole = { ...input, profiles: { ...input.profiles, ...added } };
  if (text.trimStart().startsWith("{")) return { text: JSON.stringify(whole, null, 2), name };
  // Appending keeps the visitor's comments, but TOML forbids it after an inline table.
  if (/^\s*profiles\s*=/m.test(text)) return { text: stringify(whole), name };
  return { text: `${text.trimEnd()}\n\n${stringify({ profiles: added })}`, name };
}

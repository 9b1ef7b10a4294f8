import { stringify } from "smol-toml";
import { InputError, show } from "../errors.js";
import { checkForm } from "../scenario/check-form.js";
import { filesOf, type NamedFile, withValue } from "../scenario/files.js";
import { parseScenario } from "../plan/parse.js";
import { type FileReader, readerOf } from "../scenario/table/inline.js";
import { parseScenarioText } from "../scenario/text.js";
import { withoutUnits } from "../scenario/units/scenario.js";
import type { Scenario, ScenarioInput } from "../scenario/types.js";

/** A page has no folders, so a table is known by the last part of its path. */
function baseName(path: string): string {
  return path.split(/[/\\]/).at(-1) ?? path;
}

function inputOf(text: string): ScenarioInput {
  return checkForm(parseScenarioText(text));
}

interface ReadTable {
  request: string;
  contents: object;
  notice: string;
}

/** Turns the editor's text into a scenario, with the tables that the visitor has opened. */
export class ScenarioSource {
  /** Which columns of each table the last scenario was read from. */
  notices: string[] = [];
  private readonly tables = new Map<string, Uint8Array>();
  /** The last table read for each key: a long table is too slow to read at every edit. */
  private readonly read = new Map<string, ReadTable>();

  addTable(file: string, bytes: Uint8Array): void {
    this.tables.set(file, bytes);
    this.read.clear();
  }

  parse(text: string): Scenario {
    this.notices = [];
    return parseScenario(this.withTablesInline(inputOf(text)));
  }

  /** Text that needs no table beside it. */
  standalone(text: string): string {
    const input = inputOf(text);
    return filesOf(input).length === 0 ? text : stringify(this.withTablesInline(input));
  }

  private withTablesInline(written: ScenarioInput): ScenarioInput {
    this.notices = [];
    const files = filesOf(written);
    if (files.length === 0) return written;
    const readers = withoutUnits(written, (input) => files.map((file) => readerOf(file, input)));
    return files.reduce((inline, file, i) => {
      const { contents, notice } = this.tableOf(file, readers[i]);
      this.notices.push(notice);
      return withValue(inline, file.path, contents);
    }, written);
  }

  private tableOf({ key, file }: NamedFile, reader: FileReader): ReadTable {
    const bytes = this.tables.get(baseName(file));
    if (!bytes) {
      const remedy = `drop ${show(baseName(file))} on this page, or use "Open a file".`;
      throw new InputError(`${key} needs a table: ${remedy}`, `${key}.file`);
    }
    const request = JSON.stringify(reader.request);
    const known = this.read.get(key);
    if (known?.request === request) return known;
    let notice = "";
    const contents = reader.read(bytes, (text) => void (notice = text));
    const table = { request, contents, notice };
    this.read.set(key, table);
    return table;
  }
}

/**
 * The text with a profile that reads `file`, adding one if it has none, and that profile's name.
 * A cross section has none.
 */
export function withTable(text: string, file: string): { text: string; name?: string } {
  const input = inputOf(text);
  const known = filesOf(input).find((entry) => baseName(entry.file) === file);
  if (known) return { text, ...(known.path[0] === "profiles" && { name: String(known.path[1]) }) };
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

import { show } from "../../errors.js";
import { checkProfile, MAX_PROFILE_ROWS } from "../profiles.js";
import { withPlace } from "../text/place.js";
import type { Profile, ProfileFile } from "../profiles.js";
import type { Plasma } from "../types.js";
import { columnsNamed, listColumns } from "./layout.js";
import { isNumeric } from "./numbers.js";
import { lineError } from "./rows.js";
import { columnIndex, openTable, readColumns, type Table } from "./table.js";

function columnWithAnyName({ header }: Table, names: string[]): number | undefined {
  return header && names.flatMap((name) => columnsNamed(header, name)).at(0);
}

/** The column of values when none is chosen: one with a telling name, or the only one possible. */
function defaultValueColumn(table: Table, name: string, x: number): number {
  const named = columnWithAnyName(table, [name, "value"]);
  if (named !== undefined) return named;
  const { header, first, width } = table;
  if (!header || width <= 2) return columnIndex(table, x === 1 ? 1 : 2);
  const others = first.cells.flatMap((cell, at) => (at !== x && isNumeric(cell) ? [at] : []));
  if (others.length === 1 && others[0] <= 1) return others[0];
  throw lineError(header.line, `choose a column with value = "NAME": ${listColumns(header)}`);
}

function chooseColumns(table: Table, name: string, source: ProfileFile): [number, number] {
  const x =
    source.x === undefined
      ? (columnWithAnyName(table, ["x", "position"]) ?? 0)
      : columnIndex(table, source.x);
  const value =
    source.value === undefined
      ? defaultValueColumn(table, name, x)
      : columnIndex(table, source.value);
  if (x !== value || (source.x !== undefined && source.value !== undefined)) return [x, value];
  throw lineError(
    table.first.line,
    `column ${show(table.header?.cells[x] ?? x + 1)} would be both x and value: choose both.`,
  );
}

export interface ProfileOptions {
  /** With it, the units in a table's header are converted. */
  plasma?: Plasma;
  /** Hears which columns were read. */
  onNotice?: (notice: string) => void;
}

/** The checked profile `name` from the bytes of a table, for a domain [0, length]. */
export function profileFromTable(
  name: string,
  bytes: Uint8Array,
  source: ProfileFile,
  length: number,
  { onNotice }: ProfileOptions = {},
): Profile {
  const { file, x, value, xUnit = 1, valueUnit = 1 } = source;
  const names = [x, value].filter((column) => typeof column === "string");
  const { columns, lines } = withPlace(`profiles.${name}: ${file}`, `profiles.${name}`, () => {
    const table = openTable(bytes, names, source);
    const chosen = chooseColumns(table, name, source);
    onNotice?.(
      `profiles.${name}: ${file}: x is column ${chosen[0] + 1}, the value ${chosen[1] + 1}.`,
    );
    return readColumns(table, chosen, MAX_PROFILE_ROWS);
  });
  const profile = {
    x: columns[0].map((number) => number / xUnit),
    value: columns[1].map((number) => number / valueUnit),
  };
  return checkProfile(name, profile, length, (row) => `line ${lines[row]} of ${file}`);
}

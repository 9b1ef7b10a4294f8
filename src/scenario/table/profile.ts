import { badValue, InputError, show } from "../../errors.js";
import { checkProfile, MAX_PROFILE_ROWS } from "../profiles.js";
import { withPlace } from "../text/place.js";
import type { Profile, ProfileFile } from "../types.js";
import { columnsNamed, listColumns } from "./layout.js";
import { isNumeric } from "./numbers.js";
import { lineError } from "./rows.js";
import { columnIndex, openTable, readColumns, type Table } from "./table.js";

type Rule = [isValid: (value: unknown) => boolean, remedy: string];

const isText = (value: unknown): value is string => typeof value === "string" && value !== "";
const COLUMN: Rule = [
  (value) => isText(value) || (Number.isInteger(value) && Number(value) >= 1),
  "use a column's name, or its number counted from 1.",
];
const UNIT: Rule = [
  (value) => Number.isFinite(value) && Number(value) > 0,
  "use a number above 0.",
];
const RULES: Record<keyof ProfileFile, Rule> = {
  file: [isText, "use the path of a table."],
  x: COLUMN,
  value: COLUMN,
  xUnit: UNIT,
  valueUnit: UNIT,
  decimal: [(value) => value === "." || value === ",", 'use "." or ",".'],
  delimiter: [
    (value) => isText(value) && /^[^\d"\r\n]$/.test(value),
    'use one character, such as ";" or "\\t"; " " stands for any run of spaces and tabs.',
  ],
  encoding: [isText, 'use a name such as "windows-1251".'],
};

/** Checks an entry of `[profiles]` that names a file. */
export function checkProfileFile(name: string, entry: object): ProfileFile {
  for (const [setting, value] of Object.entries(entry)) {
    const key = `profiles.${name}.${setting}`;
    if (!Object.hasOwn(RULES, setting)) {
      const known = Object.keys(RULES).join(", ");
      throw new InputError(`${key} is not a known key: use one of ${known}.`, key);
    }
    const [isValid, remedy] = RULES[setting as keyof ProfileFile];
    if (value !== undefined && !isValid(value)) throw badValue(key, value, remedy);
  }
  return entry as ProfileFile;
}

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

/** The checked profile `name` from the bytes of a table, for a domain [0, length]. */
export function profileFromTable(
  name: string,
  bytes: Uint8Array,
  source: ProfileFile,
  length: number,
): Profile {
  const { file, x, value, xUnit = 1, valueUnit = 1 } = checkProfileFile(name, source);
  const { columns, lines } = withPlace(`profiles.${name}: ${file}`, `profiles.${name}`, () => {
    const table = openTable(bytes, [x, value].filter(isText), source);
    return readColumns(table, chooseColumns(table, name, source), MAX_PROFILE_ROWS);
  });
  const profile = {
    x: columns[0].map((number) => number / xUnit),
    value: columns[1].map((number) => number / valueUnit),
  };
  return checkProfile(name, profile, length, (row) => `line ${lines[row]} of ${file}`);
}

// Which columns of a table are a profile's x and value. Among three or more, only names decide.
import { type InputError, show } from "../../errors.js";
import type { ProfileFile } from "../profiles.js";
import { columnOf, holdsIntegers, inOrder } from "./header.js";
import { columnsNamed, namesCounter, namesPosition, parseLabel } from "./labels.js";
import { liesOnSide, listColumns, misfitError, MISSING_VALUE, onSideError } from "./layout.js";
import { isNumeric } from "./numbers.js";
import { lineError } from "./rows.js";
import { columnIndex, type Table } from "./table.js";

/** Whether a column numbers the rows. */
function isCounter({ header, body }: Table, index: number): boolean {
  if (!header || !namesCounter(header.cells[index]) || !holdsIntegers(body, index)) return false;
  return index === 0 || inOrder(columnOf(body, index));
}

/** The columns that hold data: not row numbers, words, or nothing at all. */
export function dataColumns(table: Table): number[] {
  const { header, body, width } = table;
  const holdsData = (index: number): boolean => {
    const cells = body.rows.map((row) => row.cells[index] ?? "");
    if (cells.some((cell) => isNumeric(cell) || MISSING_VALUE.test(cell))) return true;
    // A column that is named and empty may be the one that was meant.
    return (
      index < body.width && Boolean(header?.cells[index]) && cells.every((cell) => cell === "")
    );
  };
  const all = Array.from({ length: width }, (_, index) => index);
  return all.filter((index) => holdsData(index) && !isCounter(table, index));
}

function columnWithAnyName(table: Table, names: string[]): number | undefined {
  const name = names.find((one) => columnsNamed(table.header?.cells ?? [], one).length > 0);
  return name === undefined ? undefined : columnIndex(table, name);
}

/** The column of x, where no label is "x" or "position" and the value is in column `value`. */
function impliedX(table: Table, data: number[], value: number | undefined): number | undefined {
  const { header, body } = table;
  const labels = header?.cells ?? [];
  const isOrdered = (index: number): boolean => inOrder(columnOf(body, index));
  const isPosition = (index: number): boolean =>
    namesPosition(labels[index] ?? "") ||
    (index === data[0] && /^[ys]$/i.test(parseLabel(labels[index] ?? "").name));
  const positions = data.filter((index) => index !== value && isPosition(index));
  const isPair = data.length === 2 && !labels.some((_, index) => isCounter(table, index));
  if (!isPair) return positions.length === 1 ? positions[0] : undefined;
  const [left, right] = data;
  if (positions.includes(left)) return left;
  // A title such as "Density, x in mm" must not turn the columns round.
  if (positions.includes(right))
    return !isOrdered(left) || (value === left && isOrdered(right)) ? right : undefined;
  const seemsReversed = body.rows.length > 3 && !isOrdered(left) && isOrdered(right);
  if (value === left) return seemsReversed ? right : undefined;
  return seemsReversed && value === undefined ? undefined : left;
}

function unchosen(table: Table, name: string, keys: string[]): InputError {
  const { header, body, first, preamble, width } = table;
  const namesRows = body.rows.every(({ cells }) => !isNumeric(cells[0]));
  if (liesOnSide(body) && (!header || namesRows)) return onSideError(body);
  const choice = (example: (key: string) => string): string =>
    `choose ${keys.length > 1 ? "the columns" : "a column"} with ${keys.map((key) => `${key} = ${example(key)}`).join(" and ")}`;
  if (header) {
    const counter = keys.includes("x")
      ? header.cells.findIndex((_, index) => isCounter(table, index))
      : -1;
    const remark = counter < 0 ? "" : ` Column ${counter + 1} seems to number the rows.`;
    return lineError(
      header.line,
      `${choice(() => '"NAME"')}, or by number: ${listColumns(header)}${remark}`,
    );
  }
  const byNumber = choice(() => "NUMBER");
  const misfit =
    width > 2
      ? misfitError(preamble, body, [name, "x", "position", "value"], `, or ${byNumber}`)
      : undefined;
  if (misfit) return misfit;
  const problem =
    width > 2 ? `no header names the ${width} columns` : "it is unclear which column is x";
  return lineError(first.line, `${problem}: ${byNumber}, counted from 1, or add a header.`);
}

/** The indices of the columns of x and of the values of the profile `name`. */
export function chooseColumns(table: Table, name: string, source: ProfileFile): [number, number] {
  const { header, body, first, width } = table;
  if (!header && width > body.rows.length + 1 && body.rows.length < 4 && liesOnSide(body))
    throw onSideError(body);
  if (width < 2 && (source.x === undefined || source.value === undefined)) {
    throw lineError(
      first.line,
      "the table has one column: give it one for x and one for the value.",
    );
  }
  const chosen = (column: string | number | undefined, names: string[]): number | undefined =>
    column === undefined ? columnWithAnyName(table, names) : columnIndex(table, column);
  const data = dataColumns(table);
  const named = chosen(source.value, [name, "value"]);
  const x = chosen(source.x, ["x", "position"]) ?? impliedX(table, data, named);
  const others = data.filter((index) => index !== x);
  const onlyOther = width === 2 && x !== undefined && !isCounter(table, 1 - x) ? 1 - x : undefined;
  const value =
    named ?? onlyOther ?? (x !== undefined && others.length === 1 ? others[0] : undefined);
  if (x === undefined || value === undefined) {
    const keys = [...(x === undefined ? ["x"] : []), ...(value === undefined ? ["value"] : [])];
    throw unchosen(table, name, keys);
  }
  if (x !== value || (source.x !== undefined && source.value !== undefined)) return [x, value];
  throw lineError(
    first.line,
    `column ${show(header?.cells[x] ?? x + 1)} would be both x and value: choose both.`,
  );
}

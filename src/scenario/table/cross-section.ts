// A cross section from an LXCat file, or from a table with columns of energy and area.
import { badValue, InputError, rounded, show } from "../../errors.js";
import { orderedRows } from "../cross-section.js";
import type { Collision, CrossSectionFile, CrossSectionLists } from "../laboratory-types.js";
import { LIMITS } from "../limits.js";
import { withPlace } from "../text/place.js";
import { KINDS } from "../units/kinds.js";
import { unitNamed } from "../units/symbols.js";
import { dataColumns } from "./columns.js";
import { decodeText, withPlainLineEnds } from "./decode.js";
import { unitsOf } from "./header.js";
import { parseLabel, unitAmong, unitOf } from "./labels.js";
import { listColumns } from "./layout.js";
import { chooseBlock, describeBlock, isLxcat } from "./lxcat.js";
import { notationOf, numberIn } from "./numbers.js";
import { lineError } from "./rows.js";
import { columnIndex, openTable, readColumns, type Table } from "./table.js";

/** The energies and the cross sections as they are written. */
interface Columns {
  numbers: number[][];
  lines: number[];
  /** Their labels, and the line of those. */
  labels: string[];
  labelLine: number;
  origin: string;
}

/** m². A typical row above this is in another unit; Ar⁺ in argon has 5e-19. */
const LARGEST_TYPICAL = 1e-17;
const ROLES = [
  { key: "energyUnit", kind: "temperature", label: /^(?:e|en|eps|ε|e_?(?:cm|lab))$|energ/i },
  { key: "valueUnit", kind: "area", label: /^(?:q|cs|xs)(?![a-z])|sigma|σ|section|xsec/i },
] as const;

function lxcatColumns(text: string, kind: Collision["kind"], source: CrossSectionFile): Columns {
  const block = chooseBlock(text, kind, source.process);
  const rows = block.rows.map(({ line, text: row }) => {
    const bare = row.replaceAll('"', "").replace(/^\s+|[\s,;]+$/g, "");
    const splits = [/\s*[\t;|]\s*/, /,?\s+/, /,/].map((separator) => bare.split(separator));
    const cells = splits.find((split) => split.length === 2);
    if (cells) return cells;
    throw lineError(line, `${show(bare)} is not an energy and a cross section: mend the row.`);
  });
  const lines = block.rows.map(({ line }) => line);
  const cells = [0, 1].map((column) => rows.map((row) => row[column]));
  const notation = source.decimal
    ? { mark: source.decimal, grouped: true }
    : notationOf(cells, ".");
  return {
    numbers: cells.map((column, at) =>
      column.map((cell, row) => numberIn(cell, notation, lines[row], String(at + 1))),
    ),
    lines,
    labels: (block.header.get("COLUMNS") ?? "").split("|"),
    labelLine: block.line,
    origin: describeBlock(block),
  };
}

/** Columns that are named or labelled as such; in a table of two, the energy comes first. */
function chooseColumns(table: Table, source: CrossSectionFile): number[] {
  const data = dataColumns(table);
  const [energy, value] = [source.energy, source.value].map((column, role) => {
    if (column !== undefined) return columnIndex(table, column);
    const labelled = data.filter((index) =>
      ROLES[role].label.test(parseLabel(table.header?.cells[index] ?? "").name),
    );
    return labelled.length === 1 ? labelled[0] : undefined;
  });
  const rest = data.filter((index) => index !== energy && index !== value);
  const chosen = data.length === 2 ? [energy ?? rest[0], value ?? rest.at(-1)] : [energy, value];
  const [first, second] = chosen;
  if (first !== undefined && second !== undefined && first !== second) return [first, second];
  const known = table.header ? `: ${listColumns(table.header)}` : ", counted from 1.";
  throw lineError(
    (table.header ?? table.first).line,
    `choose the columns with energy = ... and value = ..., by name or number${known}`,
  );
}

function tableColumns(bytes: Uint8Array, source: CrossSectionFile): Columns {
  const names = [source.energy, source.value].filter((column) => typeof column === "string");
  const table = openTable(bytes, { names, hints: ["energy", "cross section", "sigma"] }, source);
  const { header, units, body, first } = table;
  const indices = chooseColumns(table, source);
  const { columns, lines } = readColumns(table, indices, LIMITS.crossSectionRows);
  const unitCells = units && unitsOf(units, body, header);
  const labels = indices.map((index) => {
    const unit = unitCells?.[index]?.replace(/^[([]|[)\]]$/g, "");
    return (header?.cells[index] ?? "") + (unit ? ` (${unit})` : "");
  });
  const origin = `columns ${indices.map((index) => index + 1).join(" and ")}`;
  return { numbers: columns, lines, labels, labelLine: (header ?? first).line, origin };
}

/** The unit in a column's label, as a scenario would write it. */
function labelledUnit({ labels, labelLine }: Columns, role: number): string | undefined {
  const { key, kind } = ROLES[role];
  const label = (labels[role] ?? "").trim();
  const spelled = (text: string): string => text.replace(/(?:angstroms?|A)(?=\^?2)/i, "Å");
  const symbolOf = (symbol: string): ReturnType<typeof unitNamed> =>
    unitOf(symbol) ?? unitNamed(symbol) ?? unitNamed(symbol.toLowerCase());
  const read = (text: string): number | undefined => {
    const unit = unitAmong(spelled(text), symbolOf);
    return unit?.kind === kind ? unit.factor : undefined;
  };
  const { unit: bracketed } = parseLabel(label);
  // "sigma_cm2", or "sigma / 1e-20 m2"
  const tails = Array.from(label.matchAll(/[\s_/,]+/g), (gap) =>
    label.slice(gap.index + gap[0].length),
  );
  const texts = bracketed === undefined ? tails : [bracketed];
  const factor = texts.map(read).find((each) => each !== undefined);
  if (factor !== undefined) return `${factor === 1 ? "" : `${factor} `}${KINDS[kind].si}`;
  if (bracketed === undefined) return undefined;
  throw lineError(
    labelLine,
    `the unit of ${show(label)} is not that of ${KINDS[kind].noun}: mend it, or set ${key}.`,
  );
}

function checkSize(values: number[]): void {
  const positive = values.filter((value) => value > 0).sort((a, b) => a - b);
  const typical = positive[positive.length >> 1];
  if (!(typical > LARGEST_TYPICAL)) return;
  throw new InputError(
    `its cross sections, of about ${rounded(typical, 2)}, have no unit and are too large for m^2: ` +
      'give valueUnit, such as "cm^2" or "1e-20 m^2".',
  );
}

/** The rows of the file that `collisions[].crossSection` names, with their units. */
export function crossSectionFromFile(
  key: string,
  bytes: Uint8Array,
  source: CrossSectionFile,
  kind: Collision["kind"],
  onNotice?: (notice: string) => void,
): CrossSectionLists {
  const place = `${key}: ${source.file}`;
  const text = withPlace(place, key, () => withPlainLineEnds(decodeText(bytes, source.encoding)));
  const fromLxcat = isLxcat(text);
  const frame = source.frame ?? (fromLxcat ? "centreOfMass" : undefined);
  if (!frame) {
    throw new InputError(
      `${key}.frame is missing: say whether the energies of ${source.file} are "laboratory" ` +
        '(the ion\'s, with the atom at rest) or "centreOfMass". For equal masses they differ by a factor of 2.',
      `${key}.frame`,
    );
  }
  if (!fromLxcat && source.process !== undefined) {
    throw badValue(`${key}.process`, source.process, `${source.file} is no LXCat file. Remove it.`);
  }
  const { columns, energyUnit, valueUnit } = withPlace(place, key, () => {
    const read = fromLxcat ? lxcatColumns(text, kind, source) : tableColumns(bytes, source);
    const [ofEnergy, ofValue] = ROLES.map((role, at) => source[role.key] ?? labelledUnit(read, at));
    if (ofValue === undefined) checkSize(read.numbers[1]);
    return { columns: read, energyUnit: ofEnergy ?? "eV", valueUnit: ofValue ?? "m^2" };
  });
  const { numbers, lines, origin } = columns;
  const frameName = frame === "laboratory" ? "the laboratory" : "the centre of mass";
  onNotice?.(
    `${place}, ${lines.length} rows\n  ${origin}: energies in ${energyUnit} in ${frameName}, ` +
      `cross sections in ${valueUnit}`,
  );
  const [energy, value] = numbers;
  const rows = orderedRows(key, { energy, value }, (row) => `line ${lines[row]} of ${source.file}`);
  return { ...rows, frame, energyUnit, valueUnit };
}

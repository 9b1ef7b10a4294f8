import { rounded, show } from "../../errors.js";
import { checkProfile, MAX_PROFILE_ROWS, type Profile, type ProfileFile } from "../profiles.js";
import { withPlace } from "../text/place.js";
import type { Plasma } from "../types.js";
import { scalesOf } from "../units.js";
import { scaleOf } from "../units/kinds.js";
import { tidy, type Unit } from "../units/symbols.js";
import { chooseColumns } from "./columns.js";
import { unitsOf } from "./header.js";
import { isDimensionless, mentionsUnit, parseLabel, unitOf } from "./labels.js";
import { lineError } from "./rows.js";
import { openTable, readColumns, type Table } from "./table.js";

export interface ProfileOptions {
  /** With it, the units in a table's header are converted. */
  plasma?: Plasma;
  /** Whether the axis has ends, rather than being periodic. */
  bounded?: boolean;
  /** Hears which columns were read. */
  onNotice?: (notice: string) => void;
}

type Role = "x" | "value";

/** A unit as a table states it, and where. */
interface Stated {
  text: string;
  line: number;
}

/** What a column is divided by, and the reason in a few words. */
interface Scaling {
  divisor: number;
  remark: string;
}

/** COMSOL's "Length unit: mm". */
const LENGTH_UNIT = /^\s*(?:length|position|x) units?\s*[:=,;\t]\s*"?([^",;\t]+)/i;
/** In a comment: "x in mm", or "x (mm)" unless it is a setting, as in "x (mm): 12". */
const PHRASE =
  /([\p{L}\d_.]{1,64})(?:(?: is)? in ([^,;]{1,40})| ?[([]([^()[\]]{1,40})[)\]](?!\s*[:=,;\t]?\s*[\d+-]))/gu;

/** A unit that a title or comment gives to one of `names`. */
function unitInPreamble(
  { preamble, header }: Table,
  names: string[],
  role: Role,
): Stated | undefined {
  for (const { text, line } of preamble.toReversed()) {
    if (line === header?.line) continue;
    const length = role === "x" ? LENGTH_UNIT.exec(text) : null;
    if (length) return { text: length[1].trim(), line };
    for (const [, name, words = "", bracketed] of text.matchAll(PHRASE)) {
      if (!names.includes(name.toLowerCase())) continue;
      const starts = [3, 2, 1].map((count) =>
        words.split(" ", count).join(" ").replace(/[.)]$/, ""),
      );
      const unit = (bracketed === undefined ? starts : [bracketed]).find((one) => unitOf(one));
      if (unit !== undefined) return { text: unit, line };
    }
  }
  return undefined;
}

/** The units that a column's label and the row of units give it, or else the lines above. */
export function statedUnits(table: Table, index: number, role: Role, profile: string): Stated[] {
  const { header, units, body } = table;
  const label = parseLabel(header?.cells[index] ?? "");
  const stated: Stated[] = [];
  if (units) {
    const cells = unitsOf(units, body, header);
    if (!cells) {
      throw lineError(
        units.line,
        `it is unclear which column each unit belongs to: give every column one, or "-", or set ${role}Unit.`,
      );
    }
    const text = (cells[index] ?? "").replace(/^\((.*)\)$|^\[(.*)\]$/, "$1$2");
    if (text !== "") stated.push({ text, line: units.line });
  }
  // After an underscore, "m" is more often a subscript than the unit of a value.
  const isSubscript =
    role === "value" && /[_.]m$/i.test(header?.cells[index] ?? "") && label.unit?.length === 1;
  if (header && label.unit && !isSubscript) stated.push({ text: label.unit, line: header.line });
  if (stated.length > 0) return stated;
  const usual = role === "x" ? ["x", "position", "positions"] : [profile];
  const names = [label.name, ...usual].map((name) => name.toLowerCase());
  const above = unitInPreamble(table, names, role);
  return above ? [above] : [];
}

/** The one unit that a column is in, if any that a plasma has a scale for. */
function agreedUnit(stated: Stated[], role: Role, column: string): (Stated & Unit) | undefined {
  const refuse = ({ text, line }: Stated, problem: string): Error =>
    lineError(
      line,
      `the unit ${show(text)} of ${column} ${problem}: mend it, or set ${role}Unit to the number that the column is to be divided by.`,
    );
  const known = stated.flatMap((one) => {
    const unit = unitOf(one.text);
    return unit ? [{ ...one, ...unit }] : [];
  });
  const unit = known.at(0);
  if (!unit) {
    const doubtful = stated.find(
      ({ text }) => !isDimensionless(text) && (role === "x" || mentionsUnit(text)),
    );
    if (doubtful) throw refuse(doubtful, "is unknown");
    return undefined;
  }
  const rival = known.find(({ kind, factor }) => kind !== unit.kind || factor !== unit.factor);
  if (rival) throw refuse(unit, `contradicts ${show(rival.text)} on line ${rival.line}`);
  if (role === "x" && unit.kind !== "length") throw refuse(unit, "is not a length");
  return unit;
}

function scalingOf(stated: Stated[], role: Role, column: string, plasma: Plasma): Scaling {
  const unit = agreedUnit(stated, role, column);
  if (!unit) return { divisor: 1, remark: "as written" };
  const divisor = tidy(scaleOf(unit.kind, scalesOf(plasma)) / unit.factor);
  return { divisor, remark: `in ${unit.text}, divided by ${rounded(divisor, 6)}` };
}

/** The checked profile `name` from the bytes of a table, for a domain [0, length]. */
export function profileFromTable(
  name: string,
  bytes: Uint8Array,
  source: ProfileFile,
  length: number,
  { plasma, bounded, onNotice }: ProfileOptions = {},
): Profile {
  const place = `profiles.${name}: ${source.file}`;
  const { profile, lines, notice } = withPlace(place, `profiles.${name}`, () => {
    const names = [source.x, source.value].filter((column) => typeof column === "string");
    const table = openTable(bytes, { names, hints: [name, "value"] }, source);
    const indices = chooseColumns(table, name, source);
    const read = readColumns(table, indices, MAX_PROFILE_ROWS);
    const [x, value] = (["x", "value"] as const).map((role, at) => {
      const label = table.header?.cells[indices[at]];
      const column = `column ${indices[at] + 1}${label ? ` ${show(label)}` : ""}`;
      const given = source[`${role}Unit`];
      const { divisor, remark } =
        given === undefined && plasma
          ? scalingOf(statedUnits(table, indices[at], role, name), role, column, plasma)
          : {
              divisor: given ?? 1,
              remark: given === undefined ? "as written" : `divided by ${role}Unit`,
            };
      return {
        numbers: read.columns[at].map((number) => number / divisor),
        notice: `  ${role}: ${column}, ${remark}`,
      };
    });
    return {
      profile: { x: x.numbers, value: value.numbers },
      lines: read.lines,
      notice: `${place}, ${read.lines.length} rows\n${x.notice}\n${value.notice}`,
    };
  });
  // Before the checks, since the columns and units often explain why one fails.
  onNotice?.(notice);
  return checkProfile(
    name,
    profile,
    length,
    bounded,
    (row) => `line ${lines[row]} of ${source.file}`,
  );
}

// A measurement whose lists are the columns of a table.
import { isTable } from "../../checks.js";
import { show } from "../../errors.js";
import { AXES, perAxis } from "../../grid/grid.js";
import { MAX_MEASURED } from "../../math/measured.js";
import { COORDINATES, type MeasurementInput } from "../measurement-types.js";
import {
  type Measurand,
  measurandOf,
  PER_ELECTRONVOLT,
  type Role,
  UNIT_KEYS,
} from "../measurement-units.js";
import { withPlace } from "../text/place.js";
import type { PlainInput } from "../types.js";
import { KINDS, kindOfOutput } from "../units/kinds.js";
import { unitNamed } from "../units/symbols.js";
import { dataColumns } from "./columns.js";
import { columnsNamed, isDimensionless, plainUnit, unitAmong, unitOf } from "./labels.js";
import { listColumns } from "./layout.js";
import { statedUnits } from "./profile.js";
import { lineError } from "./rows.js";
import { columnIndex, openTable, readColumns, type Table } from "./table.js";

type Setting = Pick<PlainInput, "plasma" | "quantities" | "domain">;

const ROLES: Role[] = [...COORDINATES, "value", "sigma"];
/** The labels by which a column is known without being named. */
const LABELS: Record<Role, string[]> = {
  x: ["x", "position"],
  y: ["y"],
  z: ["z"],
  time: ["time", "t"],
  energy: ["energy", "ion energy", "e"],
  value: ["value"],
  sigma: ["sigma", "σ", "std", "error", "err", "uncertainty"],
};
/** A time or a sigma in such text is a value, such as "2 us" or "5%", and no column's name. */
const VALUE_TEXT = /^\s*[-+\d.]|endTime/;

const ARBITRARY = /^(?:a\.? ?u\.?$|arb)/i;
const PERCENT = /%|per ?cent|(?<![a-z])pct/i;
const RELATIVE = /(?<![a-z])(?:rel(?:ative|err\w*)?|frac(?:tion(?:al)?)?)(?![a-z])/i;

/** The column that a key names. A number is a value for a time or a sigma, and otherwise a column. */
function namedColumn(source: MeasurementInput, role: Role): string | number | undefined {
  const entry = source[role];
  if (isTable(entry)) return (entry as { column: string | number }).column;
  if (typeof entry === "string") return VALUE_TEXT.test(entry) ? undefined : entry;
  const counts = typeof entry === "number" && role !== "time" && role !== "sigma";
  return counts && Number.isInteger(entry) && entry > 0 ? entry : undefined;
}

/** The roles that the measurement needs, in the order of a table that names none of them. */
function neededRoles({ field, wall }: MeasurementInput, { domain }: Setting): Role[] {
  if (wall) return ["energy", "value", "sigma"];
  const hasPosition = field !== undefined && field !== "peakDensity" && kindOfOutput(field);
  return [...(hasPosition ? AXES.slice(0, perAxis(domain.length).length) : []), "value", "sigma"];
}

function chooseColumns(
  table: Table,
  source: MeasurementInput,
  setting: Setting,
): Map<Role, number> {
  const { header, first } = table;
  const chosen = new Map<Role, number>();
  for (const role of ROLES) {
    const column = namedColumn(source, role);
    if (column !== undefined) chosen.set(role, columnIndex(table, column));
  }
  const isTaken = (at: number): boolean => [...chosen.values()].includes(at);
  const lacking = (roles: Role[]): Role[] =>
    roles.filter((role) => source[role] === undefined && !chosen.has(role));
  const needed = neededRoles(source, setting);
  const timed: Role[] = source.field && !source.average ? ["time"] : [];
  for (const role of lacking([...needed, ...timed])) {
    const own = role === "value" ? [source.field ?? source.quantity ?? "flux"] : [];
    const label = [...own, ...LABELS[role]].find((name) =>
      // T is a temperature.
      columnsNamed(header?.cells ?? [], name).some(
        (at) => !isTaken(at) && !(name === "t" && header?.cells[at].startsWith("T")),
      ),
    );
    if (label !== undefined) chosen.set(role, columnIndex(table, label));
  }
  const missing = lacking(needed);
  const rest = dataColumns(table).filter((at) => !isTaken(at));
  // Without a header, the usual order decides; with one, only a last column may go by elimination.
  const isPlain = header ? missing.length === 1 && missing[0] !== "sigma" : chosen.size === 0;
  if (isPlain && missing.length === rest.length)
    missing.forEach((role, k) => chosen.set(role, rest[k]));
  const line = (header ?? first).line;
  const columns = header ? `: ${listColumns(header)}` : ".";
  if (lacking(needed).length > 0) {
    const keys = lacking(needed).map((role) =>
      role === "sigma"
        ? `sigma = ${header ? '"NAME"' : "{ column = NUMBER }"} (or give one sigma for all)`
        : `${role} = ${header ? '"NAME"' : "NUMBER"}`,
    );
    throw lineError(line, `choose the columns with ${keys.join(" and ")}${columns}`);
  }
  // A trace whose times were missed would pass for repeated measurements at endTime.
  const isUnplaced = lacking(timed).length > 0 && !COORDINATES.some((role) => chosen.has(role));
  if (isUnplaced && (rest.some((at) => !isTaken(at)) || (!header && rest.length > 1))) {
    const key = `time = ${header ? '"NAME"' : "{ column = NUMBER }"}`;
    throw lineError(line, `choose the times with ${key} (or give one time for all)${columns}`);
  }
  if (new Set(chosen.values()).size === chosen.size) return chosen;
  throw lineError(line, `two of ${[...chosen.keys()].join(", ")} have the same column${columns}`);
}

/** The unit that the table states for a column, as a multiple of the SI unit. */
function statedFactor(
  table: Table,
  [role, index]: [Role, number],
  { kind, perEnergy }: Measurand,
  name: string,
): number | undefined {
  const side = UNIT_KEYS[role] === "xUnit" ? "x" : "value";
  const stated = statedUnits(
    table,
    index,
    side,
    UNIT_KEYS[role] === "valueUnit" ? name : role,
  ).filter(({ text }) => !isDimensionless(text));
  const factors = stated.map(({ text, line }) => {
    const whole = plainUnit(text).replace(/(?<=[msV])(?=-\d)/g, "^");
    const rest = perEnergy ? whole.replace(PER_ELECTRONVOLT, "") : whole;
    const unit = unitOf(perEnergy ? rest : text) ?? unitAmong(rest, unitNamed);
    if (unit?.kind === kind && (!perEnergy || rest !== whole)) return unit.factor;
    const noun = perEnergy ? "a flux per eV" : KINDS[kind].noun;
    const free = UNIT_KEYS[role] === "valueUnit" ? ", or arbitraryUnits = true" : "";
    throw lineError(
      line,
      `the unit ${show(text)} of column ${index + 1} is not that of ${noun}: mend it, or set ${UNIT_KEYS[role]}${free}.`,
    );
  });
  if (factors.every((factor) => factor === factors[0])) return factors.at(0);
  throw lineError(stated[1].line, `column ${index + 1} has two units: remove one.`);
}

/** The share of its value that a sigma of 1 stands for, if its column holds shares. */
function relativeUnit(table: Table, chosen: Map<Role, number>, name: string): number | undefined {
  const [value, sigma] = [chosen.get("value"), chosen.get("sigma")].map((index) => {
    if (index === undefined) return "";
    const units = statedUnits(table, index, "value", name).map(({ text }) => text);
    return [table.header?.cells[index] ?? "", ...units].join(" ");
  });
  // "68%" is a level of confidence, and values may be in such a unit themselves.
  const says = (words: RegExp): boolean =>
    words.test(sigma.replace(/\d ?%/, "")) && !words.test(value);
  return says(PERCENT) ? 0.01 : says(RELATIVE) ? 1 : undefined;
}

/** What takes a column that is read as written to the unit of the `first` under its unit key. */
function ratioOfUnits(table: Table, role: Role, index: number, first: number): number {
  const [own, other] = [index, first].map((at) =>
    statedUnits(table, at, UNIT_KEYS[role] === "xUnit" ? "x" : "value", "").at(0),
  );
  if (!own || !other || plainUnit(own.text) === plainUnit(other.text)) return 1;
  if (isDimensionless(own.text) || isDimensionless(other.text)) return 1;
  const [a, b] = [own, other].map(({ text }) => unitOf(text) ?? unitAmong(text, unitNamed));
  if (a && a.kind === b?.kind) return a.factor / b.factor;
  throw lineError(
    own.line,
    `column ${index + 1} is in ${show(own.text)} and column ${first + 1} in ${show(other.text)}: give both in one unit.`,
  );
}

/** The measurement `key` with the columns of its table in place of their names. */
export function measurementFromTable(
  key: string,
  bytes: Uint8Array,
  source: MeasurementInput,
  setting: Setting,
  onNotice?: (notice: string) => void,
): MeasurementInput {
  const { file, decimal: _decimal, delimiter: _delimiter, encoding: _encoding, ...inline } = source;
  const place = `${key}: ${file}`;
  return withPlace(place, key, () => {
    const name = source.field ?? source.quantity ?? "flux";
    const names = ROLES.map((role) => namedColumn(source, role)).filter(
      (one) => typeof one === "string",
    );
    const table = openTable(bytes, { names, hints: [name, "value", "energy", "sigma"] }, source);
    const chosen = chooseColumns(table, source, setting);
    const { columns, lines } = readColumns(table, [...chosen.values()], MAX_MEASURED);
    const notes = [`${place}, ${lines.length} rows`];
    /** Of the first column under each unit key, whose unit the others are converted to. */
    const shared = new Map<string, number | undefined>();
    for (const role of ROLES.filter((each) => chosen.has(each))) {
      const index = chosen.get(role) ?? 0;
      const unitKey = UNIT_KEYS[role];
      const label = table.header?.cells[index];
      let numbers = columns[[...chosen.keys()].indexOf(role)];
      const bad = role === "sigma" ? numbers.findIndex((sigma) => !(sigma > 0)) : -1;
      if (bad >= 0) {
        throw lineError(lines[bad], `sigma is ${numbers[bad]}: use a standard deviation above 0.`);
      }
      const stated = statedUnits(table, index, "value", name);
      const free = role === "value" && stated.find(({ text }) => ARBITRARY.test(text));
      if (free && !source.arbitraryUnits && source.valueUnit === undefined) {
        const remedy = "set arbitraryUnits = true, so that only their shape counts.";
        throw lineError(free.line, `the values are in ${show(free.text)}: ${remedy}`);
      }
      const measurand = measurandOf(role, source, setting.quantities);
      const share = role === "sigma" ? relativeUnit(table, chosen, name) : undefined;
      const converts =
        setting.plasma && source[unitKey] === undefined && !share && measurand.kind !== "number";
      const factor = converts ? statedFactor(table, [role, index], measurand, name) : undefined;
      const first = shared.has(unitKey) ? shared.get(unitKey) : factor;
      if (factor !== undefined && first === undefined) {
        throw lineError(table.first.line, `only column ${index + 1} has a unit: set ${unitKey}.`);
      }
      shared.set(unitKey, first);
      if (first !== undefined) {
        const multiple = first === 1 ? "" : `${first} `;
        inline[unitKey] = multiple + KINDS[measurand.kind].si + (measurand.perEnergy ? "/eV" : "");
        numbers = numbers.map((number) => number * ((factor ?? first) / first));
      }
      if (!converts && !share) {
        const leader = ROLES.find((each) => UNIT_KEYS[each] === unitKey && chosen.has(each));
        const ratio = ratioOfUnits(table, role, index, chosen.get(leader ?? role) ?? index);
        numbers = numbers.map((number) => number * ratio);
      }
      const values = inline.value as number[];
      inline[role] = share ? numbers.map((each, i) => share * each * Math.abs(values[i])) : numbers;
      const unit = share ? (share < 1 ? "%" : "shares of the values") : inline[unitKey];
      const remark =
        typeof unit === "number" ? `divided by ${unitKey}` : unit ? `in ${unit}` : "as written";
      notes.push(`  ${role}: column ${index + 1}${label ? ` ${show(label)}` : ""}, ${remark}`);
    }
    const left = dataColumns(table).filter((at) => ![...chosen.values()].includes(at));
    if (left.length > 0) notes.push(`  not read: column ${left.map((at) => at + 1).join(", ")}`);
    onNotice?.(notes.join("\n"));
    return inline;
  });
}

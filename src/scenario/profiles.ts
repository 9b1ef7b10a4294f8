import { InputError, rounded, show, type Warning } from "../errors.js";
import { perAxis } from "../grid/grid.js";

/** A function of x, linear between its points: periodic, or with boundaries constant beyond them. */
export interface Profile {
  x: number[];
  value: number[];
}

type Numbers = number[] | (ArrayBufferView & ArrayLike<number>);

/** A profile as a program gives it, in plain or typed arrays. */
export interface ProfileLists {
  x: Numbers;
  value: Numbers;
}

/** A profile in a table on disk, which `readScenario` of `ionwave/files` turns into a Profile. */
export interface ProfileFile {
  file: string;
  /** A column's name, or its number counted from 1. */
  x?: string | number;
  value?: string | number;
  /** The table's x and value are divided by these, in place of any unit in its header. */
  xUnit?: number;
  valueUnit?: number;
  /** For tables in which these cannot be told from the text. */
  decimal?: "." | ",";
  delimiter?: string;
  encoding?: string;
}

export const MAX_PROFILE_ROWS = 2_000_000;

/** What a table leaves out at the ends may be this much wider than a step within it. */
const SEAM_ALLOWANCE = 1.25;

/** A table of which more than this share lies outside the domain is probably in other units. */
const MOST_OUTSIDE = 0.25;

/** Names a row, counted from 0 in the order given, as a message should: "line 7 of probe.csv". */
type DescribeRow = (index: number) => string;

function refuse(name: string, problem: string): InputError {
  return new InputError(`profiles.${name}: ${problem}`, `profiles.${name}`);
}

export function checkProfileSize(name: string, { x, value }: ProfileLists): void {
  if (x.length !== value.length) {
    throw refuse(name, `x has ${x.length} entries and value has ${value.length}: give as many.`);
  }
  if (x.length > MAX_PROFILE_ROWS) {
    throw refuse(name, `${x.length} rows are more than the limit of ${MAX_PROFILE_ROWS}.`);
  }
  if (x.length === 0) throw refuse(name, "there are no rows: give two or more.");
}

function checkFinite(name: string, profile: Profile, describeRow: DescribeRow): void {
  for (const column of ["x", "value"] as const) {
    const row = profile[column].findIndex((number) => !Number.isFinite(number));
    if (row < 0) continue;
    const found = show(profile[column][row]);
    throw refuse(name, `${column} is ${found} at ${describeRow(row)}: use a finite number.`);
  }
}

/** The rows by increasing x, each x once. */
function distinctRows(name: string, { x, value }: Profile, describeRow: DescribeRow): number[] {
  const order = x.map((_, row) => row).sort((a, b) => x[a] - x[b]);
  return order.filter((row, place) => {
    const before = order[place - 1];
    if (place === 0 || x[row] !== x[before]) return true;
    if (value[row] === value[before]) return false;
    throw refuse(
      name,
      `x = ${x[row]} has two values, ${value[before]} at ${describeRow(before)} and ` +
        `${value[row]} at ${describeRow(row)}: keep one of them.`,
    );
  });
}

/** Whether the gap across the periodic seam is no more than one step between the points. */
function coversPeriod(x: number[], length: number): boolean {
  let widestStep = 0;
  for (let i = 1; i < x.length; i++) {
    widestStep = Math.max(widestStep, Math.min(x[i], length) - Math.max(x[i - 1], 0));
  }
  const leftOut = Math.max(x[0], 0) + Math.max(length - x[x.length - 1], 0);
  return leftOut <= SEAM_ALLOWANCE * widestStep;
}

/** Whether the gap at each end is no more than the step next to it. */
function reachesEnds(x: number[], length: number): boolean {
  const last = x.length - 1;
  return (
    x[0] <= SEAM_ALLOWANCE * (Math.min(x[1], length) - x[0]) &&
    length - x[last] <= SEAM_ALLOWANCE * (x[last] - Math.max(x[last - 1], 0))
  );
}

/** A profile sorted by x and without repeated points, checked against the domain [0, length]. */
export function checkProfile(
  name: string,
  lists: ProfileLists,
  length: number,
  bounded = false,
  describeRow: DescribeRow = (index) => `entry ${index + 1}`,
): Profile {
  checkProfileSize(name, lists);
  const profile = { x: Array.from(lists.x), value: Array.from(lists.value) };
  checkFinite(name, profile, describeRow);
  const rows = distinctRows(name, profile, describeRow);
  const x = rows.map((row) => profile.x[row]);
  if (x[0] <= 0 && x[1] >= length && x[x.length - 1] >= 10 * length) {
    throw refuse(
      name,
      `x runs to ${rounded(x[x.length - 1])}, and the whole domain, of length ${rounded(length)}, lies before its second point: give x in the unit of length, or for a file set xUnit.`,
    );
  }
  if (!(bounded ? reachesEnds : coversPeriod)(x, length)) {
    const point = (row: number): string => `${rounded(profile.x[row], 6)} (${describeRow(row)})`;
    throw refuse(
      name,
      `x runs from ${point(rows[0])} to ${point(rows[rows.length - 1])}, which does not cover ` +
        `the domain from 0 to ${rounded(length, 6)}: add rows, change domain.length, or give ` +
        "xUnit if a file's x is in other units.",
    );
  }
  return { x, value: rows.map((row) => profile.value[row]) };
}

/** The share of the range of x outside [0, length], but for a near point just past either end. */
function shareOutside(x: number[], length: number): number {
  const last = x.length - 1;
  const beyond = (end: number, next: number): number =>
    next <= 0 && end <= length / 2 ? 0 : Math.max(end, 0);
  return (beyond(-x[0], -x[1]) + beyond(x[last] - length, x[last - 1] - length)) / (x[last] - x[0]);
}

/** Says which of a checked scenario's profiles lie largely outside its domain. */
export function profileWarnings(scenario: {
  domain: { length: number | number[] };
  profiles: Record<string, Profile>;
}): Warning[] {
  const [length] = perAxis(scenario.domain.length);
  const findings = Object.entries(scenario.profiles).flatMap(([name, { x }]) => {
    const share = shareOutside(x, length);
    if (share <= MOST_OUTSIDE) return [];
    const range = `from ${rounded(x[0], 6)} to ${rounded(x[x.length - 1], 6)}`;
    return `${Math.floor(100 * share + 1e-9)}% of profiles.${name}, whose x runs ${range},`;
  });
  if (findings.length === 0) return [];
  const message =
    `${findings.join(" and ")} lies outside the domain from 0 to ${rounded(length, 6)}, and is not used. ` +
    "If x is in other units, convert it, or for a file set xUnit; otherwise shift x or change domain.length.";
  return [{ code: "profile-outside", message }];
}

// From the bytes of a saved result to a checked one. The page uses this too, so it reads no files.
import { InputError, show } from "../errors.js";
import { isTable } from "../checks.js";
import { fieldNames, perAxis, product } from "../grid/grid.js";
import { WALL_VALUES } from "../scenario/laboratory-types.js";
import { decodeText } from "../scenario/table/decode.js";
import type { FitResult } from "../study/fit.js";
import type { AnyResult, Result, TypedValue } from "../study/result-json.js";
import { FORMAT_VERSION } from "../study/result.js";

type Table = Record<string, unknown>;

export const MAX_JSON_BYTES = 500 * 1024 * 1024;
export const MAX_BINARY_BYTES = 4000 * 1024 * 1024;

/** The field sets and the other tables and lists that each kind of result must have. */
const REQUIRED = {
  run: {
    sets: ["/fields"],
    tables: ["/conserved", "/history/conserved", "/parameters"],
    lists: [],
  },
  study: {
    sets: [
      "/mean",
      "/std",
      "/meanInterval/lower",
      "/meanInterval/upper",
      "/stdInterval/lower",
      "/stdInterval/upper",
    ],
    tables: ["/quantities", "/verdict"],
    lists: ["/quantiles", "/selectedPoints"],
  },
};

function damaged(pointer: string): InputError {
  return new InputError(`${pointer} is missing or damaged: compute the result again.`);
}

function stepsOf(pointer: string): string[] {
  const steps = pointer.split("/").slice(1);
  return steps.map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}

function valueAt(root: unknown, steps: string[]): unknown {
  let value = root;
  for (const step of steps) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, step))
      return undefined;
    value = (value as Table)[step];
  }
  return value;
}

/** The object in a result.json, once it is known to be a result that this version reads. */
export function parseStored(bytes: Uint8Array): Table {
  const text = decodeText(bytes);
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch {
    throw new InputError("this is not a result, or it was cut short: it is not valid JSON.");
  }
  if (!isTable(stored) || stored.formatVersion === undefined) {
    throw new InputError("this is not a result: it has no formatVersion.");
  }
  if (stored.formatVersion !== FORMAT_VERSION) {
    throw new InputError(
      `formatVersion is ${show(stored.formatVersion)}, and this version of ionwave reads ` +
        `${FORMAT_VERSION}: update ionwave.`,
    );
  }
  if (stored.kind === "reproduction") {
    throw new InputError(
      "this holds the paper's experiments, not a run or a study: open its report.html.",
    );
  }
  return stored;
}

function isNumbers(value: unknown): value is number[] {
  return Array.isArray(value) && value.every((item) => typeof item === "number");
}

function fromBinary({ offset, shape }: Table, bytes: Uint8Array): TypedValue | undefined {
  if (typeof offset !== "number" || !isNumbers(shape) || shape.length === 0) return undefined;
  const isCount = (value: number): boolean =>
    Number.isInteger(value) && value >= 0 && value <= bytes.length;
  if (![offset, ...shape, offset + 8 * product(shape)].every(isCount)) return undefined;
  const rowBytes = 8 * shape[shape.length - 1];
  const row = (index: number): Float64Array => {
    const start = bytes.byteOffset + offset + index * rowBytes;
    return new Float64Array(bytes.buffer.slice(start, start + rowBytes));
  };
  return shape.length === 1 ? row(0) : Array.from({ length: shape[0] }, (_, index) => row(index));
}

function typed(value: unknown, bytes: Uint8Array): TypedValue | undefined {
  if (isTable(value)) return fromBinary(value, bytes);
  if (isNumbers(value)) return Float64Array.from(value);
  if (!Array.isArray(value) || !value.every(isNumbers)) return undefined;
  return value.map((row) => Float64Array.from(row));
}

function restoreArrays(result: Table, pointers: unknown, bytes: Uint8Array): void {
  if (!Array.isArray(pointers)) throw damaged("/float64Arrays");
  for (const pointer of pointers.map(String)) {
    const steps = stepsOf(pointer);
    const value = typed(valueAt(result, steps), bytes);
    if (value === undefined) throw damaged(pointer);
    (valueAt(result, steps.slice(0, -1)) as Table)[steps[steps.length - 1]] = value;
  }
}

/** Checks what every reader relies on. Keys that it does not know are left as they are. */
function checkShape(result: Table): void {
  if (result.kind === "sweep" || result.kind === "comparison") return checkCollection(result);
  const expect = (pointer: string, isRight: (value: unknown) => boolean): void => {
    if (!isRight(valueAt(result, stepsOf(pointer)))) throw damaged(pointer);
  };
  const isRow = (value: unknown, length: number): boolean =>
    value instanceof Float64Array && value.length === length;
  if (result.kind === "fit") return checkFit(result, expect);
  expect("/kind", (kind) => kind === "run" || kind === "study");
  expect("/times", (times) => isNumbers(times) && times.length > 0);
  expect("/scenario/domain/cells", (cells) => isNumbers(perAxis(cells)));
  const { kind, times, scenario } = result as unknown as Result;
  const cells = perAxis(scenario.domain.cells);
  cells.forEach((count, axis) => expect(`/axes/${"xyz"[axis]}`, (row) => isRow(row, count)));
  for (const pointer of ["/cost", ...REQUIRED[kind].tables]) expect(pointer, isTable);
  for (const pointer of ["/warnings", ...REQUIRED[kind].lists]) expect(pointer, Array.isArray);
  const isField = (rows: unknown): boolean =>
    Array.isArray(rows) &&
    rows.length === times.length &&
    rows.every((row) => isRow(row, product(cells)));
  for (const set of REQUIRED[kind].sets) {
    for (const field of fieldNames(cells.length)) expect(`${set}/${field}`, isField);
  }
  checkWindow(result as unknown as Result, expect);
}

/** The averages, the walls and the budgets, where a result has them. */
function checkWindow(
  { kind, average, walls = {}, axes, ...rest }: Result,
  expect: (pointer: string, isRight: (value: unknown) => boolean) => void,
): void {
  const isNumber = (value: unknown): boolean => typeof value === "number";
  const isVector = (value: unknown): boolean => value instanceof Float64Array && value.length > 0;
  const isProfile = (row: unknown): boolean =>
    row instanceof Float64Array && row.length === axes.x.length;
  const { sets } = REQUIRED.study;
  for (const set of average ? (kind === "run" ? ["/fields", "/standardError"] : sets) : []) {
    for (const field of [...fieldNames(1), "electronDensity"])
      expect(`/average${set}/${field}`, isProfile);
  }
  if (!isTable(walls)) throw damaged("/walls");
  for (const side of Object.keys(walls)) {
    const at = `/walls/${side}`;
    for (const set of kind === "run" ? ["", "/standardError"] : sets)
      for (const name of WALL_VALUES) expect(`${at}${set}/${name}`, isNumber);
    const vectors =
      kind === "run"
        ? ["energy", "angle", "flux"].map((name) => `/distribution/${name}`)
        : ["/energy", ...sets.map((set) => `${set}/fluxByEnergy`)];
    for (const vector of vectors) expect(at + vector, isVector);
    if (kind === "run") expect(`${at}/history/times`, isNumbers);
  }
  for (const name of "budgets" in rest ? ["ions", "energy", "charge"] : [])
    expect(`/budgets/${name}/residual`, isNumber);
}

function checkFit(
  result: Table,
  expect: (pointer: string, isRight: (value: unknown) => boolean) => void,
): void {
  const tables = [
    "scenario/domain",
    "axes",
    "cost",
    "posterior",
    "samples",
    "best",
    "misfit",
    "modelRuns",
    "verdict",
  ];
  for (const key of tables) expect(`/${key}`, isTable);
  for (const key of ["scenario/measurements", "predicted", "warnings"])
    expect(`/${key}`, Array.isArray);
  const { posterior, scenario } = result as unknown as FitResult;
  const isVector = (value: unknown): boolean => value instanceof Float64Array && value.length > 0;
  for (const name of Object.keys(posterior)) expect(`/samples/${name}`, isVector);
  for (const index of scenario.measurements?.keys() ?? []) {
    for (const key of ["mean", "interval/lower", "interval/upper"])
      expect(`/predicted/${index}/${key}`, isVector);
  }
}

function checkCollection(result: Table): void {
  const isSweep = result.kind === "sweep";
  const lists = ["runs", "warnings", ...(isSweep ? ["failures", "omitted"] : ["differences"])];
  const missing =
    lists.find((key) => !Array.isArray(result[key])) ??
    (isSweep ? ["scenario", "vary", "cost"].find((key) => !isTable(result[key])) : undefined);
  if (missing !== undefined) throw damaged(`/${missing}`);
  const runs = result.runs as unknown[];
  if (runs.length === 0) throw damaged("/runs");
  runs.forEach((run, i) => {
    const isNamed = isTable(run) && (isSweep ? isTable(run.values) : typeof run.label === "string");
    if (!isNamed || !isTable(run.result) || "runs" in run.result) throw damaged(`/runs/${i}`);
    checkShape(run.result);
  });
}

/** The result that `stored` holds. `bytes` are those of its binary file, if it has one. */
export function restoreResult(stored: Table, bytes: Uint8Array): AnyResult {
  const { float64Arrays, binary: _binary, ...result } = stored;
  restoreArrays(result, float64Arrays, bytes);
  checkShape(result);
  return result as unknown as AnyResult;
}

// The settings of what a run follows at evenly spaced times: probes and Fourier modes.
import { given } from "../checks.js";
import { badValue } from "../errors.js";
import { type Grid, perAxis } from "../grid/grid.js";
import { numberOf } from "./constant.js";
import type { Scope } from "./formula.js";
import { LIMITS } from "./limits.js";
import type { Quantity } from "./study-settings.js";
import type { Formula } from "./types.js";

export interface TraceSettings {
  /** Positions, by name. */
  probes?: Record<string, number | number[]>;
  /** How many Fourier modes of the density to follow; 0 for none. */
  modes?: number;
  /** The time between two samples of the probes and the modes. Planning makes it whole steps. */
  interval?: number;
}

export interface TraceInput {
  probes?: Record<string, Formula | Formula[]>;
  modes?: number | boolean;
  interval?: Formula;
}

export const MODE_VALUES = ["frequency", "growthRate", "dampingRate"] as const;
const USUAL_MODES = 16;

/** The shortest mode that the grid holds has more than two cells to a wavelength. */
function mostModes({ cells }: Grid): number {
  return Math.min(LIMITS.modes, Math.ceil(cells[0] / 2) - 1);
}

export function defaultModes(grid: Grid): number {
  return Math.min(USUAL_MODES, mostModes(grid));
}

function checkMode(key: string, mode: number, grid: Grid): void {
  const most = mostModes(grid);
  if (mode > most)
    throw badValue(
      key,
      mode,
      `${grid.cells[0]} cells hold ${most} modes. Use at most that, or more cells.`,
    );
}

function probesOf(
  probes: TraceInput["probes"] = {},
  grid: Grid,
  scope: Scope,
): TraceSettings["probes"] {
  const entries = Object.entries(probes);
  if (entries.length === 0) return undefined;
  if (entries.length > LIMITS.probes)
    throw badValue("output.probes", probes, `use at most ${LIMITS.probes} probes.`);
  const positions = entries.map(([name, written]): [string, number | number[]] => {
    const key = `output.probes.${name}`;
    if (!/^[\p{L}\d][\p{L}\d_-]{0,63}$/u.test(name))
      throw badValue(
        "output.probes",
        name,
        "name a probe with at most 64 letters, digits, _ and -.",
      );
    const point = perAxis(written).map((coordinate) => numberOf(key, coordinate, scope));
    const isInside = point.every((x, axis) => x >= 0 && x <= grid.lengths[axis] * (1 + 1e-12));
    if (point.length !== grid.dimension || !isInside) {
      const box = grid.lengths.join(" × ");
      throw badValue(
        key,
        written,
        `give one coordinate per axis, inside the box, whose size is ${box}.`,
      );
    }
    return [name, grid.dimension === 1 ? point[0] : point];
  });
  return Object.fromEntries(positions);
}

export function traceSettings(
  input: TraceInput = {},
  { grid, endTime }: { grid: Grid; endTime: number },
  scope: Scope,
): TraceSettings {
  const modes =
    typeof input.modes === "boolean" ? Number(input.modes) * defaultModes(grid) : input.modes;
  if (modes !== undefined) checkMode("output.modes", modes, grid);
  const interval =
    input.interval === undefined ? undefined : numberOf("output.interval", input.interval, scope);
  if (interval !== undefined && !(interval > 0 && interval <= endTime * (1 + 1e-12))) {
    throw badValue(
      "output.interval",
      input.interval,
      `use a time above 0 and up to endTime, which is ${endTime}.`,
    );
  }
  return given({ probes: probesOf(input.probes, grid, scope), modes, interval });
}

/** A quantity with `mode`, as written, with its window in numbers. */
export function modeQuantity(
  key: string,
  written: Omit<Quantity, "time" | "from" | "to"> & { from?: Formula; to?: Formula },
  grid: Grid,
  scope: Scope,
): Quantity {
  const { mode = 1, value, threshold, from: fromText, to: toText, ...others } = written;
  const [stray] = Object.entries(given(others));
  if (stray) {
    const remedy =
      "a quantity with mode takes only value, from, to and threshold. Remove this key.";
    throw badValue(`${key}.${stray[0]}`, stray[1], remedy);
  }
  checkMode(`${key}.mode`, mode, grid);
  if (!MODE_VALUES.some((name) => name === value))
    throw badValue(`${key}.value`, value, `use one of ${MODE_VALUES.join(", ")}.`);
  const from = fromText === undefined ? undefined : numberOf(`${key}.from`, fromText, scope);
  const to = toText === undefined ? undefined : numberOf(`${key}.to`, toText, scope);
  if (!((from ?? 0) >= 0 && (from ?? 0) < (to ?? Infinity)))
    throw badValue(key, written, "use times with 0 ≤ from < to.");
  return { mode, value, ...given({ from, to, threshold }) };
}

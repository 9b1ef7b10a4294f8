// Interval arithmetic: the values that a formula can take in a box, however thin its features are.
// The bounds only tell a scan where to look, so round-off in them does no harm.
import { AXES, type Grid } from "../grid/grid.js";
import type { Address, Workspace } from "../kernels/workspace.js";
import { knotAfter } from "../math/vectors.js";
import type { Expression, OperationName } from "../scenario/formula.js";
import type { Profile } from "../scenario/profiles.js";
import type { Bindings } from "./program.js";

export type Range = [lowest: number, highest: number];

const EVERYTHING: Range = [-Infinity, Infinity];
const QUARTER_TURN = Math.PI / 2;
/** Pairs of turning points, and room for a kernel to overrun. */
const MOST_CORNERS = 32;

/** The ends of a range, and the points within at which an operation may turn or jump. */
function turningPoints(name: OperationName, [lowest, highest]: Range): number[] {
  const points = lowest === highest ? [lowest] : [lowest, highest];
  if (name !== "sin" && name !== "cos" && name !== "tan")
    return lowest < 0 && highest > 0 ? [...points, -Number.MIN_VALUE, 0] : points;
  const first = Math.ceil(Math.max(lowest, -1e9) / QUARTER_TURN);
  for (let k = first; k < first + 4 && k * QUARTER_TURN < highest; k++)
    points.push(k * QUARTER_TURN);
  return points;
}

/** Bounds the formulas of one point in parameter space. */
export class FormulaBounds {
  private readonly left: Address;
  private readonly right: Address;

  constructor(
    private readonly workspace: Workspace,
    private readonly grid: Grid,
    private readonly bindings: Bindings,
  ) {
    this.left = workspace.doubles(MOST_CORNERS);
    this.right = workspace.doubles(MOST_CORNERS);
  }

  /** `box` has one range per axis. */
  over(expression: Expression, box: Range[]): Range {
    switch (expression.kind) {
      case "number":
        return [expression.value, expression.value];
      case "variable":
        return this.variable(expression.name, box);
      case "profile":
        return this.profile(
          this.bindings.profiles[expression.name],
          this.over(expression.position, box),
        );
      case "call": {
        const [a, b] = expression.operands.map((operand) => this.over(operand, box));
        return this.operation(expression.name, a, b);
      }
      case "if": {
        const [condition, a, b] = expression.operands.map((operand) => this.over(operand, box));
        if (condition[0] > 0 || condition[1] < 0) return a;
        if (condition[0] === condition[1]) return b;
        return [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
      }
    }
  }

  private variable(name: string, box: Range[]): Range {
    const value = this.bindings.values.get(name);
    if (value === undefined) return box[AXES.findIndex((axis) => axis === name)];
    if (typeof value === "number") return [value, value];
    // A random field is smooth, and seldom further from 0 than this.
    const reach = 2 * Math.sqrt(value.coefficients.reduce((sum, term) => sum + term * term, 0));
    return [-reach, reach];
  }

  /** Over the rows in a range of positions, and one more on either side. */
  private profile({ x, value }: Profile, [lowest, highest]: Range): Range {
    const [period] = this.grid.lengths;
    const { bounded } = this.bindings;
    const shift = bounded ? 0 : period * Math.floor(lowest / period);
    const whole = !bounded && !(highest - shift <= period);
    const inTable = (row: number): number =>
      bounded ? Math.min(Math.max(row, 0), x.length - 1) : row;
    const first = whole ? 0 : inTable(knotAfter(x, lowest - shift) - 1);
    const last = whole ? x.length - 1 : inTable(knotAfter(x, highest - shift));
    const range: Range = [Infinity, -Infinity];
    for (let row = first; row <= last; row++) {
      range[0] = Math.min(range[0], value[(row + x.length) % x.length]);
      range[1] = Math.max(range[1], value[(row + x.length) % x.length]);
    }
    return range;
  }

  /** Between their turning points all operations are monotonic, so the corners bound them. */
  private operation(name: OperationName, a: Range, b: Range = [0, 0]): Range {
    const overlap = a[0] <= b[1] && b[0] <= a[1] && (a[0] < a[1] || b[0] < b[1]);
    if ((name === "equal" || name === "notEqual") && overlap) return [0, 1];
    if (name === "mod" && Math.floor(a[0] / b[0]) !== Math.floor(a[1] / b[1]))
      return [Math.min(0, b[0]), Math.max(0, b[1])];
    const { kernels } = this.workspace;
    const left = this.workspace.view(this.left, MOST_CORNERS);
    const right = this.workspace.view(this.right, MOST_CORNERS);
    let count = 0;
    for (const y of turningPoints(name, b)) {
      for (const x of turningPoints(name, a)) [left[count], right[count++]] = [x, y];
    }
    const code = Number(kernels.Operation[name]);
    kernels.applyOperation(code, this.right, this.left, this.right, count + (count % 2));
    const range: Range = [Infinity, -Infinity];
    for (let i = 0; i < count; i++) {
      if (right[i] < range[0]) range[0] = right[i];
      if (right[i] > range[1]) range[1] = right[i];
    }
    return range[0] <= range[1] ? range : EVERYTHING;
  }
}

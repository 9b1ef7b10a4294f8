import { badValue, rounded } from "../errors.js";
import type { Grid } from "../grid/grid.js";
import type { Address, Kernels, Workspace } from "../kernels/workspace.js";
import type { KeyedFormula } from "../scenario/initial-formulas.js";
import { type Bindings, FormulaProgram } from "./program.js";

/** No value may be larger: the squares and sums of larger ones overflow single precision. */
const LARGEST = 1e24;
/** A formula that touches 0 may dip this far below it by round-off, and counts as 0. */
const ROUND_OFF = -1e-12;

export type Sign = "any sign" | "not negative";

/** Formulas whose impossible values are refused, with their key and their place. */
export class CheckedProgram extends FormulaProgram {
  private readonly checks: { formula: KeyedFormula; values: Address; lowest: number }[] = [];

  /** `place` names the inputs that a message quotes. */
  constructor(
    workspace: Workspace,
    grid: Grid,
    bindings: Bindings,
    private readonly place: readonly string[],
  ) {
    super(workspace, grid, bindings);
  }

  add(formula: KeyedFormula, sign: Sign): Address {
    const values = this.compile(formula.expression);
    this.checks.push({ formula, values, lowest: sign === "any sign" ? -LARGEST : ROUND_OFF });
    return values;
  }

  evaluateChecked(count: number): void {
    this.evaluate(count);
    for (const { formula, values, lowest } of this.checks) {
      const index = this.workspace.kernels.firstOutside(values, lowest, LARGEST, count);
      if (index >= 0) throw this.fault(formula, values, lowest, index);
    }
  }

  /** For a part of a pass: where `evaluateChecked` would throw, this sets the double at `flag` to 1. */
  evaluateFlagging(kernels: Kernels, count: number, flag: Address): void {
    this.evaluate(count, kernels);
    for (const { values, lowest } of this.checks)
      kernels.flagOutside(flag, values, lowest, LARGEST, count);
  }

  private fault(
    { key, text }: KeyedFormula,
    values: Address,
    lowest: number,
    index: number,
  ): Error {
    const at = (address: Address): number => this.workspace.view(address, index + 1)[index];
    const place = this.place.map((name) => `${name} = ${rounded(at(this.input(name)), 4)}`);
    const value = at(values);
    let remedy = `Keep it within ±${LARGEST}: formulas are dimensionless.`;
    if (!Number.isFinite(value)) {
      remedy =
        "It must be finite: look for a division by 0, or a root or log of a negative number. " +
        "Multiplying by 0 does not remove it: to leave it out, use if(condition, this, that).";
    } else if (value < 0 && lowest === ROUND_OFF) {
      remedy = "It may not be negative: change the formula, or wrap it in max(0, ...).";
    }
    const where = place.length > 0 ? ` at ${place.join(", ")}` : "";
    return badValue(key, text, `that is ${rounded(value)}${where}. ${remedy}`);
  }
}

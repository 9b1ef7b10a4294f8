import type { Expression, OperationName } from "../scenario/formula.js";
import { AXES, type Grid } from "../grid/grid.js";
import type { Profile } from "../scenario/profiles.js";
import type { Address, Kernels, Workspace } from "../kernels/workspace.js";

/** Formulas are evaluated at this many points at a time. */
export const BLOCK = 512;
const ROW_BYTES = 8 * BLOCK;

/** One sample of a random field: Σ coefficient · Π (cos for a mode above 0, sin below, else 1). */
export interface FieldSample {
  modes: number[][];
  coefficients: number[];
  /** The wavelength of mode 1 along each axis. */
  periods: number[];
}

/** What the names in formulas stand for. */
export interface Bindings {
  values: Map<string, number | FieldSample>;
  profiles: Record<string, Profile>;
  /** Whether x has ends, so that profiles do not repeat. */
  bounded: boolean;
}

/** A block of values. A uniform one is the same at every point, and is computed only once. */
interface Register {
  address: Address;
  uniform?: number;
}

/** Formulas compiled to a list of kernel calls, with their common parts shared. */
export class FormulaProgram {
  /** Where the caller puts the points, per axis. */
  readonly coordinates: Address[];
  protected readonly workspace: Workspace;
  private readonly grid: Grid;
  private readonly bindings: Bindings;
  private readonly registers = new Map<string, Register>();
  private readonly instructions: ((kernels: Kernels, count: number) => void)[] = [];

  constructor(workspace: Workspace, grid: Grid, bindings: Bindings) {
    this.workspace = workspace;
    this.grid = grid;
    this.bindings = bindings;
    this.coordinates = grid.cells.map(() => workspace.doubles(BLOCK));
  }

  /** Adds a formula, and returns where `evaluate` will leave its values. */
  compile(expression: Expression): Address {
    return this.registerOf(expression).address;
  }

  /** Where the caller puts the values of a coordinate, of `t` or of `ne`. */
  input(name: string): Address {
    const axis = AXES.findIndex((each) => each === name);
    return axis >= 0 ? this.coordinates[axis] : this.shared(`input ${name}`, () => {}).address;
  }

  evaluate(count: number, kernels = this.workspace.kernels): void {
    for (const instruction of this.instructions) instruction(kernels, count + (count % 2));
  }

  private registerOf(expression: Expression): Register {
    switch (expression.kind) {
      case "number":
        return this.constant(expression.value);
      case "variable":
        return this.variable(expression.name);
      case "profile":
        return this.profile(expression.name, this.registerOf(expression.position).address);
      case "call": {
        const [a, b = a] = expression.operands.map((operand) => this.registerOf(operand));
        return this.operation(expression.name, a, b);
      }
      case "if": {
        const [condition, a, b] = expression.operands.map((operand) => this.registerOf(operand));
        return this.choice(condition, a, b);
      }
    }
  }

  /** The register called `key`. If it is new, `define` says how it gets its values. */
  private shared(key: string, define: (register: Register) => void): Register {
    let register = this.registers.get(key);
    if (!register) {
      register = { address: this.workspace.doubles(BLOCK) };
      define(register);
      this.registers.set(key, register);
    }
    return register;
  }

  private makeUniform(register: Register, value: number): void {
    register.uniform = value;
    this.workspace.view(register.address, BLOCK).fill(value);
  }

  private constant(value: number): Register {
    return this.shared(`number ${value}`, (register) => this.makeUniform(register, value));
  }

  private variable(name: string): Register {
    const value = this.bindings.values.get(name);
    if (value === undefined) return { address: this.input(name) };
    return typeof value === "number" ? this.constant(value) : this.randomField(name, value);
  }

  private operation(name: OperationName, a: Register, b: Register): Register {
    if (name === "power" && b.uniform === 2) return this.operation("multiply", a, a);
    const code = Number(this.workspace.kernels.Operation[name]);
    return this.shared(`${name} ${a.address} ${b.address}`, (register) => {
      const apply = (kernels: Kernels, count: number): void =>
        kernels.applyOperation(code, register.address, a.address, b.address, count);
      if (a.uniform === undefined || b.uniform === undefined) {
        this.instructions.push(apply);
      } else {
        apply(this.workspace.kernels, 2);
        this.makeUniform(register, this.workspace.view(register.address, 1)[0]);
      }
    });
  }

  private choice(condition: Register, a: Register, b: Register): Register {
    if (Number.isNaN(condition.uniform)) return condition;
    if (condition.uniform !== undefined) return condition.uniform === 0 ? b : a;
    return this.shared(`if ${condition.address} ${a.address} ${b.address}`, ({ address }) => {
      this.instructions.push((kernels, count) =>
        kernels.chooseBranch(address, condition.address, a.address, b.address, count),
      );
    });
  }

  private profile(name: string, positions: Address): Register {
    const { workspace } = this;
    const { x, value } = this.bindings.profiles[name];
    return this.shared(`profile ${name} ${positions}`, ({ address }) => {
      const [knots, values] = [workspace.store(x), workspace.store(value)];
      const period = this.bindings.bounded ? 0 : this.grid.lengths[0];
      this.instructions.push((kernels, count) =>
        kernels.interpolateProfile(address, positions, knots, values, x.length, period, count),
      );
    });
  }

  /** Has one axis's modes tabulated, and returns the row of mode 0. */
  private modeTable(axis: number, highest: number, period: number): Address {
    const { workspace } = this;
    const middle = workspace.bytes((2 * highest + 1) * ROW_BYTES) + highest * ROW_BYTES;
    const wavenumber = (2 * Math.PI) / period;
    this.instructions.push((kernels, count) =>
      kernels.tabulateModes(middle, ROW_BYTES, highest, wavenumber, this.coordinates[axis], count),
    );
    return middle;
  }

  private randomField(name: string, { modes, coefficients, periods }: FieldSample): Register {
    return this.shared(`field ${name}`, ({ address }) => {
      const tables = this.coordinates.map((_, axis) =>
        this.modeTable(axis, Math.max(...modes.map((mode) => Math.abs(mode[axis]))), periods[axis]),
      );
      const ones = tables[0];
      const factors = modes.map((mode) => mode.map((m, axis) => tables[axis] + m * ROW_BYTES));
      this.instructions.push((kernels, count) => {
        kernels.fillRamp(address, 0, 0, count);
        factors.forEach(([x, y = ones, z = ones], term) => {
          kernels.addMode(address, coefficients[term], x, y, z, count);
        });
      });
    });
  }
}

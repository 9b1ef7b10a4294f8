// Looks for structure that is thinner than a cell. The box is halved wherever a formula's bounds
// leave most in doubt, and each part is then sampled at random: no layer can hide between points.
import { rounded, type Warning } from "../errors.js";
import { FormulaBounds, type Range } from "../formulas/bounds.js";
import { Problem } from "../formulas/problem.js";
import { type Bindings, BLOCK, FormulaProgram } from "../formulas/program.js";
import { AXES, type Grid, product } from "../grid/grid.js";
import { Workspace } from "../kernels/workspace.js";
import type { ParameterValues } from "../math/distribution.js";
import { hash, toUnit } from "../math/hash.js";
import { type Expression, variablesOf } from "../scenario/formula.js";
import type { RunScenario } from "../scenario/types.js";

/** What the scan finds of one formula. */
interface Scan {
  integral: number;
  /** The variance of that estimate. */
  doubt: number;
  /** ∫ |f − its mean| */
  disturbance: number;
  /** The mean square by which f differs from its value at the cell's centre, over its variance. */
  withinCells: number;
}

/** The start as the formulas give it, whatever the grid. */
export interface FineScan {
  /** Of all populations' densities together. */
  mass: Omit<Scan, "withinCells">;
  /** The formula with the largest share of its variance within cells. */
  thinnest: { key: string; withinCells: number };
}

interface Part {
  box: Range[];
  /** The most by which the integral over the box is open. */
  play: number;
}

/** By the number of axes along which a formula varies. */
const PARTS = [96, 384, 768];
const POINTS_PER_PART = 4;
/** Bounds beyond this come from a division by a range that holds 0, and say nothing. */
const WIDEST_BOUND = 1e12;

function volumeOf(box: Range[]): number {
  return product(box.map(([from, to]) => to - from));
}

function divide(expression: Expression, axes: number[], grid: Grid, bounds: FormulaBounds): Part[] {
  const widthOver = (box: Range[]): number => {
    const [lowest, highest] = bounds.over(expression, box);
    return Math.min(WIDEST_BOUND, highest - lowest || 0);
  };
  const partOf = (box: Range[]): Part => ({ box, play: widthOver(box) * volumeOf(box) });
  const middleOf = ([from, to]: Range): number => (from + to) / 2;
  /** The axis that leaves least in doubt once it is fixed; of equals, the longest in cells. */
  const axisToCut = ({ box, play }: Part): number => {
    if (axes.length === 1) return axes[0];
    const cuts = axes.map((axis) => {
      const middle = middleOf(box[axis]);
      const left = widthOver(box.with(axis, [middle, middle])) * volumeOf(box);
      return { axis, left, cells: (box[axis][1] - box[axis][0]) / grid.spacing[axis] };
    });
    const least = Math.min(...cuts.map(({ left }) => left));
    return cuts
      .filter(({ left }) => left <= least + 0.05 * play)
      .reduce((a, b) => (b.cells > a.cells ? b : a)).axis;
  };
  const parts = [partOf(grid.lengths.map((length) => [0, length]))];
  while (parts.length < PARTS[axes.length - 1]) {
    let worst = 0;
    for (let i = 1; i < parts.length; i++) if (parts[i].play > parts[worst].play) worst = i;
    if (parts[worst].play === 0) break;
    const { box } = parts[worst];
    const axis = axisToCut(parts[worst]);
    const middle = middleOf(box[axis]);
    parts[worst] = partOf(box.with(axis, [box[axis][0], middle]));
    parts.push(partOf(box.with(axis, [middle, box[axis][1]])));
  }
  return parts;
}

/** Impossible values count as 0: the run that meets them says where they are. */
function evaluator(
  workspace: Workspace,
  program: FormulaProgram,
  expression: Expression,
): (points: number[][]) => number[] {
  const address = program.compile(expression);
  return (points) => {
    const values: number[] = [];
    for (let first = 0; first < points.length; first += BLOCK) {
      const block = points.slice(first, first + BLOCK);
      program.coordinates.forEach((coordinates, axis) =>
        workspace.view(coordinates, BLOCK).set(block.map((point) => point[axis])),
      );
      program.evaluate(block.length);
      for (const value of workspace.view(address, block.length))
        values.push(Math.abs(value) < 1e24 ? value : 0);
    }
    return values;
  };
}

function scanFormula(
  workspace: Workspace,
  grid: Grid,
  bindings: Bindings,
  expression: Expression,
): Scan {
  const names = variablesOf(expression, new Set());
  const hasField = [...names].some((name) => typeof bindings.values.get(name) === "object");
  const axes = grid.cells.flatMap((_, axis) => (hasField || names.has(AXES[axis]) ? [axis] : []));
  const parts = divide(expression, axes, grid, new FormulaBounds(workspace, grid, bindings));
  const points = parts.flatMap(({ box }, i) =>
    Array.from({ length: POINTS_PER_PART }, (_, k) =>
      box.map(([from, to], axis) => from + (to - from) * toUnit(hash(i, 3 * k + axis))),
    ),
  );
  const centreOf = (x: number, axis: number): number =>
    (Math.floor(x / grid.spacing[axis]) + 0.5) * grid.spacing[axis];
  const evaluate = evaluator(workspace, new FormulaProgram(workspace, grid, bindings), expression);
  const values = evaluate(points);
  const atCentres = evaluate(points.map((point) => point.map(centreOf)));
  const weights = parts.map(({ box }) => volumeOf(box) / POINTS_PER_PART);
  const weightOf = (i: number): number => weights[Math.floor(i / POINTS_PER_PART)];
  const integrate = (term: (value: number, i: number) => number): number =>
    values.reduce((sum, value, i) => sum + weightOf(i) * term(value, i), 0);
  const square = (value: number): number => value * value;

  const integral = integrate((value) => value);
  const mean = integral / product(grid.lengths);
  const variance = integrate((value) => square(value - mean));
  const varies = variance > 1e-20 * mean * integral;
  return {
    integral,
    doubt: integrate((value, i) => (weightOf(i) * square(value - values[i ^ 1])) / 2),
    disturbance: integrate((value) => Math.abs(value - mean)),
    withinCells: varies ? integrate((value, i) => square(value - atCentres[i])) / variance : 0,
  };
}

export function scanFinely(scenario: RunScenario, parameters: ParameterValues): FineScan {
  const problem = Problem.of(scenario);
  const bindings = problem.bind(parameters);
  const mass = { integral: 0, doubt: 0, disturbance: 0 };
  let thinnest = { key: "", withinCells: 0 };
  for (const { density, velocity, temperature } of problem.formulas.ions) {
    for (const formula of [density, ...velocity, temperature]) {
      if (formula !== density && formula.expression.kind === "number") continue;
      const scan = Workspace.borrow((workspace) =>
        scanFormula(workspace, problem.grid, bindings, formula.expression),
      );
      if (scan.withinCells > thinnest.withinCells)
        thinnest = { key: formula.key, withinCells: scan.withinCells };
      if (formula !== density) continue;
      mass.integral += scan.integral;
      mass.doubt += scan.doubt;
      mass.disturbance += scan.disturbance;
    }
  }
  // A source is looked at in the middle of the run, among electrons of density 1.
  const values = new Map([["t", scenario.endTime / 2], ["ne", 1], ...bindings.values]);
  for (const { rate } of problem.formulas.sources ?? []) {
    const { withinCells } = Workspace.borrow((workspace) =>
      scanFormula(workspace, problem.grid, { ...bindings, values }, rate.expression),
    );
    if (withinCells > thinnest.withinCells) thinnest = { key: rate.key, withinCells };
  }
  return { mass, thinnest };
}

/** Warns when loading changed the mass by 1%, or by a tenth of what departs from a uniform plasma. */
export function massWarnings({ mass }: FineScan, loaded: number): Warning[] {
  const { integral, doubt, disturbance } = mass;
  const allowed = Math.min(0.01 * integral, 0.1 * disturbance) + 1e-6 * integral;
  const error = loaded - integral;
  if (Math.abs(error) <= allowed + 5 * Math.sqrt(doubt)) return [];
  const message =
    `The run starts with a mass of ${rounded(loaded)}, which is ${rounded((100 * Math.abs(error)) / integral, 2)}% ` +
    `${error > 0 ? "more" : "less"} than the formulas give: the density has a layer or an edge within a cell. ` +
    "Raise domain.cells, or put edges on the faces of cells.";
  return [{ code: "mass-error", message }];
}

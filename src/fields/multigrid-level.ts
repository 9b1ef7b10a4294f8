import { product } from "../grid/grid.js";
import type { LevelPlan } from "./coarsening.js";
import { storeRecord } from "../kernels/records.js";
import type { Address, Kernels, Workspace } from "../kernels/workspace.js";

interface Axis {
  cells: number;
  stride: number;
  faces: Address;
  faceWeights: Address;
}

/** The roots of the Chebyshev polynomials of degree 1 to 4. */
const CHEBYSHEV_ROOTS = [
  [0],
  [Math.SQRT1_2, -Math.SQRT1_2],
  [0, 0.8660254037844386, -0.8660254037844386],
  [0.3826834323650898, -0.3826834323650898, 0.9238795325112867, -0.9238795325112867],
];

/** The strongest coupling for which 1 to 4 sweeps alone do as well as a cycle over coarser grids. */
const COUPLING_LIMITS = [0.25, 0.55, 0.72, 0.82];

/** One grid of the hierarchy, with its operator and its smoother: Chebyshev-weighted Jacobi sweeps. */
export class MultigridLevel {
  /** The `Level` of assembly/volume/level.ts. */
  readonly record: Address;
  readonly size: number;
  readonly axes: Axis[];
  /** The result of the last sweep, and the array that the next will write. */
  solution: Address;
  spare: Address;
  /** The equation is (A + diagonal)·solution = source. */
  source: Address;
  diagonal: Address;
  /** Whether the diagonal is so strong here that coarser grids would add nothing. */
  dominant = false;
  private readonly kernels: Kernels;
  private readonly inverseDiagonal: Address;
  private readonly roughest: number;
  /** The sweeps damp the eigenvalues of D⁻¹A within `radius` of `centre`. */
  private centre = 1;
  private radius = 0;
  private roots = CHEBYSHEV_ROOTS[0];

  /** The finest level borrows its source and diagonal from the caller. */
  constructor(workspace: Workspace, plan: LevelPlan, finest: boolean) {
    const cells = plan.axes.map((axis) => axis.cells);
    const field = (): Address => workspace.doubles(product(cells));
    this.kernels = workspace.kernels;
    this.size = product(cells);
    this.roughest = plan.roughest;
    this.axes = plan.axes.map((axis, index) => ({
      cells: axis.cells,
      stride: product(cells.slice(index + 1)),
      faces: field(),
      faceWeights: workspace.store(axis.faceWeights),
    }));
    this.inverseDiagonal = field();
    this.solution = field();
    this.spare = field();
    this.source = finest ? 0 : field();
    this.diagonal = finest ? 0 : field();
    const inThree = <T>(layer: T, values: T[]): T[] => [layer, ...values].slice(-3);
    const faces = this.axes.map((axis) => axis.faces);
    const kept = plan.axes.map((axis) => axis.kept);
    this.record = storeRecord(workspace, [
      ...inThree(1, cells),
      ...inThree(0, faces),
      this.inverseDiagonal,
      ...inThree([0, 1], kept).map((range) => storeRecord(workspace, range)),
    ]);
  }

  /** Fits the smoother to the present diagonal. */
  prepare(): void {
    const coupling = this.kernels.multigridInvertDiagonal(this.record, this.diagonal);
    const degree = COUPLING_LIMITS.findIndex((limit) => coupling <= limit);
    this.dominant = degree >= 0;
    const lowest = this.dominant ? 1 - coupling : Math.min(this.roughest, 0.5);
    this.centre = (1 + coupling + lowest) / 2;
    this.radius = (1 + coupling - lowest) / 2;
    this.roots = CHEBYSHEV_ROOTS[this.dominant ? degree : 1];
  }

  /** Smooths from a solution of zero. Returns source·solution. */
  smoothFromZero(): number {
    const { solution, source, inverseDiagonal, size } = this;
    const first = this.kernels.multigridFirstSweep(
      solution,
      source,
      inverseDiagonal,
      this.weight(0),
      size,
    );
    return this.roots.length === 1 ? first : this.smooth(1);
  }

  /** Returns source·solution. */
  smooth(firstSweep = 0): number {
    let alignment = 0;
    for (let sweep = firstSweep; sweep < this.roots.length; sweep++) {
      const { record, solution, spare, source } = this;
      alignment = this.kernels.multigridRelax(record, spare, solution, source, this.weight(sweep));
      this.solution = spare;
      this.spare = solution;
    }
    return alignment;
  }

  restrictConductance(coarse: MultigridLevel): void {
    this.axes.forEach(({ cells, stride, faces, faceWeights }, axis) => {
      this.kernels.multigridWeighFaces(this.spare, faces, this.size, cells, stride, faceWeights);
      this.kernels.multigridRestrict(
        this.record,
        this.spare,
        coarse.record,
        coarse.axes[axis].faces,
      );
    });
  }

  restrictDiagonal(coarse: MultigridLevel): void {
    this.kernels.multigridRestrict(this.record, this.diagonal, coarse.record, coarse.diagonal);
  }

  restrictResidual(coarse: MultigridLevel): void {
    const { kernels, record, spare } = this;
    kernels.multigridResidual(record, spare, this.solution, this.source, this.diagonal);
    kernels.multigridRestrict(record, spare, coarse.record, coarse.source);
  }

  addCorrection(coarse: MultigridLevel): void {
    this.kernels.multigridProlong(this.record, this.solution, coarse.record, coarse.solution);
  }

  private weight(sweep: number): number {
    return 1 / (this.centre + this.radius * this.roots[sweep]);
  }
}

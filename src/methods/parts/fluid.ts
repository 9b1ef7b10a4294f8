import type { Grid } from "../../grid/grid.js";
import { type AxisLayout, axisLayouts } from "../../grid/stencils.js";
import type { Address, Kernels, Workspace } from "../../kernels/workspace.js";

/** The conserved variables of a fluid, one value per cell. */
export interface FluidState<Values> {
  density: Values;
  current: Values[];
  /** n·T of the ions, which the flow carries. Without it, the pressure is the electrons': n. */
  pressure?: Values;
}

/** A fluid on a periodic grid, moved by centred fluxes with viscosity, one axis at a time. */
export class Fluid {
  /** Each sweep reads `now`, writes `next`, and swaps them. */
  private readonly arrays: Record<"now" | "next", FluidState<Address>>;
  private readonly kernels: Kernels;
  private readonly grid: Grid;
  private readonly layouts: AxisLayout[];
  private readonly velocity: Address;
  private readonly flux: Address;

  constructor(workspace: Workspace, grid: Grid, initial: FluidState<Float64Array>) {
    const stored = (): FluidState<Address> => ({
      density: workspace.store(initial.density),
      current: initial.current.map((values) => workspace.store(values)),
      pressure: initial.pressure && workspace.store(initial.pressure),
    });
    this.kernels = workspace.kernels;
    this.grid = grid;
    this.layouts = axisLayouts(grid);
    this.arrays = workspace.state({ now: stored(), next: stored() });
    this.velocity = workspace.doubles(grid.size);
    this.flux = workspace.doubles(grid.size);
  }

  get state(): FluidState<Address> {
    return this.arrays.now;
  }

  /** Finds the flow along an axis, which `transport` then uses, and returns its top speed. */
  measureFlow(axis: number): number {
    const { density, current, pressure = density } = this.state;
    return this.kernels.momentumFlux(
      this.flux,
      this.velocity,
      density,
      current[axis],
      pressure,
      this.grid.size,
    );
  }

  /** `ratio` is Δt/h. A `viscosity` of 1 is Lax–Friedrichs; the Courant number is Rusanov. */
  transport(axis: number, ratio: number, viscosity: number): void {
    const { now: state, next } = this.arrays;
    this.sweep(next.current[axis], state.current[axis], this.flux, axis, ratio, viscosity);
    this.sweep(next.density, state.density, state.current[axis], axis, ratio, viscosity);
    for (let other = 0; other < this.grid.dimension; other++) {
      if (other !== axis)
        this.carry(next.current[other], state.current[other], axis, ratio, viscosity);
    }
    if (state.pressure && next.pressure)
      this.carry(next.pressure, state.pressure, axis, ratio, viscosity);
    this.arrays.now = next;
    this.arrays.next = state;
  }

  /** J −= Δt·n·∂φ/∂x, in 1D. */
  accelerate(potential: Address, timeStep: number): void {
    const { size, spacing } = this.grid;
    this.kernels.differenceAxis(this.flux, potential, -0.5 / spacing[0], 1, size, 1);
    this.kernels.addProduct(this.state.current[0], timeStep, this.state.density, this.flux, size);
  }

  private carry(
    out: Address,
    values: Address,
    axis: number,
    ratio: number,
    viscosity: number,
  ): void {
    this.kernels.carriedFlux(this.flux, values, this.velocity, this.grid.size);
    this.sweep(out, values, this.flux, axis, ratio, viscosity);
  }

  private sweep(
    out: Address,
    values: Address,
    flux: Address,
    axis: number,
    ratio: number,
    viscosity: number,
  ): void {
    const { outer, cells, inner } = this.layouts[axis];
    this.kernels.transportAxis(out, values, flux, ratio, viscosity, outer, cells, inner);
  }
}

// Tells a run that heats or damps itself from one that keeps its energy.
import { componentNames } from "../grid/grid.js";
import type { Workspace } from "../kernels/workspace.js";
import { log } from "../math/portable.js";
import type { Instant } from "./diagnostics/diagnostic.js";
import { energyOf, type Readings } from "./diagnostics/diagnostics.js";
import { massIntegral } from "./diagnostics/integrals.js";
import type { Exchange } from "../methods/solver.js";
import { average } from "../math/vectors.js";
import { rounded, type Warning } from "../errors.js";
import { DEFAULT_METHOD, METHODS } from "../methods/methods.js";
import type { SolverSettings } from "../scenario/types.js";

/** Energy may change by this share of the free energy before a run says so. */
const DRIFT_LIMIT = 0.05;

/** `change` is the energy's largest departure from its start, as a share of the free energy. */
function energyWarnings({ method, field }: SolverSettings, change: number): Warning[] {
  // A fluid loses energy in shocks, and an isothermal one trades it with a heat bath.
  const { heatingRemedy, keepsEnergy } = METHODS[method];
  if (heatingRemedy === undefined || Math.abs(change) <= DRIFT_LIMIT) return [];
  const amount = `${rounded(100 * Math.abs(change), 2)}% of the energy in waves and heat`;
  if (change > 0) {
    let remedy = heatingRemedy;
    if (field === "penalty") remedy = 'Use solver.field = "newton", or a smaller solver.timeStep.';
    else if (method !== DEFAULT_METHOD) remedy += ` The method "${DEFAULT_METHOD}" heats least.`;
    return [
      {
        code: "numerical-heating",
        message: `The run heats itself: its energy rose by ${amount}. ${remedy}`,
      },
    ];
  }
  const remedy = keepsEnergy
    ? "Use a smaller solver.timeStep, or more cells."
    : `This first-order method damps waves: use more cells, or solver.method = "${DEFAULT_METHOD}".`;
  return [{ code: "energy-drift", message: `The run lost ${amount}. ${remedy}` }];
}

/**
 * The energy beyond that of a uniform cold beam of the same mass and momentum. Errors in the mass
 * and in Newton's method enter the whole energy at first order, but this one only at second.
 */
function freeEnergy(instant: Instant, readings: Readings): number {
  const { grid, smoothedPotential: potential, smoothedElectrons: electrons } = instant;
  const { kineticEnergy, fieldEnergy } = readings;
  const { temperature } = instant.boltzmann;
  const mass = massIntegral(instant, (ions) => ions.density);
  const density = instant.species.reduce(
    (all, each) => all + each.ion.charge * average(each.density),
    0,
  );
  const level = temperature * log(density);
  let sum = 0;
  for (let j = 0; j < grid.size; j++)
    sum += (potential[j] - level) * electrons[j] - temperature * (electrons[j] - density);
  const beam = componentNames("momentum", grid.dimension).reduce(
    (all, name) => all + (0.5 * readings[name] * readings[name]) / mass,
    0,
  );
  return kineticEnergy - beam + fieldEnergy + grid.cellVolume * sum;
}

export class EnergyWatch {
  /** The free energy when first observed, its largest change since, and the scale of that. */
  private readonly state: {
    start: number | undefined;
    change: number;
    scale: number;
    last: number;
  };

  constructor(
    workspace: Workspace,
    private readonly settings: SolverSettings,
    private readonly exchange?: Exchange,
    private readonly driven = false,
  ) {
    this.state = workspace.state({ start: undefined, change: 0, scale: 0, last: 0 });
  }

  observe(instant: Instant, readings: Readings): void {
    const { state, exchange } = this;
    const change = exchange
      ? this.unaccounted(exchange, instant, readings)
      : this.changeOfFree(instant, readings);
    if (Math.abs(change) > Math.abs(state.change)) state.change = change;
  }

  warnings(): Warning[] {
    return energyWarnings(this.settings, this.state.change / this.state.scale || 0);
  }

  private changeOfFree(instant: Instant, readings: Readings): number {
    const free = freeEnergy(instant, readings);
    const start = (this.state.start ??= free);
    this.state.scale = Math.max(start, 1e-11 * (readings.kineticEnergy + readings.mass));
    return free - start;
  }

  /** What the budget misses for certain. Its scale is the energy that is there or has passed through. */
  private unaccounted(exchange: Exchange, { boltzmann }: Instant, readings: Readings): number {
    const [gained, lost, work] = (["energyIn", "energyOut", "work"] as const).map((name) =>
      exchange.entry(name),
    );
    const { kineticEnergy, fieldEnergy, mass } = readings;
    const { state } = this;
    // An empty box has no potential at which to book its first ions.
    if (mass === 0) return 0;
    const kept = energyOf(readings) - (gained - lost + work);
    const missed = kept - (state.start ??= kept);
    const electrons = boltzmann.temperature * (0.01 * mass + exchange.entry("ionsIn"));
    state.scale = Math.max(state.scale, kineticEnergy + fieldEnergy + gained + lost + electrons);
    const certain = Math.max(0, Math.abs(missed) - (exchange.wallCharge()?.workDoubt ?? 0));
    // A jump in a drive shows in the field half a step before its work is booked.
    const lasting = this.driven ? Math.min(certain, state.last) : certain;
    state.last = certain;
    return Math.sign(missed) * lasting;
  }
}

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
  /** The free energy when first observed, and its largest change since, as a share of that. */
  private readonly state: { start: number | undefined; change: number };

  constructor(
    workspace: Workspace,
    private readonly settings: SolverSettings,
    private readonly exchange?: Exchange,
  ) {
    this.state = workspace.state({ start: undefined, change: 0 });
  }

  observe(instant: Instant, readings: Readings): void {
    const { state, exchange } = this;
    const change = exchange
      ? this.unaccounted(exchange, instant, readings)
      : this.changeOfFree(instant, readings);
    if (Math.abs(change) > Math.abs(state.change)) state.change = change;
  }

  warnings(): Warning[] {
    return energyWarnings(this.settings, this.state.change);
  }

  private changeOfFree(instant: Instant, readings: Readings): number {
    const free = freeEnergy(instant, readings);
    const start = (this.state.start ??= free);
    const roundOff = 1e-11 * (readings.kineticEnergy + readings.mass);
    return (free - start) / Math.max(start, roundOff);
  }

  /** What the budget misses, as a share of the energy that is there or has passed through. */
  private unaccounted(exchange: Exchange, { boltzmann }: Instant, readings: Readings): number {
    const [gained, lost, work] = (["energyIn", "energyOut", "work"] as const).map((name) =>
      exchange.entry(name),
    );
    const kept = energyOf(readings) - (gained - lost + work);
    const start = (this.state.start ??= kept);
    const { kineticEnergy, fieldEnergy, mass } = readings;
    const scale = kineticEnergy + fieldEnergy + gained + lost + 0.01 * boltzmann.temperature * mass;
    return scale > 0 ? (kept - start) / scale : 0;
  }
}

import type { Impacts } from "../../processes/flight.js";
import type { DistributionSettings } from "../../scenario/laboratory-types.js";

/** A species' sums over the ions that reach an end: of 1, E, E², and the angle. */
export const IMPACT_SUMS = 4;
const RIGHT_ANGLE = 90;

/** Adds `share` of a step's ions to the sums of their species. */
export function sumImpacts(sums: Float64Array, impacts: Impacts, share: number): void {
  for (let i = 0; i < impacts.count; i++) {
    const at = IMPACT_SUMS * impacts.species[i];
    const ions = share * impacts.ions[i];
    const energy = impacts.energy[i];
    sums[at] += ions;
    sums[at + 1] += ions * energy;
    sums[at + 2] += ions * energy * energy;
    sums[at + 3] += ions * impacts.angle[i];
  }
}

/** The bins in energy and angle. An ion beyond them counts in the nearest. */
export class ImpactBins {
  /** For one species. */
  readonly size: number;
  private readonly energies: number;
  private readonly angles: number;
  private readonly lowest: number;
  private readonly width: number;

  constructor({
    energyCells = 1,
    angleCells = 1,
    energyRange = [0, 1],
  }: DistributionSettings = {}) {
    this.energies = energyCells;
    this.angles = angleCells;
    this.size = energyCells * angleCells;
    [this.lowest] = energyRange;
    this.width = (energyRange[1] - energyRange[0]) / energyCells;
  }

  /** A single bin in angle stands at 0, as ions with one velocity arrive along the normal. */
  centres(): { energy: Float64Array; angle: Float64Array } {
    const { energies, angles, lowest, width } = this;
    return {
      energy: Float64Array.from({ length: energies }, (_, i) => lowest + (i + 0.5) * width),
      angle: Float64Array.from({ length: angles }, (_, j) =>
        angles > 1 ? (RIGHT_ANGLE * (j + 0.5)) / angles : 0,
      ),
    };
  }

  /** Adds `share` of a step's ions to the bins of their species. Returns those beyond the range. */
  add(bins: Float64Array, impacts: Impacts, share: number): number {
    const { energies, angles, lowest, width, size } = this;
    let beyond = 0;
    for (let i = 0; i < impacts.count; i++) {
      const ions = share * impacts.ions[i];
      const wanted = Math.floor((impacts.energy[i] - lowest) / width);
      const row = Math.max(0, Math.min(energies - 1, wanted));
      const column = Math.min(angles - 1, Math.floor((impacts.angle[i] * angles) / RIGHT_ANGLE));
      bins[impacts.species[i] * size + row * angles + column] += ions;
      if (row !== wanted) beyond += ions;
    }
    return beyond;
  }
}

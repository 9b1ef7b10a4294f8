import { badValue } from "../errors.js";
import { BLOCK } from "../formulas/program.js";
import type { SourceProfile } from "../formulas/source-profile.js";
import { log } from "../math/portable.js";
import type { Ion } from "../particles/open-line-store.js";
import type { Start } from "../particles/species.js";
import { Births, invertCumulative, particlesPerFeed, residenceTime } from "./births.js";
import type { Flight } from "./flight.js";

/** Ions that are born in the volume at the whole step, with equal weights, where the rate puts them. */
export class Source {
  /** ∫ rate over the line, as last measured. */
  total = NaN;
  readonly replacesLosses: boolean;
  private readonly cumulative: Float64Array;
  private readonly births: Births;
  private readonly perStep: number;
  /** The ions per area that are still to be made. */
  private readonly state: { owed: number };
  private readonly places = new Float64Array(BLOCK);
  private readonly ion: Ion = { position: 0, weight: 0, x: 0, y: 0, z: 0 };

  constructor(
    private readonly setup: Start,
    private readonly profile: SourceProfile,
    private readonly flight: Flight,
  ) {
    const { workspace, grid, surroundings, timeStep } = setup;
    const { species } = profile;
    this.replacesLosses = profile.source.replaceLosses;
    this.cumulative = new Float64Array(profile.parts + 1);
    this.births = new Births(setup);
    this.state = workspace.state({ owed: 0 });
    const outlets = surroundings.ends.filter(({ kind }) => kind !== "mirror").length;
    const sound = Math.sqrt((species.charge * surroundings.electrons.temperature) / species.mass);
    const stay =
      outlets === 0
        ? surroundings.endTime
        : residenceTime(setup, species, grid.lengths[0] / outlets, 0.55 * sound);
    const wanted = (particlesPerFeed(setup, species) * timeStep) / stay;
    this.perStep = wanted > 1 ? Math.round(wanted) : wanted;
  }

  measure(time: number, electrons: Float64Array): void {
    if (this.profile.changes || Number.isNaN(this.total))
      this.total = this.profile.integrate(this.cumulative, time, electrons);
  }

  /** The ions of `span` steps, of which `due` exists by the whole step. */
  emit(time: number, span: number, due: number): void {
    const { state } = this;
    state.owed += span * this.setup.timeStep * this.total;
    const count = this.births.count(span * this.perStep);
    if (count === 0 || !(this.total > 0)) return;
    this.make(time, count, state.owed, due);
    state.owed = 0;
  }

  /** Makes up for `share` of `lost` ions per area, with particles of the weight that the species began with. */
  replace(time: number, lost: number, share: number, due: number): void {
    const { species } = this.flight;
    const { grid, settings, surroundings } = this.setup;
    if (!(share >= 0)) {
      const { key, text } = this.profile.source.rate;
      throw badValue(
        key,
        text,
        "that is 0 everywhere, so it cannot replace losses. Keep it above 0 somewhere.",
      );
    }
    const each =
      (species.weight * grid.cellVolume * surroundings.species.length) / (settings.particles ?? 1);
    const count = Math.round((share * lost) / each);
    this.births.count(count);
    if (count > 0) this.make(time, count, share * lost, due);
  }

  private make(time: number, count: number, ions: number, due: number): void {
    const { births, flight, ion, profile, cumulative } = this;
    const { grid, surroundings } = this.setup;
    const cellsPerPart = grid.size / profile.parts;
    const across = surroundings.components === 3;
    for (let first = 0; first < count; first += BLOCK) {
      const places = this.places.subarray(0, Math.min(BLOCK, count - first));
      for (let k = 0; k < places.length; k++)
        places[k] =
          cellsPerPart * invertCumulative(cumulative, this.total * births.place(first + k, count));
      const { velocity, temperature } = profile.maxwellianAt(places, time);
      for (let k = 0; k < places.length; k++) {
        const thermal = temperature[k] > 0 ? Math.sqrt(temperature[k] / profile.species.mass) : 0;
        const heat = (axis: number): number => {
          if (thermal === 0 || (axis > 0 && !across)) return 0;
          return (
            thermal *
            (axis === 0 && profile.source.fluxWeighted ? this.fluxWeighted() : births.normal(axis))
          );
        };
        ion.position = places[k];
        ion.weight = ions / (count * grid.cellVolume);
        ion.x = (velocity[0][k] + heat(0)) / flight.unit;
        ion.y = ((velocity.length > 1 ? velocity[1][k] : 0) + heat(1)) / flight.unit;
        ion.z = ((velocity.length > 1 ? velocity[2][k] : 0) + heat(2)) / flight.unit;
        if (ion.weight > 1e-30) flight.launch(ion, 0, due);
      }
    }
  }

  /** From Emmert's |v|·exp(−v²/2). */
  private fluxWeighted(): number {
    const signed = 2 * this.births.next(0) - 1;
    return Math.sign(signed) * Math.sqrt(-2 * log(1 - Math.abs(signed)));
  }
}

import type { InflowProfile } from "../formulas/surroundings.js";
import { exp } from "../math/portable.js";
import type { Ion } from "../particles/open-line-store.js";
import type { Start } from "../particles/species.js";
import { Births, invertCumulative, particlesPerFeed, residenceTime } from "./births.js";
import type { Flight } from "./flight.js";

const BINS = 400;
/** In thermal speeds. */
const REACH = 6;

/** The speeds with which a drifting Maxwellian crosses a plane, in thermal speeds. */
class FluxDistribution {
  private readonly cumulative = new Float64Array(BINS + 1);
  private drift = NaN;
  private lowest = 0;
  private width = 0;

  /** Sets the drift, and returns the flux of a unit density. */
  fluxAt(drift: number): number {
    const { cumulative } = this;
    if (drift === this.drift) return cumulative[BINS];
    this.drift = drift;
    this.lowest = Math.max(0, drift - REACH);
    this.width = (drift > 0 ? drift + REACH - this.lowest : REACH / (1 - drift / 3)) / BINS;
    for (let bin = 0; bin < BINS; bin++) {
      const speed = this.lowest + (bin + 0.5) * this.width;
      const density = exp(-0.5 * (speed - drift) * (speed - drift)) / Math.sqrt(2 * Math.PI);
      cumulative[bin + 1] = cumulative[bin] + this.width * speed * density;
    }
    return cumulative[BINS];
  }

  /** Within a bin the flux grows with the speed, or the slowest ions would be too dense. */
  speed(unit: number): number {
    const place = invertCumulative(this.cumulative, unit * this.cumulative[BINS]);
    const bin = Math.floor(place);
    const low = this.lowest + bin * this.width;
    return Math.sqrt(low * low + (place - bin) * this.width * (2 * low + this.width));
  }
}

/** Ions that enter through an open end, evenly in time. */
export class Inflow {
  private readonly births: Births;
  private readonly distribution = new FluxDistribution();
  private readonly perStep: number;
  private readonly inward: number;
  private readonly ion: Ion = { position: 0, weight: 0, x: 0, y: 0, z: 0 };

  constructor(
    private readonly setup: Start,
    private readonly profile: InflowProfile,
    private readonly side: number,
    private readonly flight: Flight,
  ) {
    const { grid, surroundings, timeStep } = setup;
    const { species, velocity, temperature } = profile;
    this.births = new Births(setup);
    this.inward = 1 - 2 * side;
    const time = surroundings.endTime / 2;
    const thermal = Math.sqrt(temperature(time) / species.mass);
    const sound = Math.sqrt((species.charge * surroundings.electrons.temperature) / species.mass);
    const speed = Math.max(this.inward * velocity[0](time), 0.8 * thermal, 0.25 * sound);
    const crossings = surroundings.ends[1 - side].kind === "mirror" ? 2 : 1;
    const stay = residenceTime(setup, species, crossings * grid.lengths[0], speed);
    this.perStep = (particlesPerFeed(setup, species) * timeStep) / stay;
  }

  /** The ions of the last `span` steps before the half step that follows `time`. */
  emit(time: number, span: number): void {
    const { births, flight, ion, inward, perStep, profile } = this;
    const { grid, timeStep, surroundings } = this.setup;
    const middle = time + 0.5 * (1 - span) * timeStep;
    const [along, y = 0, z = 0] = profile.velocity.map(
      (velocity) => velocity(middle) / flight.unit,
    );
    const thermal = Math.sqrt(profile.temperature(middle) / profile.species.mass) / flight.unit;
    const drift = inward * along;
    const warm = thermal > 1e-9 * Math.abs(drift);
    const crossing = warm ? thermal * this.distribution.fluxAt(drift / thermal) : drift;
    const weight = (profile.density(middle) * crossing) / perStep;
    const { owed } = births;
    const count = births.count(span * perStep);
    const across = warm && surroundings.components === 3;
    const kick = flight.kickAt(this.side * grid.size);
    for (let k = 0; k < count && weight > 1e-30; k++) {
      const entry = 0.5 - span + span * births.place(k, count, (k + 1 - owed) / (span * perStep));
      ion.position = this.side * grid.size;
      ion.weight = weight;
      ion.x = inward * (warm ? thermal * this.distribution.speed(births.next(0)) : drift);
      ion.y = across ? y + thermal * births.normal(1) : y;
      ion.z = across ? z + thermal * births.normal(2) : z;
      const boost = -entry * kick;
      flight.launch(ion, entry, entry > 0 ? 0 : 1, inward * (ion.x + boost) > 0 ? boost : 0);
    }
  }
}

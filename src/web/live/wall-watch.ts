import { part } from "../../math/vectors.js";
import { isUndersampled } from "../../plot/undersampling.js";
import { ImpactBins } from "../../run/averages/impact-bins.js";
import type { Run } from "../../run/run.js";
import { type Side, SIDES } from "../../scenario/laboratory-types.js";
import { speciesInUse } from "../../scenario/species.js";
import type { Scenario } from "../../scenario/types.js";

const MOST_INTERVALS = 600;
/** The distribution's window starts at one of this many times. */
const MARKS = 60;

/** What has reached a wall or an open end so far. */
export interface LiveWall {
  side: Side;
  /** Means over even intervals, at their middles. */
  history: Record<"times" | "ionFlux" | "electronFlux" | "potential", Float64Array>;
  /** Whether those intervals are too long to follow the drive. */
  undersampled: boolean;
  energy: Float64Array;
  /** By species: the flux per unit of energy, over about the last third of the time elapsed. */
  distributions: Float64Array[];
}

interface Outlet {
  side: Side;
  /** By interval: sums over its steps. */
  sums: Record<"ionFlux" | "electronFlux" | "potential", Float64Array>;
  /** The ions by species and energy since the start, and as they stood at each mark. */
  counts: Float64Array;
  marked: Float64Array[];
}

/** Follows a run's walls, or its open ends if it has none. Call `afterStep` at every step. */
export class WallWatch {
  private readonly run: Run;
  private readonly bins: ImpactBins;
  private readonly binWidth: number;
  private readonly speciesCount: number;
  private readonly outlets: Outlet[];
  /** In steps. */
  private readonly interval: number;
  private readonly markSpacing: number;

  constructor(scenario: Scenario, run: Run) {
    const { boundaries, output } = scenario;
    const { steps } = run.clock;
    this.run = run;
    this.bins = new ImpactBins({ ...output.distribution, angleCells: 1 });
    const [low, high] = output.distribution?.energyRange ?? [0, 1];
    this.binWidth = (high - low) / this.bins.size;
    this.speciesCount = speciesInUse(scenario).length;
    this.interval = Math.ceil(steps / MOST_INTERVALS);
    this.markSpacing = Math.ceil(steps / MARKS);
    const sidesOf = (kind: string): Side[] =>
      SIDES.filter((side) => boundaries?.[side].kind === kind);
    const sides = sidesOf(sidesOf("wall").length > 0 ? "wall" : "open");
    this.outlets = sides.map((side) => {
      const [ionFlux, electronFlux, potential] = [0, 1, 2].map(
        () => new Float64Array(MOST_INTERVALS),
      );
      const counts = new Float64Array(this.bins.size * this.speciesCount);
      return { side, sums: { ionFlux, electronFlux, potential }, counts, marked: [counts.slice()] };
    });
  }

  afterStep(): void {
    const { solver, stepsTaken, clock } = this.run;
    const ends = this.outlets.length > 0 && solver.exchange?.ends();
    if (!ends) return;
    const at = Math.floor((stepsTaken - 1) / this.interval);
    for (const { side, sums, counts, marked } of this.outlets) {
      const { potential, electronFlux, impacts } = ends[SIDES.indexOf(side)];
      sums.potential[at] += potential;
      sums.electronFlux[at] += electronFlux;
      for (let i = 0; i < impacts.count; i++) sums.ionFlux[at] += impacts.ions[i] / clock.timeStep;
      this.bins.add(counts, impacts, 1);
      if (stepsTaken % this.markSpacing === 0) marked.push(counts.slice());
    }
  }

  walls(): LiveWall[] {
    const { interval, speciesCount } = this;
    const { stepsTaken, clock, surroundings } = this.run;
    const length = Math.floor(stepsTaken / interval);
    const times = Float64Array.from({ length }, (_, i) => (i + 0.5) * interval * clock.timeStep);
    const means = (sums: Float64Array): Float64Array =>
      sums.slice(0, length).map((sum) => sum / interval);
    const mark = Math.floor((2 * stepsTaken) / 3 / this.markSpacing);
    const duration = Math.max(1, stepsTaken - mark * this.markSpacing) * clock.timeStep;
    return this.outlets.map(({ side, sums, counts, marked }) => {
      const recent = counts.map((count, i) => (count - marked[mark][i]) / duration / this.binWidth);
      return {
        side,
        history: {
          times,
          ionFlux: means(sums.ionFlux),
          electronFlux: means(sums.electronFlux),
          potential: means(sums.potential),
        },
        undersampled: isUndersampled(interval * clock.timeStep, surroundings.drive.shortestPeriod),
        energy: this.bins.centres().energy,
        distributions: Array.from({ length: speciesCount }, (_, i) =>
          part(recent, i, speciesCount),
        ),
      };
    });
  }
}

import type { Warning } from "../../errors.js";
import { gridOf } from "../../grid/grid.js";
import { METHODS } from "../../methods/methods.js";
import { shownValues } from "../../plot/shown-fields.js";
import { speciesFields } from "../../run/fields.js";
import type { Run } from "../../run/run.js";
import type { Scenario } from "../../scenario/types.js";
import { openSimulation, type Simulation } from "../../study/simulation.js";
import { SteadyRange } from "./steady-range.js";
import { type PhaseImage, phaseImage } from "./phase-image.js";
import { type LiveWall, WallWatch } from "./wall-watch.js";

/** All that the page draws of one instant. */
export interface LiveFrame {
  time: number;
  step: number;
  stepCount: number;
  finished: boolean;
  /** 0 for a method without particles. */
  particles: number;
  /** In 3D, the middle layer along z. */
  fields: Record<string, Float64Array>;
  /** On a line with `[species]`: the density and the velocity of each. */
  species: [name: string, fields: Record<string, Float64Array>][];
  phaseSpace?: PhaseImage;
  walls: LiveWall[];
  warnings: Warning[];
}

function flowOf({ density, velocity }: Record<string, Float64Array>): Record<string, Float64Array> {
  return { density, velocity: shownValues("velocity", velocity, density) };
}

function middleLayer(values: Float64Array, [nx, ny, nz = 1]: number[]): Float64Array {
  if (nz === 1) return values;
  return Float64Array.from({ length: nx * ny }, (_, i) => values[i * nz + Math.floor(nz / 2)]);
}

/** The worker's side of the live view. */
export class LiveSession {
  readonly simulation: Simulation;
  private readonly velocities = new SteadyRange(Infinity);
  private readonly run: Run;
  private readonly watch: WallWatch;

  constructor(scenario: Scenario) {
    ({ simulation: this.simulation, run: this.run } = openSimulation(scenario));
    this.watch = new WallWatch(this.simulation.scenario, this.run);
  }

  /** Takes fewer steps if they would take longer than `milliseconds`. */
  advance(steps: number, milliseconds: number): LiveFrame {
    const { simulation } = this;
    const deadline = performance.now() + milliseconds;
    const last = Math.min(simulation.stepsTaken + steps, simulation.totalSteps);
    while (simulation.stepsTaken < last) {
      simulation.step();
      this.watch.afterStep();
      if (performance.now() > deadline) break;
    }
    return this.frame();
  }

  frame(): LiveFrame {
    const { simulation } = this;
    const { domain, solver } = simulation.scenario;
    const { dimension, lengths, cells } = gridOf(domain);
    const hasParticles = METHODS[solver.method].ions === "particles";
    const fields = simulation.fields();
    const { density, potential } = fields;
    const species = dimension === 1 ? speciesFields(this.run.observe().observation) : {};
    return {
      time: simulation.time,
      step: simulation.stepsTaken,
      stepCount: simulation.totalSteps,
      finished: simulation.stepsTaken >= simulation.totalSteps,
      particles: hasParticles ? this.run.solver.particleCount : 0,
      fields:
        dimension === 1
          ? { ...flowOf(fields), potential }
          : { density: middleLayer(density, cells), potential: middleLayer(potential, cells) },
      species: Object.entries(species).map(([name, own]) => [name, flowOf(own)]),
      walls: this.watch.walls(),
      phaseSpace: hasParticles && dimension === 1 ? this.phaseSpace(lengths[0]) : undefined,
      warnings: simulation.warnings(),
    };
  }

  private phaseSpace(length: number): PhaseImage {
    const particles = this.simulation.particles();
    return phaseImage(particles, length, this.velocities.include(particles.velocity[0]));
  }
}

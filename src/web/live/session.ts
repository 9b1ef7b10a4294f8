import type { Warning } from "../../errors.js";
import { gridOf } from "../../grid/grid.js";
import { METHODS } from "../../methods/methods.js";
import type { Simulation } from "../../study/simulation.js";
import { SteadyRange } from "./steady-range.js";
import { type PhaseImage, phaseImage } from "./phase-image.js";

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
  phaseSpace?: PhaseImage;
  warnings: Warning[];
}

function middleLayer(values: Float64Array, [nx, ny, nz = 1]: number[]): Float64Array {
  if (nz === 1) return values;
  return Float64Array.from({ length: nx * ny }, (_, i) => values[i * nz + Math.floor(nz / 2)]);
}

/** The worker's side of the live view. */
export class LiveSession {
  readonly simulation: Simulation;
  private readonly velocities = new SteadyRange(Infinity);

  constructor(simulation: Simulation) {
    this.simulation = simulation;
  }

  /** Takes fewer steps if they would take longer than `milliseconds`. */
  advance(steps: number, milliseconds: number): LiveFrame {
    const { simulation } = this;
    const deadline = performance.now() + milliseconds;
    const last = Math.min(simulation.stepsTaken + steps, simulation.totalSteps);
    while (simulation.stepsTaken < last) {
      simulation.step();
      if (performance.now() > deadline) break;
    }
    return this.frame();
  }

  frame(): LiveFrame {
    const { simulation } = this;
    const { domain, solver } = simulation.scenario;
    const { dimension, lengths, cells } = gridOf(domain);
    const hasParticles = METHODS[solver.method].ions === "particles";
    const { density, velocity, potential } = simulation.fields();
    return {
      time: simulation.time,
      step: simulation.stepsTaken,
      stepCount: simulation.totalSteps,
      finished: simulation.stepsTaken >= simulation.totalSteps,
      particles: hasParticles ? (solver.particles ?? 0) : 0,
      fields:
        dimension === 1
          ? { density, velocity, potential }
          : { density: middleLayer(density, cells), potential: middleLayer(potential, cells) },
      phaseSpace: hasParticles && dimension === 1 ? this.phaseSpace(lengths[0]) : undefined,
      warnings: simulation.warnings(),
    };
  }

  private phaseSpace(length: number): PhaseImage {
    const particles = this.simulation.particles();
    return phaseImage(particles, length, this.velocities.include(particles.velocity[0]));
  }
}

// Whether a run starts as a small wave on a uniform plasma, which linear theory describes.
import { Problem } from "../../formulas/problem.js";
import type { GridProfiles } from "../../formulas/population.js";
import { Workspace } from "../../kernels/workspace.js";
import type { ParameterValues } from "../../math/distribution.js";
import { average, largest, smallest } from "../../math/vectors.js";
import { hasOutlet, hasThreeComponents } from "../../scenario/laboratory.js";
import type { RunScenario } from "../../scenario/types.js";
import type { Beam, UniformPlasma } from "./dispersion.js";

/** The most by which a density or a temperature may vary, as a share; or a flow, in sound speeds. */
const SMALL = 0.05;

function swing(values: Float64Array): number {
  return (largest(values) - smallest(values)) / 2;
}

function beamOf(
  profiles: GridProfiles,
  { mass, charge }: Pick<Beam, "mass" | "charge">,
): Beam | undefined {
  const [density, velocity, temperature] = [
    profiles.density,
    profiles.velocity[0],
    profiles.temperature,
  ].map(average);
  const isSmall =
    swing(profiles.density) <= 1.001 * SMALL * density &&
    swing(profiles.temperature) <= 1.001 * SMALL * temperature &&
    profiles.velocity.every((flow) => swing(flow) <= 1.001 * SMALL * Math.sqrt(charge / mass));
  return isSmall ? { density, velocity, temperature, mass, charge } : undefined;
}

/** Between mirrors, each beam needs its own image, or the reflections are no small wave. */
function isSymmetric(beams: Beam[]): boolean {
  const isImage = (a: Beam, b: Beam): boolean =>
    Math.abs(a.velocity + b.velocity) <= 2 * SMALL &&
    Math.abs(a.density - b.density) <= SMALL * a.density &&
    Math.abs(a.temperature - b.temperature) <= SMALL * a.temperature &&
    a.mass === b.mass &&
    a.charge === b.charge;
  return beams.every((beam) => beams.some((other) => isImage(beam, other)));
}

export function uniformStart(
  scenario: RunScenario,
  parameters: ParameterValues,
): UniformPlasma | undefined {
  if (hasOutlet(scenario) || hasThreeComponents(scenario) || scenario.sources?.length)
    return undefined;
  const problem = Problem.of(scenario);
  return Workspace.borrow((workspace) => {
    const { electrons, species } = problem.surroundings(workspace, parameters);
    const all = problem.populations(workspace, parameters).map(({ profiles, species: name }) => {
      const ion = species.find((each) => each.name === name) ?? { mass: 1, charge: 1 };
      return beamOf(profiles.onGrid({ checked: false }), ion);
    });
    const beams = all.filter((beam): beam is Beam => beam !== undefined && beam.density > 0);
    if (all.includes(undefined) || beams.length === 0) return undefined;
    if (scenario.boundaries && !isSymmetric(beams)) return undefined;
    // Mirrors turn a small drift into a wave.
    if (scenario.boundaries)
      for (const beam of beams) if (Math.abs(beam.velocity) <= SMALL) beam.velocity = 0;
    return {
      epsilon: problem.epsilon(workspace, parameters),
      electronTemperature: electrons.temperature,
      beams,
    };
  });
}

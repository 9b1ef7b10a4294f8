// The ions that reach a wall, as the input of the sputtering code RustBCA. Its `[particle_parameters]`
// are parallel lists, with `N` ions of each energy and direction. The target lies at x > 0.
import { InputError, rounded } from "../errors.js";
import type { WallIons } from "../run/averages/means.js";
import { SIDES, type Side } from "../scenario/laboratory-types.js";
import { type NamedSpecies, speciesInUse } from "../scenario/species.js";
import type { Plasma, Scenario } from "../scenario/types.js";
import { scalesOf } from "../scenario/units.js";
import { scaleOf } from "../scenario/units/kinds.js";
import type { RunResult } from "../study/result.js";

const IONS_PER_FILE = 100_000;
/** Degrees. RustBCA refuses a direction that rounds to (1, 0, 0). */
const LEAST_ANGLE = 1e-3;

interface Beam {
  file: string;
  side: Side;
  species: NamedSpecies;
}

/** One bin: eV, and degrees from the normal. */
interface Group {
  count: number;
  energy: number;
  angle: number;
}

function beamsOf(scenario: Scenario): Beam[] {
  const all = speciesInUse(scenario);
  // File systems differ in the letters that they take, and in whether case counts.
  const isPlain = (name: string): boolean =>
    /^\w+$/.test(name) &&
    all.filter((one) => one.name.toLowerCase() === name.toLowerCase()).length === 1;
  return SIDES.filter((side) => scenario.boundaries?.[side].kind === "wall").flatMap((side) =>
    all.map((species, i) => ({
      file: `rustbca-${side}-${isPlain(species.name) ? species.name : i + 1}.toml`,
      side,
      species,
    })),
  );
}

export function rustbcaFileNames(scenario: Scenario): string[] {
  return beamsOf(scenario).map(({ file }) => file);
}

function refuse(need: string, key?: string): InputError {
  return new InputError(`The format rustbca needs ${need}, or drop this format.`, key);
}

export function needsOneRun(): InputError {
  return refuse("a single run: use ionwave run, with --at for the parameters");
}

/** Refuses a scenario that lacks what the format needs. */
export function checkRustbca(scenario: Scenario): Plasma {
  const beams = beamsOf(scenario);
  if (beams.length === 0) throw refuse("a wall: add one to [boundaries]", "boundaries");
  if (!scenario.plasma) throw refuse("energies in eV: add a [plasma] table", "plasma");
  for (const { species } of beams) {
    if (species.atomicNumber !== undefined) continue;
    const key = `species.${species.name}.atomicNumber`;
    throw refuse(`each element: set ${key}`, key);
  }
  return scenario.plasma;
}

/** Rounding the running sum keeps the total, and gives a thin tail its share. */
function groupsOf({ distribution, meanEnergy, meanAngle }: WallIons, eV: number): Group[] {
  const { energy, angle, flux } = distribution;
  const total = flux.reduce((sum, each) => sum + each, 0);
  const groups: Group[] = [];
  let [sum, given] = [0, 0];
  flux.forEach((each, bin) => {
    sum += each;
    const count = Math.round((IONS_PER_FILE * sum) / total) - given;
    if (!(count > 0)) return;
    given += count;
    groups.push({
      count,
      energy: eV * (energy.length > 1 ? energy[Math.floor(bin / angle.length)] : meanEnergy),
      angle: Math.max(angle.length > 1 ? angle[bin % angle.length] : meanAngle, LEAST_ANGLE),
    });
  });
  return groups;
}

/** With a point or an exponent, as TOML writes a float. */
function float(value: number): string {
  const text = rounded(value, 12);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

function textOf({ side, species }: Beam, wall: WallIons, plasma: Plasma): string {
  const scales = scalesOf(plasma);
  const groups = groupsOf(wall, scales.temperature);
  const list = (key: string, entry: (group: Group) => string): string =>
    `${key} = [${groups.map(entry).join(", ")}]`;
  const direction = ({ angle }: Group): string => {
    const radians = (angle * Math.PI) / 180;
    return `[${float(Math.cos(radians))}, ${float(Math.sin(radians))}, 0.0]`;
  };
  const flux = (wall.ionFlux * scaleOf("flux", scales)).toExponential(5);
  return [
    `# From ionwave: the ions "${species.name}" at the wall ${side}, with a flux of ${flux} m^-2 s^-1.`,
    "# Add your [options], [material_parameters] and [geometry_input], with the surface at x = 0.",
    "# Ec and Es are the ion's cutoff and surface binding energies; these suit a noble gas.",
    "[particle_parameters]",
    'length_unit = "ANGSTROM"',
    'energy_unit = "EV"',
    'mass_unit = "AMU"',
    'particle_input_filename = ""',
    list("N", ({ count }) => String(count)),
    list("m", () => float(species.mass * plasma.ionMass)),
    list("Z", () => float(species.atomicNumber ?? NaN)),
    list("E", ({ energy }) => float(energy)),
    list("Ec", () => "1.0"),
    list("Es", () => "0.0"),
    list("interaction_index", () => "0"),
    list("pos", () => "[0.0, 0.0, 0.0]"),
    list("dir", direction),
    "",
  ].join("\n");
}

/** A file for each wall and each species that reaches it. */
export function rustbcaFiles(run: RunResult): [name: string, text: string][] {
  const plasma = checkRustbca(run.scenario);
  return beamsOf(run.scenario).flatMap((beam): [string, string][] => {
    const all = run.walls?.[beam.side];
    const wall = all?.species?.[beam.species.name] ?? all;
    return wall && wall.ionFlux > 0 ? [[beam.file, textOf(beam, wall, plasma)]] : [];
  });
}

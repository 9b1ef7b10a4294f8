// Cross sections that depend on the energy: tables, and Phelps' formulas for argon.
import { badValue, InputError, rounded } from "../errors.js";
import { exp, log } from "../math/portable.js";
import { knotAfter } from "../math/vectors.js";
import {
  type BuiltInCrossSection,
  type Collision,
  type CollisionInput,
  type CrossSectionLists,
  type CrossSectionTable,
  DEFAULT_SPECIES,
  type IonSpecies,
  type Laboratory,
} from "./laboratory-types.js";
import { LIMITS } from "./limits.js";
import type { Plasma, RunScenario } from "./types.js";
import { scalesOf } from "./units.js";
import { valueWithUnit } from "./units/convert.js";
import { type Kind, scaleOf } from "./units/kinds.js";

/** u */
const ARGON_MASS = 39.948;
/** In eV, in the centre of mass. The formulas diverge at 0. */
const PHELPS_RANGE = [1e-4, 1e4];

/** A cross section against the energy in the centre of mass, both dimensionless. */
export interface CrossSectionCurve {
  /** Constant below the lowest energy of its data, and above the highest. */
  at(centreOfMassEnergy: number): number;
  highestEnergy: number;
}

const power = (base: number, exponent: number): number => exp(exponent * log(base));

/**
 * Ar⁺ in argon, in m², at an ion energy in eV in the frame of the atom: A. V. Phelps, J. Appl. Phys.
 * 76, 747 (1994). Backward scattering is the exchange, and carries twice its share of momentum.
 */
function phelpsArgon(kind: Collision["kind"], energy: number): number {
  const isotropic =
    2e-19 / (Math.sqrt(energy) * (1 + energy)) + (3e-19 * energy) / power(1 + energy / 3, 2.3);
  if (kind === "elastic") return isotropic;
  const momentumTransfer = 1.15e-18 * power(energy, -0.1) * power(1 + 0.015 / energy, 0.6);
  return (momentumTransfer - isotropic) / 2;
}

function builtInCurve(kind: Collision["kind"], scales: BuiltInCrossSection): CrossSectionCurve {
  const { energyScale, areaScale } = scales;
  const [lowest, highest] = PHELPS_RANGE;
  return {
    at: (energy) =>
      phelpsArgon(kind, 2 * Math.min(Math.max(energy * energyScale, lowest), highest)) / areaScale,
    highestEnergy: highest / energyScale,
  };
}

/** `share` is the part of the table's energy that is in the centre of mass. */
function tableCurve({ energy, value }: CrossSectionTable, share: number): CrossSectionCurve {
  const last = energy.length - 1;
  return {
    at(centreOfMassEnergy) {
      const own = centreOfMassEnergy / share;
      const row = knotAfter(energy, own);
      if (row === 0 || row > last) return value[Math.min(row, last)];
      const weight = (own - energy[row - 1]) / (energy[row] - energy[row - 1]);
      return (1 - weight) * value[row - 1] + weight * value[row];
    },
    highestEnergy: energy[last] * share,
  };
}

function projectileOf({ species }: Laboratory, collision: Collision): IonSpecies {
  return species?.[collision.species ?? DEFAULT_SPECIES] ?? { mass: 1, charge: 1 };
}

/** The cross section of `collisions[index]`, unless that is given by one number or formula. */
export function crossSectionCurve(
  scenario: Pick<RunScenario, "collisions" | "gas" | "species">,
  index: number,
): CrossSectionCurve | undefined {
  const { gas, collisions } = scenario;
  const collision = collisions?.[index];
  if (!gas || typeof collision?.crossSection !== "object") return undefined;
  const { kind, crossSection } = collision;
  if ("builtIn" in crossSection) return builtInCurve(kind, crossSection);
  const share = gas.mass / (gas.mass + projectileOf(scenario, collision).mass);
  return tableCurve(crossSection, crossSection.frame === "laboratory" ? share : 1);
}

/** Names a row, counted from 0, as a message should. */
type DescribeRow = (index: number) => string;

/** The rows by rising energy. Two rows of one energy make a step. */
export function orderedRows(
  key: string,
  { energy, value }: Pick<CrossSectionTable, "energy" | "value">,
  describeRow: DescribeRow = (index) => `entry ${index + 1}`,
): Pick<CrossSectionTable, "energy" | "value"> {
  const refuse = (problem: string): InputError => new InputError(`${key}: ${problem}`, key);
  const rows = energy.length;
  if (value.length !== rows) {
    throw refuse(`energy has ${rows} entries and value has ${value.length}: give as many.`);
  }
  if (rows < 2 || rows > LIMITS.crossSectionRows) {
    throw refuse(`there are ${rows} rows: give from 2 to ${LIMITS.crossSectionRows}.`);
  }
  for (const [name, column] of Object.entries({ energy, "cross section": value })) {
    const row = column.findIndex((number) => !(number >= 0 && number < Infinity));
    if (row < 0) continue;
    throw refuse(`the ${name} is ${column[row]} at ${describeRow(row)}: use 0 or more.`);
  }
  const direction = Math.sign(energy[rows - 1] - energy[0]);
  const turn = energy.findIndex((each, row) => direction * (each - energy[row - 1]) < 0);
  if (turn >= 0 || direction === 0) {
    const row = turn >= 0 ? turn : rows - 1;
    throw refuse(
      `the energy ${energy[row]} at ${describeRow(row)} is out of order: sort the rows by energy.`,
    );
  }
  return direction > 0
    ? { energy, value }
    : { energy: energy.toReversed(), value: value.toReversed() };
}

function scaled(key: string, unit: string | undefined, kind: Kind, plasma?: Plasma): number {
  if (unit === undefined) return 1;
  const factor = valueWithUnit(key, /^\s*[\d.]/.test(unit) ? unit : `1 ${unit}`, kind, plasma);
  if (factor > 0) return factor;
  throw badValue(key, unit, "use a unit above 0.");
}

function tableOf(key: string, lists: CrossSectionLists, plasma?: Plasma): CrossSectionTable {
  const { energy, value } = orderedRows(key, lists);
  const perEnergy = scaled(`${key}.energyUnit`, lists.energyUnit, "temperature", plasma);
  const perValue = scaled(`${key}.valueUnit`, lists.valueUnit, "area", plasma);
  return {
    energy: energy.map((each) => each * perEnergy),
    value: value.map((each) => each * perValue),
    frame: lists.frame,
  };
}

/** The checked, dimensionless form of a cross section. */
export function crossSectionOf(
  key: string,
  written: CollisionInput["crossSection"],
  plasma: Plasma | undefined,
): Collision["crossSection"] {
  if (written === "phelps-argon") {
    if (!plasma) throw badValue(key, written, "it needs a [plasma] table, for its units. Add one.");
    const scales = scalesOf(plasma);
    return {
      builtIn: written,
      energyScale: scales.temperature,
      areaScale: scaleOf("area", scales),
    };
  }
  if (typeof written === "string" && /^phelps\W*(?:ar|argon)?$|\.(?:txt|csv|dat)$/i.test(written)) {
    throw badValue(key, written, 'write "phelps-argon", or { file = "..." }.');
  }
  if (typeof written !== "object" || "builtIn" in written) return written;
  if (!("file" in written)) return tableOf(key, written, plasma);
  throw badValue(
    `${key}.file`,
    written.file,
    "no file is read here. Load the scenario with readScenario from ionwave/files, " +
      "or give the energy and value lists inline.",
  );
}

/** Phelps' formulas hold for one pair only. */
export function checkArgon(scenario: Laboratory & { plasma?: Plasma }): void {
  const { plasma, gas, collisions = [] } = scenario;
  collisions.forEach((collision, i) => {
    const { crossSection } = collision;
    if (!plasma || !gas || typeof crossSection !== "object" || !("builtIn" in crossSection)) return;
    const { mass, charge } = projectileOf(scenario, collision);
    const [ion, atom] = [mass, gas.mass].map((each) => each * plasma.ionMass);
    if (charge === 1 && [ion, atom].every((each) => Math.abs(each / ARGON_MASS - 1) < 0.02)) return;
    throw badValue(
      `collisions[${i}].crossSection`,
      crossSection.builtIn,
      `that is for Ar+ in argon, of ${ARGON_MASS} u. These ions have ${rounded(ion, 4)} u and ` +
        `charge ${charge}, and the gas has ${rounded(atom, 4)} u. Change them, or give a file.`,
    );
  });
}

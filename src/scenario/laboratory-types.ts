// What a scenario says beyond one species in a periodic box. `F` is a formula, as text or parsed.
import type { ProfileFile } from "./profiles.js";
import type { Formula } from "./types.js";

export const SIDES = ["xMin", "xMax"] as const;
export type Side = (typeof SIDES)[number];

/** What a result says of each wall or open end. */
export const WALL_VALUES = [
  "ionFlux",
  "electronFlux",
  "potential",
  "meanEnergy",
  "energySpread",
  "meanAngle",
] as const;

/** What ions on a line add to a field set when they have three velocities. */
export const TRANSVERSE_NAMES = ["velocityY", "velocityZ"];

/** The species of whatever names none. Unless it is listed, its mass and charge are 1. */
export const DEFAULT_SPECIES = "ions";

export interface IonSpecies {
  /** In unit ion masses, and in elementary charges. Both are above 0. */
  mass: number;
  charge: number;
  /** For exports to sputtering codes. */
  atomicNumber?: number;
}

export interface Electrons<F = Formula> {
  /** Of the parameters. */
  temperature: F;
  /** The unit ion mass over the electron's. */
  massRatio: number;
  balance: "conserved" | "reservoir";
}

/** A drifting Maxwellian. `velocity` is the x component, or all three. */
export interface Maxwellian<F = Formula> {
  velocity: F | F[];
  temperature: F;
  species?: string;
}

/** The plasma beyond an open end, in formulas of `t` and the parameters. */
export interface Inflow<F = Formula> extends Maxwellian<F> {
  density: F;
}

export interface Wall<F = Formula> {
  kind: "wall";
  /** Of `t` and the parameters: the wall's own, or with `capacitance` its supply's. */
  potential: F;
  /** Of the parameters. A floating wall has 0. */
  capacitance?: F;
}

export interface OpenEnd<F = Formula> {
  kind: "open";
  /** Of `t` and the parameters. Without it, that at which the electrons neutralise the inflow. */
  potential?: F;
  inflow?: Inflow<F>[];
}

export type Boundary<F = Formula> = { kind: "mirror" } | Wall<F> | OpenEnd<F>;

/** In formulas of `x`, `t` and the parameters. The rate may use `ne` too. */
export interface Source<F = Formula> extends Maxwellian<F> {
  rate: F;
  fluxWeighted: boolean;
  replaceLosses: boolean;
}

/** In formulas of the parameters. */
export interface Gas<F = Formula> {
  mass: number;
  temperature: F;
  /** In the unit of density. */
  density?: F;
}

/** One of `frequency`, `meanFreePath` and `crossSection`. Formulas are of the parameters. */
export interface Collision<F = Formula> {
  kind: "exchange" | "elastic";
  species?: string;
  frequency?: F;
  meanFreePath?: F;
  /** A number is an area times the unit of density and the unit of length. */
  crossSection?: F | CrossSectionTable | BuiltInCrossSection;
}

/** Dimensionless, like a cross section that is a number. */
export interface CrossSectionTable {
  energy: number[];
  value: number[];
  frame: "centreOfMass" | "laboratory";
}

export interface BuiltInCrossSection {
  builtIn: "phelps-argon";
  /** The model's units of energy, in eV, and of cross section, in m². */
  energyScale: number;
  areaScale: number;
}

interface TableUnits {
  energyUnit?: string;
  valueUnit?: string;
}

/** An LXCat file or a table on disk, which `readScenario` of `ionwave/files` puts inline. */
export interface CrossSectionFile
  extends TableUnits, Pick<ProfileFile, "file" | "value" | "decimal" | "delimiter" | "encoding"> {
  /** Required for a table. LXCat's is the centre of mass. */
  frame?: CrossSectionTable["frame"];
  /** Part of the header of one block of an LXCat file. */
  process?: string;
  /** A column's name, or its number counted from 1. */
  energy?: string | number;
}

export type CrossSectionLists = CrossSectionTable & TableUnits;

export interface CollisionInput extends Omit<Collision, "crossSection"> {
  /** The text "phelps-argon" names the formulas that are built in. */
  crossSection?: Formula | CrossSectionLists | CrossSectionFile | BuiltInCrossSection;
}

/** Each is absent unless the scenario has it, but `electrons` comes with `boundaries`. */
export interface Laboratory<F = Formula> {
  electrons?: Electrons<F>;
  species?: Record<string, IonSpecies>;
  boundaries?: Record<Side, Boundary<F>>;
  sources?: Source<F>[];
  /** Three formulas of the parameters: the gyrofrequency of mass 1 and charge 1. */
  magneticField?: F[];
  gas?: Gas<F>;
  collisions?: Collision<F>[];
}

export const LABORATORY_KEYS = [
  "boundaries",
  "sources",
  "magneticField",
  "collisions",
  "gas",
  "species",
  "electrons",
] as const satisfies (keyof Laboratory)[];

/** The bins of the ions that reach each end. */
export interface DistributionSettings {
  energyCells?: number;
  angleCells?: number;
  energyRange?: [number, number];
}

type BoundaryInput =
  | { kind: "mirror" }
  | (Pick<Wall, "kind"> & Partial<Wall> & { floating?: boolean })
  | (Omit<OpenEnd, "inflow"> & { inflow?: (Pick<Inflow, "density"> & Partial<Inflow>)[] });

/** These keys as they are written. */
export interface LaboratoryInput {
  electrons?: { temperature?: Formula; massRatio?: Formula; balance?: Electrons["balance"] };
  species?: Record<string, { mass?: Formula; charge?: Formula; atomicNumber?: number }>;
  boundaries?: Partial<Record<Side, BoundaryInput>>;
  sources?: (Pick<Source, "rate"> & Partial<Source>)[];
  magneticField?: Formula[];
  gas?: { mass?: Formula; temperature?: Formula; density?: Formula; pressure?: Formula };
  collisions?: CollisionInput[];
}

import type { Domain, Grid } from "../grid/grid.js";
import type { METHOD_NAMES } from "./schema/method-names.js";
import type { Distribution } from "../math/distribution.js";
import type { DistributionSettings, Laboratory, LaboratoryInput } from "./laboratory-types.js";
import type { FitSettings, Measurement, MeasurementInput } from "./measurement-types.js";
import type { Profile, ProfileFile, ProfileLists } from "./profiles.js";
import type { Quantity, UqSettings } from "./study-settings.js";
import type { TraceInput, TraceSettings } from "./trace-settings.js";

/** A number, or text such as `"1 + 0.5*sin(2*pi*x)"`. */
export type Formula = number | string;

type QuantityTime = "time" | "from" | "to";

export type Method = (typeof METHOD_NAMES)[number];
export type Shape = "nearest" | "linear" | "quadratic";

export type { Domain };

export interface Ions {
  density: Formula;
  /** One formula per axis; in 1D with a magnetic field or collisions, one or three. */
  velocity: Formula | Formula[];
  /** Ti/Te: the mass times the variance of each component of the velocity. */
  temperature: Formula;
  species?: string;
}

/** The plasma in physical units, from which ε and the SI scales follow. */
export interface Plasma {
  /** eV */
  electronTemperature: number;
  /** m⁻³: the unit of density. */
  density: number;
  /** u */
  ionMass: number;
  /** m: the unit of length. */
  length: number;
}

export interface SolverSettings {
  method: Method;
  /** In all populations together; rounded to a whole number per cell and population. */
  particles?: number;
  shape: Shape;
  loading: "quiet" | "random";
  /** Passes of the (¼, ½, ¼) filter. */
  smoothing: number;
  field: "newton" | "penalty";
  precision: "double" | "single";
  timeStep?: number;
  /** In place of `timeStep`: the share of a cell that the fastest signal crosses in a step. */
  cfl?: number;
  repetitions: number;
  seed: number;
  /** For the method with a velocity grid. */
  velocityCells?: number;
  velocityRange?: [number, number];
  /** Half-width η of the cosine kernel that stands for cold ions on that grid. */
  kernelWidth?: number;
}

/** What checking a scenario needs to know of the solvers. */
export interface SolverRules {
  /** Fills in and checks the settings under `key`. */
  settings(key: string, input: Partial<SolverSettings> | undefined, grid: Grid): SolverSettings;
  /** Whether the method has a phase space. */
  isKinetic(settings: SolverSettings): boolean;
  /** If the method lacks an ability, the names of those that have it, for a message. */
  methodsInstead(settings: SolverSettings, ability: "laboratory" | "particles"): string | undefined;
  /** The numbers that a run records at each output time. */
  scalarNames(dimension: number): string[];
}

export interface PhaseSpaceSettings {
  times: number[];
  velocityCells: number;
  velocityRange?: [number, number];
  /** Half-width η of the cosine kernel. */
  kernelWidth?: number;
}

export interface OutputSettings extends TraceSettings {
  times: number[];
  /** How many evenly spaced times after 0 the history records. */
  history?: number;
  phaseSpace: PhaseSpaceSettings | false;
  /** Set by a study on the jobs whose particles it may combine; not a key of a scenario file. */
  tracks?: true;
  /** The window of the time averages, which ends with the run. */
  average?: { from: number; steady?: boolean };
  distribution?: DistributionSettings;
}

/**
 * A checked scenario. Settings that follow from the initial state, such as the time step, are
 * filled in only in the copy that a result carries.
 */
export interface Scenario extends Laboratory {
  title: string;
  epsilon: Formula;
  plasma?: Plasma;
  endTime: number;
  domain: Domain;
  ions: Ions[];
  /** Absent if there are none. Lengths, times and a fixed ε already hold their values. */
  constants?: Record<string, number>;
  /** The unit that each constant or parameter was written in. Its value is dimensionless. */
  displayUnits?: Record<string, string>;
  uncertain: Record<string, Distribution>;
  profiles: Record<string, Profile>;
  solver: SolverSettings;
  output: OutputSettings;
  quantities: Record<string, Quantity>;
  uq: UqSettings;
  measurements?: Measurement[];
  fit?: FitSettings;
}

/** The part of a scenario that a run depends on. */
export type RunScenario = Pick<
  Scenario,
  | "epsilon"
  | "endTime"
  | "domain"
  | "ions"
  | "constants"
  | "uncertain"
  | "profiles"
  | "solver"
  | "output"
  | keyof Laboratory
>;

/** `T` with `N` for the numbers at `Keys`. */
type Measured<T, Keys extends PropertyKey, N> = {
  [Key in keyof T]: Key extends Keys ? Replaced<T[Key], N> : T[Key];
};
type Replaced<T, N> = T extends number ? N : T extends number[] ? { [I in keyof T]: N } : T;

type SolverInput<T, N> = Measured<T, "timeStep" | "velocityRange" | "kernelWidth", N>;
type DistributionKey = "min" | "max" | "mode" | "mean" | "std" | "correlationLength";

/**
 * A scenario as it is written: the object that a TOML or JSON file holds. `N` is a number that may
 * be written with its unit, as "20 us".
 */
export interface ScenarioInput<N = Formula> extends LaboratoryInput {
  title?: string;
  /** Required, unless `plasma` is given. */
  epsilon?: Formula;
  plasma?: Record<keyof Plasma, N>;
  endTime: Formula;
  domain: { length: Formula | Formula[]; cells: number | number[] };
  /** Required, unless there is an inflow or a source. */
  ions?: (Pick<Ions, "density"> & Partial<Ions>)[];
  /** Numbers for every formula. Each may be a formula of those before it. */
  constants?: Record<string, Formula>;
  displayUnits?: Record<string, string>;
  uncertain?: Record<string, Measured<Distribution, DistributionKey, N>>;
  profiles?: Record<string, ProfileLists | ProfileFile>;
  solver?: SolverInput<Partial<SolverSettings>, N>;
  output?: TraceInput & {
    times?: Formula[];
    history?: number;
    phaseSpace?:
      Partial<SolverInput<Omit<PhaseSpaceSettings, "times">, N> & { times: Formula[] }> | boolean;
    average?: { from?: Formula; steady?: boolean } | true;
    distribution?: Omit<DistributionSettings, "energyRange"> & { energyRange?: [Formula, Formula] };
  };
  quantities?: Record<
    string,
    Measured<Omit<Quantity, QuantityTime>, "at" | "threshold", N> &
      Partial<Record<QuantityTime, Formula>>
  >;
  uq?: Measured<Partial<Omit<UqSettings, "lowFidelity">>, "tolerance", N> & {
    lowFidelity?: SolverInput<UqSettings["lowFidelity"], N>;
  };
  measurements?: MeasurementInput[];
  fit?: FitSettings;
}

/** A scenario of the right form, with its units converted. */
export type PlainInput = ScenarioInput<number>;

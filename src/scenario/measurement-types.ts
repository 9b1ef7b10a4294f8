// What a fit compares the model with.
import type { Side } from "./laboratory-types.js";
import type { Formula } from "./types.js";

interface Measured {
  value: number[];
  /** The standard deviation of each value's error. */
  sigma: number[];
  /** The model is scaled by the factor that fits best, so that only the shape counts. */
  arbitraryUnits?: boolean;
}

/** A list has an entry for each value. An energy or another diagnostic has no position. */
export interface FieldMeasurement extends Measured {
  field: string;
  species?: string;
  x?: number | number[];
  y?: number | number[];
  z?: number | number[];
  /** Absent with `average`. */
  time?: number | number[];
  /** Over the window of `output.average`. */
  average?: boolean;
}

/** The flux of ions to a wall or an open end, per unit of energy. */
export interface WallMeasurement extends Measured {
  wall: Side;
  species?: string;
  energy: number[];
  /** The standard deviation of the analyser's response. Without it, each value is a bin's mean. */
  resolution?: number;
}

/** One of `quantities`, measured once or several times. */
export interface QuantityMeasurement extends Measured {
  quantity: string;
}

export type Measurement = FieldMeasurement | WallMeasurement | QuantityMeasurement;

/** The keys that may vary from one value to the next. */
export const COORDINATES = ["x", "y", "z", "time", "energy"] as const;
export type Coordinate = (typeof COORDINATES)[number];

/** With `file`, text names a column, and so does a number for a position, an energy or the value. */
type Entries = Formula | Formula[] | Float64Array | { column: string | number };

/** A measurement as it is written. A unit is text, or a number that the entries are divided by. */
export interface MeasurementInput
  extends
    Partial<Record<Coordinate | "value" | "sigma", Entries>>,
    Partial<Record<"xUnit" | "timeUnit" | "energyUnit" | "valueUnit", string | number>> {
  field?: string;
  average?: boolean;
  wall?: Side;
  species?: string;
  resolution?: Formula;
  quantity?: string;
  arbitraryUnits?: boolean;
  file?: string;
  decimal?: "." | ",";
  delimiter?: string;
  encoding?: string;
}

/** Each has a default that depends on the number of parameters. */
export interface FitSettings {
  /** The low-fidelity runs that are spread over the prior before the search starts. */
  candidates?: number;
  /** The most high-fidelity runs. */
  maxRuns?: number;
  samples?: number;
}

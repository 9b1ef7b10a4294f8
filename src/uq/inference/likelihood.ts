// A Gaussian likelihood whose covariance holds the measurements' errors, the model's noise and the
// emulator's error. The last is much the same at neighbouring points, so it does not average out
// as the first does, and enters as a full matrix. Outputs are in units of their sigmas here.
import { difference, dot } from "../../math/vectors.js";
import { absorb, projectOut } from "./algebra.js";
import type { Emulator } from "./emulator.js";

/** The covariance diag(variance) + Σ modeₖ modeₖᵀ. */
export interface ErrorModel {
  variance: Float64Array;
  modes: Float64Array[];
}

export function measurementErrors(length: number): ErrorModel {
  return { variance: new Float64Array(length).fill(1), modes: [] };
}

/**
 * The measurements' errors, plus the covariance of a sample of the emulator's `errors`. A sample
 * that is small beside the number of measurements misses most directions, so its diagonal is added
 * once more. No variance is less than the `noise` that the model reports.
 */
export function withEmulatorErrors(errors: Float64Array[], noise: Float64Array): ErrorModel {
  // The variance of Student's distribution, since the sample also fixes the scale.
  const weight = 1 / Math.sqrt(errors.length - 2);
  const modes = errors.map((error) => error.map((value) => weight * value));
  const unseen = Math.min(1, noise.length / errors.length);
  const variance = noise.map((reported, j) => {
    const sampled = modes.reduce((sum, mode) => sum + mode[j] * mode[j], 0);
    return 1 + Math.max(unseen * sampled, reported - sampled);
  });
  return { variance, modes };
}

/** By measurement, the variance that is not the measurement's own. */
export function modelVariance({ variance, modes }: ErrorModel): Float64Array {
  return variance.map((own, j) => modes.reduce((sum, mode) => sum + mode[j] * mode[j], own - 1));
}

/**
 * A linear map that takes v to a vector of squared length vᵀC⁻¹v. With C = I + EEᵀ, that is the
 * least |v − Et|² + |t|²: the distance of (v, 0) from the span of the columns of (E, I).
 */
export function whitening({ variance, modes }: ErrorModel): (vector: Float64Array) => Float64Array {
  function padded(vector: Float64Array): Float64Array {
    const longer = new Float64Array(vector.length + modes.length);
    for (let j = 0; j < vector.length; j++) longer[j] = vector[j] / Math.sqrt(variance[j]);
    return longer;
  }
  const span: Float64Array[] = [];
  modes.forEach((mode, k) => absorb(span, padded(mode).with(mode.length + k, 1)));
  return (vector) => {
    const whitened = padded(vector);
    projectOut(span, whitened);
    return whitened;
  };
}

/** Its cost at a point does not grow with the number of measurements. */
export class Likelihood {
  /** The whitened directions of the emulator and the whitened data, in one orthonormal basis. */
  private readonly columns: Float64Array[];
  private readonly target: Float64Array;
  private readonly residual: Float64Array;

  constructor(
    private readonly emulator: Emulator,
    data: Float64Array,
    errors: ErrorModel,
  ) {
    const whiten = whitening(errors);
    const basis: Float64Array[] = [];
    this.columns = emulator.directions.map((direction) => absorb(basis, whiten(direction)));
    this.target = new Float64Array(basis.length + 1);
    this.target.set(absorb(basis, whiten(difference(data, emulator.base))));
    this.residual = this.target.slice();
  }

  /** The whitened data less the prediction, as a view that the next call overwrites. */
  residualAt(input: Float64Array): Float64Array {
    const { columns, residual } = this;
    const coefficients = this.emulator.coefficientsAt(input);
    residual.set(this.target);
    for (let k = 0; k < columns.length; k++) {
      const column = columns[k];
      const coefficient = coefficients[k];
      for (let i = 0; i < column.length; i++) residual[i] -= coefficient * column[i];
    }
    return residual;
  }

  chiSquare(input: Float64Array): number {
    const residual = this.residualAt(input);
    return dot(residual, residual);
  }
}

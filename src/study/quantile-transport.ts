// The surrogate that combines the quantile functions of the walls' energy distributions. Ions that
// are born and lost have no identity, but the energy below which a given share arrives moves smoothly.
import { largestMagnitude, part, rootMeanSquare } from "../math/vectors.js";
import type { Scenario } from "../scenario/types.js";
import type { Transport } from "../uq/surrogate/transport.js";
import { joinRows, outputLength, splitOutputs } from "./flat-fields.js";
import { outputShapes } from "./outputs.js";

/** A distribution is cut into this many slices of equal flux. */
const SLICES = 256;

/** The edges of the slices, in bins, and then the whole flux. */
export function quantilesOf(flux: Float64Array): Float64Array {
  const state = new Float64Array(SLICES + 2);
  const total = flux.reduce((sum, value) => sum + value, 0);
  if (!(total > 0)) return state;
  const last = flux.findLastIndex((value) => value > 0);
  for (let edge = 0, bin = 0, below = 0; edge <= SLICES; edge++) {
    const wanted = (total * edge) / SLICES;
    while (bin < last && (flux[bin] <= 0 || below + flux[bin] < wanted)) below += flux[bin++];
    state[edge] = bin + Math.min(1, (wanted - below) / flux[bin]);
  }
  state[SLICES + 1] = total;
  return state;
}

/** Adds each slice to the bins that it covers. The outer bins take what lies beyond them. */
export function addSlices(flux: Float64Array, state: Float64Array): void {
  const share = Math.max(0, state[SLICES + 1]) / SLICES;
  // Weights below 0 can put the edges out of order.
  const edges = state.slice(0, SLICES + 1).sort();
  const binAt = (edge: number): number => Math.min(flux.length - 1, Math.max(0, Math.floor(edge)));
  for (let slice = 0; slice < SLICES; slice++) {
    const [from, to] = [edges[slice], edges[slice + 1]];
    let done = 0;
    for (let bin = binAt(from); bin < binAt(to); bin++) {
      const upTo = (bin + 1 - from) / (to - from);
      flux[bin] += share * (upTo - done);
      done = upTo;
    }
    flux[binAt(to)] += share * (1 - done);
  }
}

export function quantileTransport(scenario: Scenario): Transport | undefined {
  const names = outputShapes(scenario)
    .map(({ name }) => name)
    .filter((name) => name.includes(".fluxByEnergy"));
  if (names.length === 0) return undefined;
  const distributions = (values: Float64Array): Float64Array[] => {
    const outputs = splitOutputs(scenario, values);
    return names.map((name) => outputs[name][0]);
  };
  const length = outputLength(scenario);
  return {
    form: "quantiles",
    mostRuns: Infinity,
    length: names.length * (SLICES + 2),
    stateOf({ values }) {
      const state = joinRows(distributions(values).map(quantilesOf));
      return largestMagnitude(state) > 0 ? state : undefined;
    },
    render(state) {
      const values = new Float64Array(length);
      distributions(values).forEach((flux, k) => addSlices(flux, part(state, k, names.length)));
      return values;
    },
    errorOf: (difference) => rootMeanSquare(joinRows(distributions(difference))),
  };
}

// A sum of fields cannot move a front, but a sum of particles' positions can. So the weights may be
// applied to a state that moves smoothly with the parameters, which is then rendered:
//   surrogate = Σ wₖ·outputₖ + remainder,   remainder = render(Σ wₖ·stateₖ) − Σ wₖ·render(stateₖ).
// The remainder is 0 at the selected runs however rough the rendering is, so a state may be thinned
// and rounded, and outputs that it does not render keep the plain sum.
import { addScaled, difference } from "../../math/vectors.js";
import type { Output } from "../types.js";
import { expand, type Expansion, interpolate } from "./basis.js";

export interface Transport {
  form: "particles" | "quantiles";
  /** With more selected runs, it would take too much memory or time. */
  mostRuns: number;
  /** The numbers in a state. */
  length: number;
  /** Undefined if this run has none. */
  stateOf(output: Output): Float64Array | undefined;
  /** A high-fidelity output, with 0 for all that a state does not tell. */
  render(state: Float64Array): Float64Array;
  /** If it renders no field: the size of a difference in what it does. The fields then set the weights. */
  errorOf?: (difference: Float64Array) => number;
}

export class Remainder {
  private readonly states: Expansion;
  private readonly rendered: Expansion;

  /** `states` are those of the centres of `triangle`. */
  constructor(
    private readonly transport: Transport,
    triangle: number[][],
    states: Float64Array[],
  ) {
    const rendered = states.map((state) => transport.render(state));
    this.states = interpolate(triangle, states);
    this.rendered = interpolate(triangle, rendered);
  }

  at(coordinates: number[]): Float64Array {
    const values = this.transport.render(expand(this.states, coordinates));
    addScaled(values, -1, expand(this.rendered, coordinates));
    return values;
  }

  /** With the first 2, 3, ... centres. */
  byRank(coordinates: number[]): Float64Array[] {
    const [state, rendered] = [this.states.base.slice(), this.rendered.base.slice()];
    return coordinates.map((coordinate, k) => {
      addScaled(state, coordinate, this.states.modes[k]);
      addScaled(rendered, coordinate, this.rendered.modes[k]);
      return difference(this.transport.render(state), rendered);
    });
  }
}

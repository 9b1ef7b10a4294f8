/**
 * A few unknowns joined by conductances, as the ends of the field equation are. Eliminating one
 * joins its neighbours and shares its diagonal among them, with no subtraction.
 */
export class Circuit {
  readonly diagonal: Float64Array;
  readonly residual: Float64Array;
  private readonly links: Float64Array;
  private readonly pivots: Float64Array;

  constructor(private readonly size: number) {
    this.diagonal = new Float64Array(size);
    this.residual = new Float64Array(size);
    this.pivots = new Float64Array(size);
    this.links = new Float64Array(size * size);
  }

  clear(): void {
    this.diagonal.fill(0);
    this.residual.fill(0);
    this.links.fill(0);
  }

  /** Lets `flow` pass from one unknown to another, with its derivative. Undefined is a fixed value. */
  join(from: number, to: number | undefined, flow: number, conductance: number): void {
    this.residual[from] -= flow;
    if (to === undefined) {
      this.diagonal[from] += conductance;
      return;
    }
    this.residual[to] += flow;
    this.links[from * this.size + to] += conductance;
    this.links[to * this.size + from] += conductance;
  }

  link(a: number, b: number): number {
    return this.links[a * this.size + b];
  }

  /** Takes an unknown out of the equations of those before it. Go from the last to the first. */
  eliminate(node: number): void {
    const { links, diagonal, residual, size } = this;
    let pivot = diagonal[node];
    for (let other = 0; other < node; other++) pivot += this.link(node, other);
    this.pivots[node] = pivot;
    for (let other = 0; other < node; other++) {
      const share = this.link(node, other) / pivot;
      diagonal[other] += share * diagonal[node];
      residual[other] += share * residual[node];
      for (let third = 0; third < node; third++)
        if (third !== other) links[other * size + third] += share * this.link(node, third);
    }
  }

  /** The value of an eliminated unknown, from those before it. */
  valueOf(node: number, values: Float64Array): number {
    let sum = this.residual[node];
    for (let other = 0; other < node; other++) sum += this.link(node, other) * values[other];
    return sum / this.pivots[node];
  }
}

// The particles of a 1D run. Positions are in cells and velocities in cells per step.
//
// A position is stored so that its nearest integer is the row in which it deposits: a cell centre
// for the nearest and quadratic shapes, a face for the linear one. It lies in [0, cells], so the
// tables have spare rows at the end that stand for the first ones. Between two ends it lies in
// [lowest, highest], and the rows beyond the ends are folded back.

/** Particles are pushed and then deposited in blocks of this many, which stay in the L1 cache. */
export const BLOCK: i32 = 512;

/** The store grows by chunks of this many particles: an array of each quantity below. */
export const CHUNK: i32 = 16384;
export const VELOCITY: i32 = 1;
export const WEIGHT: i32 = 2;
/** The velocity along y, and then along z, in a store that has them. */
export const TRANSVERSE: i32 = 3;
/** Arrays at nearly one offset in a page make loads wait on unrelated stores: 6% of a step. */
export const STAGGER: usize = 1344;
/** From one of the view's arrays to the next. */
export const VIEW_STRIDE: usize = 8 * BLOCK + 64;

/** A table row holds up to three doubles: the kick's coefficients, or power sums. */
export const ROW_SHIFT: i32 = 5;
export const ROW_BYTES: usize = 32;


@unmanaged
export class LineStore {
  /** The addresses of the chunks: doubles, or with `fractionBits` above 0, fixed point and floats. */
  chunks: usize;
  /** One block of positions, velocities and weights as doubles, `VIEW_STRIDE` apart. */
  view: usize;
  count: i32;
  cells: i32;
  /** The degree of the shape: 0 nearest, 1 linear, 2 quadratic. */
  order: i32;
  fractionBits: i32;
  /** Rows of a + b·f + c·f², the kick at the offset f from the row. */
  kicks: usize;
  /** The degree of that polynomial, and what to add to a position to find its row. */
  kickDegree: i32;
  kickShift: f64;
  /** Three planes (for w, w·v and w·v²) of rows of Σq, Σq·f and Σq·f². */
  sums: usize;
  /** In single precision, `kicks` as floats, and partial `sums` as floats. */
  narrowKicks: usize;
  narrowSums: usize;
  /** The quantities of a particle: 3, or 5 with transverse velocities. */
  quantities: i32;
  /** Whether the line has ends, and which of them are mirrors. */
  bounded: bool;
  lowMirror: bool;
  highMirror: bool;
  /** The view shows this share of the weights from particle `freshFrom` on. */
  freshShare: f64;
  freshFrom: i32;
  /** What a step's gyration adds to the velocity: a matrix of nine doubles, by rows, or 0. */
  gyration: usize;
  /** The addresses of the vectors of a block in which a particle is about to pass an end. */
  flagged: usize;
  flaggedEnd: usize;
  /** The particles that have passed an end in this step. */
  exits: usize;
  exitCount: i32;
  exitRoom: i32;


  @inline get viewVelocity(): usize {
    return this.view + VIEW_STRIDE;
  }


  @inline get viewWeight(): usize {
    return this.view + 2 * VIEW_STRIDE;
  }

  /** The bytes of one stored number. */
  @inline get width(): usize {
    return this.fractionBits > 0 ? 4 : 8;
  }

  /** From a particle's position to its velocity, and from there to its weight. */
  @inline get stride(): usize {
    return this.width * CHUNK + STAGGER;
  }

  /** The address of a particle's position. */
  @inline at(index: i32): usize {
    const chunk = load<usize>(this.chunks + 4 * (<usize>index / CHUNK));
    return chunk + this.width * (index & (CHUNK - 1));
  }

  /** The rows in a table. */
  @inline get rows(): i32 {
    return this.cells + 2;
  }

  /** The bytes in a plane of `sums`. */
  @inline get plane(): usize {
    return <usize>this.rows * ROW_BYTES;
  }

  /** A stored position is this much less than the true one. */
  @inline get origin(): f64 {
    return this.order == 1 ? 0.0 : this.bounded ? -0.5 : 0.5;
  }

  /** The stored positions of the two ends. */
  @inline get lowest(): f64 {
    return -this.origin;
  }


  @inline get highest(): f64 {
    return this.cells - this.origin;
  }

  /** A quantity other than the position, of the particle whose position lies at `at`. */
  @inline read(at: usize, quantity: i32): f64 {
    const place = at + this.stride * quantity;
    return this.fractionBits > 0 ? <f64>load<f32>(place) : load<f64>(place);
  }


  @inline write(at: usize, quantity: i32, value: f64): void {
    const place = at + this.stride * quantity;
    if (this.fractionBits > 0) store<f32>(place, <f32>value);
    else store<f64>(place, value);
  }


  @inline readPosition(at: usize): f64 {
    return this.fractionBits > 0
      ? <f64>load<i32>(at) / <f64>((<i32>1) << this.fractionBits)
      : load<f64>(at);
  }


  @inline writePosition(at: usize, position: f64): void {
    if (this.fractionBits > 0)
      store<i32>(at, <i32>nearest(position * <f64>((<i32>1) << this.fractionBits)));
    else store<f64>(at, position);
  }

  /** The loops run on to a whole vector, so the lanes from `first` on must weigh nothing. */
  clearLanes(first: i32): void {
    const at = this.at(first);
    for (let quantity = 0; quantity < this.quantities; quantity++)
      v128.store(at + this.stride * quantity, i32x4.splat(0));
  }
}

/** A position brought into [0, period], from any distance. Round-off cannot leave it outside. */
@inline export function wrap(position: v128, period: v128): v128 {
  // Few particles leave in a step, so test first, for a sign bit in x or in period − x.
  if (i64x2.bitmask(v128.or(position, f64x2.sub(period, position))) == 0) return position;
  const inside = f64x2.sub(position, f64x2.mul(period, f64x2.floor(f64x2.div(position, period))));
  return f64x2.pmin(period, f64x2.pmax(f64x2.splat(0.0), inside));
}

/** Stored positions brought into the line: wrapped, or held at its ends. */
@inline export function confine(line: LineStore, position: v128): v128 {
  if (!line.bounded) return wrap(position, f64x2.splat(line.cells));
  return f64x2.pmin(f64x2.splat(line.highest), f64x2.pmax(f64x2.splat(line.lowest), position));
}

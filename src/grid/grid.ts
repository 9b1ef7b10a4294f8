export const AXES = ["x", "y", "z"] as const;

export interface Domain {
  /** One number in 1D; one per axis in 2D and 3D. */
  length: number | number[];
  cells: number | number[];
}

/** A box of cells, flattened with x slowest. The arrays have one entry per axis. */
export interface Grid {
  dimension: number;
  lengths: number[];
  cells: number[];
  spacing: number[];
  /** The number of cells in all. */
  size: number;
  cellVolume: number;
  /** Whether it is a line with two ends. If not, it is periodic. */
  bounded: boolean;
}

/** A setting with one entry per axis, which 1D scenarios write without brackets. */
export function perAxis<T>(value: T | T[]): T[] {
  return Array.isArray(value) ? value : [value];
}

export function product(values: number[]): number {
  return values.reduce((all, value) => all * value, 1);
}

export function gridOf(domain: Domain, boundaries?: object): Grid {
  const lengths = perAxis(domain.length);
  const cells = perAxis(domain.cells);
  const spacing = lengths.map((length, axis) => length / cells[axis]);
  return {
    dimension: cells.length,
    lengths,
    cells,
    spacing,
    size: product(cells),
    cellVolume: product(spacing),
    bounded: boundaries !== undefined,
  };
}

export function cellCentres(grid: Grid, axis: number): Float64Array {
  return Float64Array.from({ length: grid.cells[axis] }, (_, j) => (j + 0.5) * grid.spacing[axis]);
}

/** The names of a vector's components: `velocity` in 1D, else `velocityX`, `velocityY`, ... */
export function componentNames(name: string, dimension: number): string[] {
  if (dimension === 1) return [name];
  return AXES.slice(0, dimension).map((axis) => name + axis.toUpperCase());
}

/** The names in a field set, in the order in which it lists them. */
export function fieldNames(dimension: number): string[] {
  return ["density", ...componentNames("velocity", dimension), "potential", "temperature"];
}

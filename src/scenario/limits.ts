/** The sizes beyond which a scenario is refused. `docs/scenario.md` lists them. */
export const LIMITS = {
  minCells: 4,
  cellsPerAxis: 1_000_000,
  /** Fixed-point positions keep 14 bits within a cell up to here. */
  singlePrecisionCells: 65_536,
  particles: 1_000_000_000,
  steps: 10_000_000,
  repetitions: 1_000_000,
  smoothing: 64,
  velocityCells: 16_384,
  populations: 16,
  species: 16,
  sources: 16,
  /** At each open end. */
  inflows: 16,
  collisions: 32,
  crossSectionRows: 200_000,
  /** Bins of the ions that reach an end. */
  energyCells: 2048,
  angleCells: 180,
  parameters: 1000,
  constants: 1000,
  profiles: 100,
  quantities: 100,
  measurements: 200,
  /** Different times, over all measurements. */
  measuredTimes: 2000,
  outputTimes: 10_000,
  history: 2000,
  probes: 64,
  modes: 256,
  /** Of each probe and mode. */
  traceSamples: 100_000,
  /** Numbers that one run records, over all its outputs. */
  recordedValues: 50_000_000,
  candidates: 100_000,
  samples: 100_000,
  sweepPoints: 10_000,
  titleLength: 500,
  formulaLength: 20_000,
  formulaDepth: 1000,
} as const;

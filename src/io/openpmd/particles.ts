import type { Dataset, Group } from "h5wasm";
import { AXES, type Grid } from "../../grid/grid.js";
import type { ParticleSet } from "../../study/result.js";
import { DOUBLE, setAttributes, setUnsigned } from "./attributes.js";
import type { Unit, Units } from "./units.js";

/** A value for each particle, or one for all. */
type Component = Float64Array | number;

interface ParticleRecord {
  name: string;
  /** A vector has one component per axis. */
  values: Component | Component[];
  unit: Unit;
  /** The power of the weighting that turns one ion's value into the particle's. */
  weightingPower: number;
}

function writeComponent(
  parent: Group,
  name: string,
  values: Component,
  count: number,
  { unitSI }: Unit,
): Group | Dataset {
  if (typeof values !== "number") {
    const dataset = parent.create_dataset({ name, data: values, dtype: DOUBLE });
    setAttributes(dataset, { unitSI });
    return dataset;
  }
  const constant = parent.create_group(name);
  setAttributes(constant, { value: values, unitSI });
  constant.create_attribute("shape", BigUint64Array.of(BigInt(count)), [1], "<Q");
  return constant;
}

function writeRecord(parent: Group, record: ParticleRecord, count: number): void {
  const { name, values, unit, weightingPower } = record;
  let node: Group | Dataset;
  if (Array.isArray(values)) {
    const group = parent.create_group(name);
    values.forEach((component, axis) => writeComponent(group, AXES[axis], component, count, unit));
    node = group;
  } else {
    node = writeComponent(parent, name, values, count, unit);
  }
  setAttributes(node, { unitDimension: unit.unitDimension, timeOffset: 0, weightingPower });
  setUnsigned(node, "macroWeighted", name === "weighting" ? 1 : 0);
}

/** One patch: the whole domain. */
function writePatches(species: Group, count: number, grid: Grid, unit: Unit): void {
  const patches = species.create_group("particlePatches");
  for (const [name, value] of Object.entries({ numParticles: count, numParticlesOffset: 0 })) {
    const data = BigUint64Array.of(BigInt(value));
    setAttributes(patches.create_dataset({ name, data, dtype: "<Q" }), { unitSI: 1 });
  }
  const corners = { offset: grid.lengths.map(() => 0), extent: grid.lengths };
  for (const [name, corner] of Object.entries(corners)) {
    const values = corner.map((value) => Float64Array.of(value));
    writeRecord(patches, { name, values, unit, weightingPower: 0 }, 1);
  }
}

/**
 * Writes the species `ions`. In the solver's units their mass and charge are 1. Without
 * `particles`, each record is a constant of length 0, which is how openPMD-api stores an empty one.
 */
export function writeIons(
  parent: Group,
  particles: ParticleSet | undefined,
  grid: Grid,
  units: Units,
): void {
  const origin = grid.cells.map(() => 0);
  const { position, velocity, weight } = particles ?? {
    position: origin,
    velocity: origin,
    weight: 0,
  };
  const count = particles?.weight.length ?? 0;
  const records: ParticleRecord[] = [
    { name: "position", values: position, unit: units("length"), weightingPower: 0 },
    { name: "positionOffset", values: origin, unit: units("length"), weightingPower: 0 },
    { name: "momentum", values: velocity, unit: units("momentum"), weightingPower: 1 },
    { name: "weighting", values: weight, unit: units("weighting"), weightingPower: 1 },
    { name: "mass", values: 1, unit: units("mass"), weightingPower: 1 },
    { name: "charge", values: 1, unit: units("charge"), weightingPower: 1 },
  ];
  const species = parent.create_group("ions");
  if (!particles)
    setAttributes(species, { comment: "Particles are stored at the last time only." });
  for (const record of records) writeRecord(species, record, count);
  writePatches(species, count, grid, units("length"));
}

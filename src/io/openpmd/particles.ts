import type { Dataset, Group } from "h5wasm";
import { AXES, type Grid, gridOf } from "../../grid/grid.js";
import { DEFAULT_SPECIES } from "../../scenario/laboratory-types.js";
import type { Scenario } from "../../scenario/types.js";
import type { ParticleSet } from "../../study/result.js";
import { speciesLabel } from "../named-fields.js";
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
 * Writes a group for each species. Unless `isStored`, each record is a constant of length 0, which
 * is how openPMD-api stores an empty one.
 */
export function writeSpecies(
  parent: Group,
  scenario: Scenario,
  { position, velocity, weight, species }: ParticleSet,
  isStored: boolean,
  units: Units,
): void {
  const grid = gridOf(scenario.domain);
  const all = species ?? [
    { name: DEFAULT_SPECIES, mass: 1, charge: 1, first: 0, count: weight.length },
  ];
  for (const { name, mass, charge, first, count: live } of all) {
    const count = isStored ? live : 0;
    const own = (values: Float64Array, factor = 1): Component =>
      count > 0 ? values.subarray(first, first + count).map((value) => factor * value) : 0;
    const [length, origin] = [units("length"), position.map(() => 0)];
    const momentum = velocity.map((values) => own(values, mass));
    const records: ParticleRecord[] = [
      {
        name: "position",
        values: position.map((values) => own(values)),
        unit: length,
        weightingPower: 0,
      },
      { name: "positionOffset", values: origin, unit: length, weightingPower: 0 },
      { name: "momentum", values: momentum, unit: units("momentum"), weightingPower: 1 },
      { name: "weighting", values: own(weight), unit: units("weighting"), weightingPower: 1 },
      { name: "mass", values: mass, unit: units("mass"), weightingPower: 1 },
      { name: "charge", values: charge, unit: units("charge"), weightingPower: 1 },
    ];
    const group = parent.create_group(speciesLabel(scenario, name));
    if (!isStored) setAttributes(group, { comment: "Particles are stored at the last time only." });
    for (const record of records) writeRecord(group, record, count);
    writePatches(group, count, grid, length);
  }
}

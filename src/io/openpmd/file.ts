import { File, type Group, ready } from "h5wasm";
import manifest from "../../../package.json" with { type: "json" };
import { AXES, type Grid, gridOf } from "../../grid/grid.js";
import type { Result } from "../../study/result-json.js";
import type { ParticleSet } from "../../study/result.js";
import { checkExportSize, numbersPerParticle } from "../export-limits.js";
import { averagedFields, type NamedField, namedFields } from "../named-fields.js";
import { type Attributes, DOUBLE, setAttributes, setUnsigned } from "./attributes.js";
import { boundaryAttributes } from "./boundaries.js";
import { writeSpecies } from "./particles.js";
import { type Units, unitsOf } from "./units.js";

/** HDF5 keeps an attribute in its object's header, which holds 64 kB. */
const MAX_COMMENT_LENGTH = 1000;
const MEMORY_PATH = "/result.h5";

function writeRoot(file: File, result: Result, hasParticles: boolean): void {
  const units = result.scales ? "" : "Dimensionless: the scenario has no [plasma]. ";
  setAttributes(file, {
    openPMD: "1.1.0",
    basePath: "/data/%T/",
    iterationEncoding: "groupBased",
    iterationFormat: "/data/%T/",
    meshesPath: "meshes/",
    ...(hasParticles ? { particlesPath: "particles/" } : {}),
    software: manifest.name,
    softwareVersion: manifest.version,
    date: `${new Date().toISOString().slice(0, 19).replace("T", " ")} +0000`,
    comment: (units + result.scenario.title).trim().slice(0, MAX_COMMENT_LENGTH),
  });
  setUnsigned(file, "openPMDextension", 0);
}

function meshAttributes(grid: Grid, units: Units, { quantity }: NamedField): Attributes {
  return {
    geometry: "cartesian",
    dataOrder: "C",
    axisLabels: AXES.slice(0, grid.dimension),
    gridSpacing: grid.spacing,
    gridGlobalOffset: grid.spacing.map(() => 0),
    gridUnitSI: units("length").unitSI,
    unitDimension: units(quantity).unitDimension,
    timeOffset: 0,
  };
}

function writeMeshes(
  meshes: Group,
  fields: NamedField[],
  time: number,
  grid: Grid,
  units: Units,
): void {
  const vectors = new Map<string, Group>();
  for (const field of fields) {
    const { quantity, axis, record, rows } = field;
    if (axis === "x") vectors.set(record, meshes.create_group(record));
    const vector = vectors.get(record);
    const dataset = (vector ?? meshes).create_dataset({
      name: axis ?? record,
      data: rows[time],
      shape: grid.cells,
      dtype: DOUBLE,
    });
    setAttributes(dataset, { unitSI: units(quantity).unitSI, position: grid.cells.map(() => 0.5) });
    if (!axis || axis === "x") setAttributes(vector ?? dataset, meshAttributes(grid, units, field));
  }
}

function writeIterations(file: File, result: Result, particles: ParticleSet | undefined): void {
  const grid = gridOf(result.scenario.domain);
  const units = unitsOf(result.scales, grid.dimension);
  const fields = namedFields(result);
  const averages = averagedFields(result).map((field) => ({
    ...field,
    record: `average_${field.record}`,
  }));
  const data = file.create_group("data");
  result.times.forEach((time, index) => {
    const iteration = data.create_group(String(index));
    const dt = result.scenario.solver.timeStep ?? 0;
    setAttributes(iteration, { time, dt, timeUnitSI: units("time").unitSI });
    const meshes = iteration.create_group("meshes");
    setAttributes(meshes, boundaryAttributes(result.scenario));
    writeMeshes(meshes, fields, index, grid, units);
    const isLast = index === result.times.length - 1;
    if (isLast) writeMeshes(meshes, averages, 0, grid, units);
    if (!particles) return;
    // openPMD-viewer lists the species of the first iteration only, and expects them in the rest.
    writeSpecies(iteration.create_group("particles"), result.scenario, particles, isLast, units);
  });
}

function checkSize(result: Result, particles: ParticleSet | undefined): void {
  const { size } = gridOf(result.scenario.domain);
  const inMeshes = namedFields(result).length * result.times.length * size;
  const inParticles = numbersPerParticle(result.scenario) * (particles?.weight.length ?? 0);
  checkExportSize("openpmd", inMeshes + inParticles);
}

/** An openPMD 1.1 file in HDF5, with one iteration per output time. */
export async function openPmdOf(result: Result, particles?: ParticleSet): Promise<Uint8Array> {
  checkSize(result, particles);
  const { FS } = await ready;
  const file = new File(MEMORY_PATH, "w");
  try {
    writeRoot(file, result, particles !== undefined);
    writeIterations(file, result, particles);
  } finally {
    file.close();
  }
  const bytes = FS.readFile(MEMORY_PATH);
  FS.unlink(MEMORY_PATH);
  return bytes;
}

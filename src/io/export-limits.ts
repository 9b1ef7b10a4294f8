import { InputError } from "../errors.js";
import { gridOf } from "../grid/grid.js";
import { METHODS } from "../methods/methods.js";
import { hasThreeComponents } from "../scenario/laboratory.js";
import type { Scenario } from "../scenario/types.js";
import type { Result } from "../study/result-json.js";
import { namedFieldCount } from "./named-fields.js";
import { checkRustbca, needsOneRun } from "./rustbca.js";

export const EXPORT_FORMATS = ["npz", "openpmd", "rustbca"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

const LIMITS = {
  // fflate writes no ZIP64, and a plain zip file counts its bytes in 32 bits.
  npz: { numbers: 250_000_000, file: "an npz file", fewer: "output times" },
  // The file is built in memory, where a failed write cannot go unnoticed.
  openpmd: { numbers: 200_000_000, file: "an openPMD file", fewer: "output times or particles" },
};

export function checkExportSize(format: keyof typeof LIMITS, count: number): void {
  const { numbers, file, fewer } = LIMITS[format];
  if (count <= numbers) return;
  throw new InputError(
    `The result has ${count} numbers, and ${file} takes ${numbers}: use fewer ${fewer}, or drop this format.`,
  );
}

/** A position along each axis, the components of a momentum, and a weight. */
export function numbersPerParticle(scenario: Scenario): number {
  const { dimension } = gridOf(scenario.domain);
  return dimension + (hasThreeComponents(scenario) ? 3 : dimension) + 1;
}

/** Refuses, before it is computed, a planned scenario whose result would not fit an export. */
export function checkPlannedExports(
  kind: Result["kind"],
  scenario: Scenario,
  formats: ExportFormat[],
): void {
  const { size } = gridOf(scenario.domain);
  const { method, particles = 0 } = scenario.solver;
  const inFields = namedFieldCount(kind, scenario) * scenario.output.times.length * size;
  const hasParticles = kind === "run" && METHODS[method].ions === "particles";
  const inParticles = hasParticles ? numbersPerParticle(scenario) * particles : 0;
  for (const format of formats) {
    if (format === "rustbca") {
      if (kind !== "run") throw needsOneRun();
      checkRustbca(scenario);
    } else checkExportSize(format, inFields + (format === "openpmd" ? inParticles : 0));
  }
}

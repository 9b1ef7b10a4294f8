// The ends of the box, in the attributes that openPMD's extension ED-PIC defines for them.
import { perAxis } from "../../grid/grid.js";
import { type Boundary, SIDES } from "../../scenario/laboratory-types.js";
import type { Scenario } from "../../scenario/types.js";
import type { Attributes } from "./attributes.js";

function conditionsAt(
  end: Boundary,
): [field: string, scheme: string, particles: string, detail: string] {
  if (end.kind === "mirror") return ["reflecting", "Neumann", "reflecting", "specular"];
  if (end.kind === "wall") {
    const scheme =
      end.capacitance === undefined ? "Dirichlet" : "Dirichlet, floating or behind a capacitor";
    return ["reflecting", scheme, "absorbing", "wall"];
  }
  if (!end.inflow?.length) return ["open", "none", "absorbing", "open end"];
  return ["open", "none", "other", "absorbing, with the inflow of a drifting Maxwellian"];
}

/** Each has an entry for the lower and then the upper end of every axis. */
export function boundaryAttributes({ domain, boundaries }: Scenario): Attributes {
  if (!boundaries) {
    const periodic = perAxis(domain.cells).flatMap(() => ["periodic", "periodic"]);
    return { fieldBoundary: periodic, particleBoundary: periodic };
  }
  const ends = SIDES.map((side) => conditionsAt(boundaries[side]));
  const names = [
    "fieldBoundary",
    "fieldBoundaryParameters",
    "particleBoundary",
    "particleBoundaryParameters",
  ];
  return Object.fromEntries(names.map((name, i) => [name, ends.map((end) => end[i])]));
}

// The units of a measurement's entries.
import { badValue } from "../errors.js";
import type { Coordinate, MeasurementInput } from "./measurement-types.js";
import type { Plasma } from "./types.js";
import { type Kind, kindOfOutput } from "./units/kinds.js";

/** What entries measure. A wall's distribution is the one flux that is per unit of energy. */
export interface Measurand {
  kind: Kind;
  perEnergy?: boolean;
}

export type Role = Coordinate | "value" | "sigma";

export const UNIT_KEYS = {
  x: "xUnit",
  y: "xUnit",
  z: "xUnit",
  time: "timeUnit",
  energy: "energyUnit",
  value: "valueUnit",
  sigma: "valueUnit",
} as const satisfies Record<Role, keyof MeasurementInput>;

/** The end of "m^-2 s^-1 eV^-1" or "m^-2/s/eV". */
export const PER_ELECTRONVOLT = /\s*(?:\/\s*eV|[\s*·]eV(?:\^?-1|⁻¹))\s*$/;

export function measurandOf(
  role: Role,
  { field, wall, quantity = "", arbitraryUnits }: MeasurementInput,
  quantities: Record<string, { field?: string; value?: string; reduce?: string }> = {},
): Measurand {
  if (role === "time") return { kind: "time" };
  if (role === "energy") return { kind: "temperature" };
  if (role !== "value" && role !== "sigma") return { kind: "length" };
  if (arbitraryUnits) return { kind: "number" };
  if (wall) return { kind: "flux", perEnergy: true };
  const own = Object.hasOwn(quantities, quantity) ? quantities[quantity] : { field };
  // An integral has no unit that a scenario can spell.
  const kind = own.reduce !== "integral" && kindOfOutput(own.value ?? own.field ?? "");
  return { kind: kind || "number" };
}

/** The text of a flux per eV without its "per eV", and what the flux is then multiplied by. */
export function withoutPerEnergy(
  key: string,
  text: string,
  { perEnergy }: Measurand,
  plasma: Plasma | undefined,
): [text: string, factor: number] {
  if (!perEnergy || !plasma) return [text, 1];
  if (PER_ELECTRONVOLT.test(text)) {
    return [text.replace(PER_ELECTRONVOLT, ""), plasma.electronTemperature];
  }
  const remedy =
    'give a flux per eV, in "m^-2 s^-1 eV^-1" or the like, or set arbitraryUnits = true.';
  throw badValue(key, text, remedy);
}

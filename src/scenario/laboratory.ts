// Fills in the keys that go beyond one species in a periodic box.
import { given } from "../checks.js";
import { badValue, InputError, rounded } from "../errors.js";
import { perAxis } from "../grid/grid.js";
import { checkAxes } from "./check-form.js";
import { constantOf } from "./constant.js";
import { crossSectionOf } from "./cross-section.js";
import type { Scope } from "./formula.js";
import {
  type Boundary,
  type Collision,
  type CollisionInput,
  type Electrons,
  type Gas,
  type IonSpecies,
  type Laboratory,
  type LaboratoryInput,
  type Maxwellian,
  type Side,
  SIDES,
} from "./laboratory-types.js";
import { LIMITS } from "./limits.js";
import { entriesOf } from "./names.js";
import type { Formula, Ions, PlainInput, Plasma } from "./types.js";
import { massRatioOf } from "./units.js";

const PROTON_MASS_RATIO = 1836.15;

/** Whether ions in 1D have three components of velocity. */
export function hasThreeComponents({
  magneticField,
  collisions = [],
}: Pick<LaboratoryInput, "magneticField" | "collisions">): boolean {
  return magneticField !== undefined || collisions.length > 0;
}

/** Whether ions can leave the box. */
export function hasOutlet({ boundaries }: Laboratory<unknown>): boolean {
  return boundaries !== undefined && SIDES.some((side) => boundaries[side].kind !== "mirror");
}

function velocityOf(key: string, velocity: Ions["velocity"], input: PlainInput): Ions["velocity"] {
  const dimension = perAxis(input.domain.length).length;
  const components = velocity === 0 ? Array<Formula>(dimension).fill(0) : perAxis(velocity);
  if (dimension === 1 && hasThreeComponents(input)) {
    if (components.length === 2) throw badValue(key, velocity, "give x alone, or [x, y, z].");
  } else if (dimension === 1 && components.length === 3) {
    const remedy = "in 1D give one value. Three need a magneticField or collisions.";
    throw badValue(key, velocity, remedy);
  } else {
    checkAxes(key, velocity === 0 ? components : velocity, dimension);
  }
  return components.length === 1 ? components[0] : components;
}

export function maxwellianOf(
  key: string,
  { velocity = 0, temperature = 0, species }: Partial<Maxwellian>,
  input: PlainInput,
): Maxwellian {
  return {
    velocity: velocityOf(`${key}.velocity`, velocity, input),
    temperature,
    ...given({ species }),
  };
}

function boundaryOf(side: Side, input: PlainInput): Boundary {
  const key = `boundaries.${side}`;
  const end = input.boundaries?.[side];
  if (!end) {
    throw new InputError(
      `${key} is missing: give both ends of the axis, or neither for a periodic box. ` +
        'An end may be { kind = "mirror" }, { kind = "wall" } or { kind = "open" }.',
      key,
    );
  }
  if (end.kind === "mirror") return end;
  if (end.kind === "open") {
    const inflow = (end.inflow ?? []).map((one, i) => ({
      density: one.density,
      ...maxwellianOf(`${key}.inflow[${i}]`, one, input),
    }));
    const { potential } = end;
    return { kind: "open", ...given({ potential }), ...(inflow.length > 0 && { inflow }) };
  }
  const { potential = 0, capacitance, floating } = end;
  if (!floating) return { kind: "wall", potential, ...given({ capacitance }) };
  for (const [name, value = 0] of Object.entries({ potential, capacitance })) {
    if (value === 0) continue;
    const remedy = "a floating wall is tied to no supply. Remove this key, or floating.";
    throw badValue(`${key}.${name}`, value, remedy);
  }
  return { kind: "wall", potential, capacitance: 0 };
}

function massRatioFrom({ electrons, plasma }: PlainInput, scope: Scope): number {
  const derived = plasma ? massRatioOf(plasma) : PROTON_MASS_RATIO;
  if (electrons?.massRatio === undefined) return derived;
  const key = "electrons.massRatio";
  const massRatio = constantOf(key, electrons.massRatio, scope);
  if (massRatio < 1) {
    const remedy = "that is the unit ion mass over the electron's. Use 1 or more, such as 1836.15.";
    throw badValue(key, electrons.massRatio, remedy);
  }
  // A result's scenario carries both, and must read back.
  if (!plasma || Math.abs(massRatio / derived - 1) < 1e-3) return massRatio;
  const remedy = `plasma.ionMass already makes it ${rounded(derived, 6)}. Give only one.`;
  throw badValue(key, electrons.massRatio, remedy);
}

function electronsOf(input: PlainInput, scope: Scope): Electrons {
  const { boundaries, electrons = {} } = input;
  const open = SIDES.find((side) => boundaries?.[side]?.kind === "open");
  const { temperature = 1, balance = boundaries && !open ? "conserved" : "reservoir" } = electrons;
  if (open && balance === "conserved") {
    const remedy = `electrons pass freely through the open end ${open}. Use "reservoir".`;
    throw badValue("electrons.balance", balance, remedy);
  }
  return { temperature, massRatio: massRatioFrom(input, scope), balance };
}

function speciesOf({ species = {} }: PlainInput, scope: Scope): Laboratory["species"] {
  const entries = entriesOf("species", species, LIMITS.species, []).map(
    ([name, { mass = 1, charge = 1, atomicNumber }]): [string, IonSpecies] => [
      name,
      {
        mass: constantOf(`species.${name}.mass`, mass, scope),
        charge: constantOf(`species.${name}.charge`, charge, scope),
        ...given({ atomicNumber }),
      },
    ],
  );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function gasOf({ gas = {} }: PlainInput, scope: Scope): Gas {
  const { mass = 1, temperature = 0, density, pressure } = gas;
  const checked = { mass: constantOf("gas.mass", mass, scope), temperature };
  if (pressure === undefined) return { ...checked, ...given({ density }) };
  if (density !== undefined) {
    throw badValue("gas.pressure", pressure, "give either density or pressure.");
  }
  if (typeof pressure === "number" && pressure < 0) {
    throw badValue("gas.pressure", pressure, "use 0 or more.");
  }
  if (typeof temperature === "number" && temperature <= 0) {
    const remedy = "the density follows from it only with a gas.temperature above 0. Give one.";
    throw badValue("gas.pressure", pressure, remedy);
  }
  if (typeof pressure === "number" && typeof temperature === "number") {
    return { ...checked, density: pressure / temperature };
  }
  return { ...checked, density: `(${pressure})/(${temperature})` };
}

function collisionOf(key: string, collision: CollisionInput, gas: Gas, plasma?: Plasma): Collision {
  const { kind, species, ...strength } = collision;
  if (Object.keys(given(strength)).length !== 1) {
    throw badValue(key, collision, "give one of frequency, meanFreePath and crossSection.");
  }
  if (strength.crossSection !== undefined && gas.density === undefined) {
    throw new InputError(
      `gas.density is missing: ${key}.crossSection needs it, or gas.pressure and gas.temperature.`,
      "gas.density",
    );
  }
  const crossSection = crossSectionOf(`${key}.crossSection`, strength.crossSection, plasma);
  return { kind, ...given({ species, ...strength, crossSection }) };
}

function collisionsOf(input: PlainInput, scope: Scope): Pick<Laboratory, "gas" | "collisions"> {
  const { collisions = [] } = input;
  if (collisions.length === 0) {
    if (!input.gas) return {};
    throw new InputError("gas has no effect: add [[collisions]], or remove it.", "gas");
  }
  const gas = gasOf(input, scope);
  return {
    gas,
    collisions: collisions.map((one, i) => collisionOf(`collisions[${i}]`, one, gas, input.plasma)),
  };
}

export function laboratoryOf(input: PlainInput, scope: Scope): Laboratory {
  const boundaries = input.boundaries && {
    xMin: boundaryOf("xMin", input),
    xMax: boundaryOf("xMax", input),
  };
  const sources = (input.sources ?? []).map((source, i) => ({
    rate: source.rate,
    ...maxwellianOf(`sources[${i}]`, source, input),
    fluxWeighted: source.fluxWeighted ?? false,
    replaceLosses: source.replaceLosses ?? false,
  }));
  return given({
    electrons: (boundaries ?? input.electrons) && electronsOf(input, scope),
    species: speciesOf(input, scope),
    boundaries,
    sources: sources.length > 0 ? sources : undefined,
    magneticField: input.magneticField,
    ...collisionsOf(input, scope),
  });
}

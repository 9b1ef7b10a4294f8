// The `[quantities]` of a scenario: single numbers of a field, of a wall or of a mode.
import { given } from "../checks.js";
import { badValue } from "../errors.js";
import { componentNames, fieldNames, type Grid, perAxis } from "../grid/grid.js";
import { suggest } from "../suggest.js";
import { numberOf } from "./constant.js";
import type { Scope } from "./formula.js";
import { type Laboratory, TRANSVERSE_NAMES, type Side, WALL_VALUES } from "./laboratory-types.js";
import { hasThreeComponents } from "./laboratory.js";
import { LIMITS } from "./limits.js";
import { entriesOf } from "./names.js";
import { speciesInUse } from "./species.js";
import type { Quantity } from "./study-settings.js";
import { modeQuantity } from "./trace-settings.js";
import type { PlainInput, Scenario } from "./types.js";

/** What the quantities of a scenario may refer to. */
export interface Setting extends Laboratory, Pick<Scenario, "ions" | "output"> {
  grid: Grid;
  /** The numbers that a run records for the whole domain. */
  scalars: string[];
}

function refuseOthers(key: string, others: object, remedy: string): void {
  const [stray] = Object.entries(given(others));
  if (stray) throw badValue(`${key}.${stray[0]}`, stray[1], `${remedy} Remove this key.`);
}

/** Without `[species]`, all ions are the one species, which needs no name. */
export function speciesOf(
  key: string,
  { species }: Quantity,
  setting: Setting,
): string | undefined {
  if (species === undefined) return undefined;
  const names = speciesInUse(setting).map(({ name }) => name);
  if (names.includes(species)) return setting.species && species;
  throw badValue(
    `${key}.species`,
    species,
    `no ions are of that species. ${suggest(species, names)}`,
  );
}

export function checkOutlet(key: string, wall: Side, { boundaries }: Setting): void {
  const kind = boundaries?.[wall].kind;
  if (kind === "wall" || kind === "open") return;
  const what = kind ? "that end is a mirror" : "the box is periodic";
  throw badValue(`${key}.wall`, wall, `${what}, and takes no ions. Name a wall or an open end.`);
}

function wallQuantity(key: string, quantity: Quantity, setting: Setting): Quantity {
  const { wall = "xMin", value, species: _, threshold, ...others } = quantity;
  refuseOthers(key, others, "a quantity with wall takes only value, species and threshold.");
  checkOutlet(key, wall, setting);
  if (!WALL_VALUES.some((name) => name === value))
    throw badValue(`${key}.value`, value, `use one of ${WALL_VALUES.join(", ")}.`);
  if (value === "meanAngle" && !hasThreeComponents(setting)) {
    const remedy =
      "without magneticField or collisions, all ions arrive along the normal. Add one.";
    throw badValue(`${key}.value`, value, remedy);
  }
  return { wall, value, ...given({ species: speciesOf(key, quantity, setting), threshold }) };
}

export function checkField(key: string, quantity: Quantity, setting: Setting): void {
  const { field = "", average, species } = quantity;
  const { grid, scalars } = setting;
  const ofIons = [
    ...fieldNames(grid.dimension),
    ...(hasThreeComponents(setting) ? TRANSVERSE_NAMES : []),
  ];
  const others = [
    ...componentNames("electricField", grid.dimension),
    "electronDensity",
    ...scalars,
  ];
  const refuse = (remedy: string): never => {
    throw badValue(`${key}.field`, field, remedy);
  };
  if (others.includes(field)) {
    if (species !== undefined) refuse("it is the same for every species. Remove species.");
    if (average && scalars.includes(field)) refuse("it is not averaged over time. Remove average.");
    if (!average && field === "electronDensity")
      refuse("it is kept only as an average over time. Add average = true.");
  } else if (!ofIons.includes(field)) {
    const isOfWall = WALL_VALUES.some((name) => name === field);
    refuse(
      isOfWall
        ? `that is a value of a wall. Write { wall = "xMax", value = "${field}" }.`
        : `there is no such field. ${suggest(field, [...ofIons, ...others])}`,
    );
  }
}

function checkPlace(key: string, quantity: Quantity, { grid, scalars }: Setting): void {
  const { field = "", at, reduce } = quantity;
  if (scalars.includes(field)) {
    const remedy = `${field} is one number for the whole domain. Remove this key.`;
    if (at !== undefined) throw badValue(`${key}.at`, at, remedy);
    if ((reduce ?? "integral") !== "integral") throw badValue(`${key}.reduce`, reduce, remedy);
  } else if ((at === undefined) === (reduce === undefined)) {
    throw badValue(key, quantity, "give either at (a position) or reduce (max, min, integral).");
  }
  if (at === undefined) return;
  const point = perAxis(at);
  const inside = point.every((x, axis) => x >= 0 && x <= grid.lengths[axis] * (1 + 1e-12));
  if (point.length !== grid.dimension || !inside) {
    throw badValue(`${key}.at`, at, "give one coordinate per axis, inside the domain.");
  }
}

function checkTime(key: string, { time, average }: Quantity, { output }: Setting): void {
  if (average && !output.average) {
    const remedy = "the run takes no averages. Add output.average = { from = ... }.";
    throw badValue(`${key}.average`, average, remedy);
  }
  if (time === undefined) return;
  if (average) throw badValue(`${key}.time`, time, "an average has none. Remove one key.");
  if (!output.times.includes(time)) {
    throw badValue(`${key}.time`, time, "use one of output.times, or add it there.");
  }
}

function fieldQuantity(key: string, quantity: Quantity, setting: Setting): Quantity {
  if (quantity.field === undefined || quantity.value !== undefined) {
    throw badValue(key, quantity, "give either a field, or a mode or a wall with its value.");
  }
  checkField(key, quantity, setting);
  checkPlace(key, quantity, setting);
  checkTime(key, quantity, setting);
  const { average, species: _, ...rest } = quantity;
  const species = speciesOf(key, quantity, setting);
  return { ...rest, ...(average && { average }), ...given({ species }) };
}

export function quantitiesOf(
  { quantities = {} }: PlainInput,
  setting: Setting,
  scope: Scope,
): Record<string, Quantity> {
  const checked: Record<string, Quantity> = {};
  for (const [name, written] of entriesOf("quantities", quantities, LIMITS.quantities, [])) {
    const key = `quantities.${name}`;
    if (written.mode !== undefined) {
      checked[name] = modeQuantity(key, written, setting.grid, scope);
      continue;
    }
    const { time, from, to, ...rest } = written;
    if (from !== undefined || to !== undefined) {
      const remedy =
        "from and to need a mode. Remove them; output.average sets an average's window.";
      throw badValue(key, written, remedy);
    }
    const quantity =
      time === undefined ? rest : { ...rest, time: numberOf(`${key}.time`, time, scope) };
    checked[name] = (rest.wall ? wallQuantity : fieldQuantity)(key, quantity, setting);
  }
  return checked;
}

import { given, isTable } from "../checks.js";
import { badValue, InputError, rounded } from "../errors.js";
import { AXES, gridOf } from "../grid/grid.js";
import { checkedData, MAX_MEASURED } from "../math/measured.js";
import { suggest } from "../suggest.js";
import { checkField, checkOutlet, type Setting, speciesOf } from "./check-quantities.js";
import { numberOf } from "./constant.js";
import type { Scope } from "./formula.js";
import { LIMITS } from "./limits.js";
import type {
  Coordinate,
  FieldMeasurement,
  Measurement,
  MeasurementInput,
  WallMeasurement,
} from "./measurement-types.js";
import { measurandOf, type Role, UNIT_KEYS, withoutPerEnergy } from "./measurement-units.js";
import type { Formula, Scenario, SolverRules } from "./types.js";
import { convertFormula } from "./units/convert.js";
import { scalesOf } from "./units.js";
import { KINDS, scaleOf } from "./units/kinds.js";

/** The keys that each form takes, beside `value`, `sigma` and `valueUnit`. */
const FORMS = {
  field: ["x", "y", "z", "xUnit", "time", "timeUnit", "average", "species", "arbitraryUnits"],
  wall: ["species", "energy", "energyUnit", "resolution", "arbitraryUnits"],
  quantity: [],
};
const PERCENT = /^\s*([-+]?[\d.]+(?:e[-+]?\d+)?)\s*%\s*$/i;
/** A converted position or time may pass its limit by this share. */
const ROUND_OFF = 1e-12;
/** With one value to fix the scale, this many leave a shape. */
const FEWEST_IN_SHAPE = 3;

/** One measurement as it is written, with its entries made dimensionless on request. */
class Written {
  constructor(
    readonly key: string,
    readonly input: MeasurementInput,
    readonly scenario: Scenario,
    private readonly scope: Scope,
  ) {}

  refuse(name: keyof MeasurementInput, remedy: string): InputError {
    const key = `${this.key}.${name}`;
    const value = this.input[name];
    return value === undefined
      ? new InputError(`${key} is missing: ${remedy}`, key)
      : badValue(key, value, remedy);
  }

  private evaluate(key: string, written: string, role: Role): number {
    const { plasma, quantities } = this.scenario;
    const measurand = measurandOf(role, this.input, quantities);
    const [text, factor] = withoutPerEnergy(key, written, measurand, plasma);
    const { constants } = this.scope;
    const names = { constants, variables: [], profiles: [], dimensions: new Map() };
    const { formula } = convertFormula(key, text, measurand.kind, plasma, names);
    return factor * numberOf(key, formula, this.scope);
  }

  /** What takes a bare number to its dimensionless value. */
  private factorOf(role: Role): number {
    const unit = this.input[UNIT_KEYS[role]] ?? 1;
    if (typeof unit === "number") return 1 / unit;
    const text =
      /^\s*[\d.]/.test(unit) && !/^\s*1\s*\//.test(unit)
        ? unit
        : `1 ${unit.replace(/^\s*1\s*(?=\/)/, "")}`;
    return this.evaluate(`${this.key}.${UNIT_KEYS[role]}`, text, role);
  }

  /** A bare number is in the unit of its role, and text carries its own. */
  numbers(role: Role, name: Role | "resolution" = role): number | number[] | undefined {
    const entries = this.input[name];
    if (entries === undefined) return undefined;
    if (isTable(entries)) throw this.refuse(name, "a column needs a table. Add file.");
    const factor = this.factorOf(role);
    const convert = (entry: Formula, key: string): number =>
      typeof entry === "number" ? factor * entry + 0 : this.evaluate(key, entry, role);
    const key = `${this.key}.${name}`;
    if (!Array.isArray(entries)) return convert(entries as Formula, key);
    return entries.map((entry, i) => convert(entry, `${key}[${i}]`));
  }

  /** One number for all `count` values, or one for each, from 0 to `most`. */
  coordinate(role: Coordinate, count: number, most: number, where: string): number | number[] {
    const numbers = this.numbers(role);
    if (numbers === undefined) throw this.refuse(role, "give one for each value.");
    if (Array.isArray(numbers) && numbers.length !== count) {
      const key = `${this.key}.${role}`;
      const counts = `${key} has ${numbers.length} entries and value has ${count}`;
      throw new InputError(`${counts}: give as many.`, key);
    }
    const checked = (number: number, index?: number): number => {
      if (number >= 0 && number <= most * (1 + ROUND_OFF)) return Math.min(number, most);
      const { plasma } = this.scenario;
      const { kind } = measurandOf(role, this.input);
      const inSi =
        plasma && `${rounded(most * scaleOf(kind, scalesOf(plasma)), 6)} ${KINDS[kind].si}`;
      const range =
        most < Infinity ? `, from 0 to ${rounded(most, 6)}${inSi ? ` (${inSi})` : ""}` : "";
      const entries = this.input[role] as Formula[];
      throw badValue(
        `${this.key}.${role}${index === undefined ? "" : `[${index}]`}`,
        index === undefined ? entries : entries[index],
        `that is ${where}${range}. Leave it out, or check ${UNIT_KEYS[role]}.`,
      );
    };
    return Array.isArray(numbers) ? numbers.map(checked) : checked(numbers);
  }

  data(): Pick<Measurement, "value" | "sigma" | "arbitraryUnits"> {
    const { sigma: written, arbitraryUnits } = this.input;
    const value = this.numbers("value");
    if (value === undefined) throw this.refuse("value", "give what was measured.");
    if (written === undefined) {
      throw this.refuse("sigma", "give the standard deviation of the values' errors.");
    }
    const values = [value].flat();
    const percent = typeof written === "string" ? PERCENT.exec(written)?.[1] : undefined;
    const sigma = percent
      ? values.map((each) => (Number(percent) * Math.abs(each)) / 100)
      : (this.numbers("sigma") ?? 0);
    const bad = [sigma].flat().findIndex((each) => !(each > 0));
    if (bad >= 0) {
      const remedy = "use a standard deviation above 0.";
      if (Array.isArray(written)) throw badValue(`${this.key}.sigma[${bad}]`, written[bad], remedy);
      const why = Number(percent) > 0 ? `value[${bad}] is 0, and so is that share of it; ` : "";
      throw this.refuse("sigma", why + remedy);
    }
    if (arbitraryUnits && values.length < FEWEST_IN_SHAPE) {
      throw this.refuse("arbitraryUnits", `a shape takes at least ${FEWEST_IN_SHAPE} values.`);
    }
    return {
      ...checkedData(this.key, { value, sigma }),
      ...(arbitraryUnits && { arbitraryUnits }),
    };
  }
}

function formOf({ key, input }: Written): keyof typeof FORMS {
  const forms = (["field", "wall", "quantity"] as const).filter(
    (name) => input[name] !== undefined,
  );
  if (forms.length !== 1) {
    const found =
      forms.length === 0 ? "does not say what was measured" : `has ${forms.join(" and ")}`;
    throw new InputError(`${key} ${found}: give one of field, wall and quantity.`, key);
  }
  const [form] = forms;
  const known: string[] = [form, "value", "sigma", "valueUnit", ...FORMS[form]];
  for (const [name, value] of Object.entries(given(input))) {
    if (known.includes(name)) continue;
    const remedy =
      name === "file"
        ? "no file is read here. Load the scenario with readScenario from ionwave/files, or give the lists inline."
        : `a measurement of a ${form} takes ${known.slice(1).join(", ")}. Remove this key.`;
    throw badValue(`${key}.${name}`, value, remedy);
  }
  return form;
}

function fieldMeasurement(written: Written, setting: Setting): FieldMeasurement {
  const { key, input, scenario } = written;
  const { grid, scalars } = setting;
  const { field = "", average, species } = input;
  checkField(key, { field, average, species }, setting);
  const data = written.data();
  const count = data.value.length;
  const ions = given({ species: speciesOf(key, { species }, setting) });
  const measurement: FieldMeasurement = { field, ...ions, ...data };
  AXES.forEach((axis, at) => {
    if (at < grid.dimension && !scalars.includes(field)) {
      measurement[axis] = written.coordinate(axis, count, grid.lengths[at], "outside the box");
    } else if (input[axis] !== undefined) {
      const why = scalars.includes(field)
        ? `${field} is one number for the whole domain`
        : `the domain has ${grid.dimension === 1 ? "one axis" : "two axes"}`;
      throw written.refuse(axis, `${why}. Remove this key.`);
    }
  });
  if (!average) {
    const { endTime } = scenario;
    const time =
      input.time === undefined
        ? endTime
        : written.coordinate("time", count, endTime, "outside the run");
    return { ...measurement, time };
  }
  if (input.time !== undefined)
    throw written.refuse("time", "an average has none. Remove one key.");
  if (!scenario.output.average) {
    throw written.refuse("average", "the run takes none. Add output.average = { from = ... }.");
  }
  return { ...measurement, average };
}

function wallMeasurement(written: Written, setting: Setting): WallMeasurement {
  const { wall = "xMin" } = written.input;
  checkOutlet(written.key, wall, setting);
  const species = speciesOf(written.key, { species: written.input.species }, setting);
  const data = written.data();
  const energy = written.coordinate("energy", data.value.length, Infinity, "below 0");
  if (!Array.isArray(energy) || new Set(energy).size < 2) {
    throw written.refuse("energy", "give a list, with at least two different energies.");
  }
  const resolution = written.numbers("energy", "resolution") as number | undefined;
  if (resolution !== undefined && !(resolution > 0)) {
    throw written.refuse("resolution", "use an energy above 0.");
  }
  return { wall, ...given({ species, resolution }), energy, ...data };
}

function checkTotals(measurements: Measurement[]): void {
  const count = measurements.reduce((sum, { value }) => sum + value.length, 0);
  const times = new Set(measurements.flatMap((each) => ("field" in each && each.time) || []));
  const excess =
    (count > MAX_MEASURED && `${count} values, and the limit is ${MAX_MEASURED}`) ||
    (times.size > LIMITS.measuredTimes &&
      `${times.size} times, and the limit is ${LIMITS.measuredTimes}`);
  if (excess) throw new InputError(`measurements have ${excess}: average some.`, "measurements");
}

/** The measurements of an otherwise checked scenario, dimensionless and with a sigma for each value. */
export function checkMeasurements(
  inputs: MeasurementInput[],
  scenario: Scenario,
  scope: Scope,
  rules: SolverRules,
): Measurement[] {
  const grid = gridOf(scenario.domain);
  const setting = { ...scenario, grid, scalars: rules.scalarNames(grid.dimension) };
  const measurements = inputs.map((input, i): Measurement => {
    const written = new Written(`measurements[${i}]`, input, scenario, scope);
    const form = formOf(written);
    if (form === "field") return fieldMeasurement(written, setting);
    if (form === "wall") return wallMeasurement(written, setting);
    const { quantity = "" } = input;
    const names = Object.keys(scenario.quantities);
    if (names.includes(quantity)) return { quantity, ...written.data() };
    const advice = names.length > 0 ? suggest(quantity, names) : "Define it under [quantities].";
    throw written.refuse("quantity", `there is no such quantity. ${advice}`);
  });
  checkTotals(measurements);
  return measurements;
}

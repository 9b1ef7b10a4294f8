// Makes a scenario as it is written dimensionless. The schema says what each key measures.
import { badValue, InputError, rounded, show } from "../../errors.js";
import { AXES, perAxis } from "../../grid/grid.js";
import { checkForm } from "../check-form.js";
import { numberOf } from "../constant.js";
import type { Scope } from "../formula.js";
import { scenarioSchema } from "../schema.js";
import { type Slot, slotsOf } from "../schema/measured.js";
import { joinKey, type KeyPath } from "../text/key-path.js";
import type { Formula, PlainInput, Plasma, ScenarioInput } from "../types.js";
import { type Converted, convertFormula, type Names, physicalValue } from "./convert.js";
import { describe, fits } from "./dimensions.js";
import { unitNamed } from "./symbols.js";

/** The text that stood at a key, and what has taken its place. */
type Changes = Map<string, { written: string; formula: Formula }>;

/** Sets a value in a copy that the schema has made. */
function put(root: object, path: KeyPath, value: Formula): void {
  const tables = root as Record<string | number, never>;
  const parent: Record<string | number, Formula> = path
    .slice(0, -1)
    .reduce((table, step) => table[step], tables);
  parent[path[path.length - 1]] = value;
}

class Converter {
  private readonly names: Names;
  private readonly units: Record<string, string> = {};

  constructor(
    private readonly input: ScenarioInput,
    private readonly changes: Changes,
  ) {
    const { domain, uncertain = {}, profiles = {} } = input;
    this.names = {
      constants: {},
      variables: [...AXES.slice(0, perAxis(domain.length).length), ...Object.keys(uncertain)],
      profiles: Object.keys(profiles),
      dimensions: new Map(),
    };
  }

  /** The plasma comes first, then the names that other formulas use. */
  run(): void {
    const slots = slotsOf(scenarioSchema(), this.input);
    const within = (section: string): Slot[] => slots.filter(({ path }) => path[0] === section);
    for (const slot of within("plasma")) {
      this.set(slot, physicalValue(joinKey(slot.path), slot.text, slot.kind ?? "number"));
    }
    if (this.changes.size > 0) checkForm(this.input);
    this.constants(within("constants"));
    for (const slot of within("uncertain")) {
      const converted = this.convert(slot);
      if (!slot.kind) this.declare(slot, converted);
    }
    const done = new Set<KeyPath[number]>(["plasma", "constants", "uncertain"]);
    for (const slot of slots) if (!done.has(slot.path[0])) this.convert(slot);
    const displayUnits = { ...this.input.displayUnits, ...this.units };
    if (Object.keys(displayUnits).length > 0) this.input.displayUnits = displayUnits;
  }

  private get scope(): Scope {
    const { constants, variables, profiles } = this.names;
    const unavailable = [...variables, ...profiles, ...Object.keys(this.input.constants ?? {})];
    return { constants, variables: [], profiles: [], unavailable };
  }

  private constants(slots: Slot[]): void {
    const { constants = {} } = this.input;
    const written = new Map(slots.map((slot) => [slot.path[1], slot]));
    for (const name of Object.keys(constants)) {
      const slot = written.get(name);
      if (slot) this.declare(slot, this.convert(slot));
      this.names.constants[name] = numberOf(`constants.${name}`, constants[name], this.scope);
    }
  }

  /** Gives a constant or a parameter the dimension of its value. */
  private declare({ path, text }: Slot, { dimension, unit }: Converted): void {
    const name = String(path[1]);
    const known = this.names.dimensions.get(name);
    if (known && dimension && !fits([dimension], known)) {
      const remedy = `that is ${describe([dimension])}, and another entry is ${describe([known])}.`;
      throw badValue(joinKey(path), text, `${remedy} Give all of one kind.`);
    }
    if (dimension) this.names.dimensions.set(name, dimension);
    if (unit) this.units[name] ??= unit;
  }

  private convert(slot: Slot): Converted {
    const { path, text, kind, fixed, inDegrees } = slot;
    const key = joinKey(path);
    const plasma = this.input.plasma as Plasma | undefined;
    const converted = convertFormula(key, text, kind, plasma, this.names);
    const { formula, unit } = converted;
    this.set(slot, formula);
    if (fixed) {
      const factor = inDegrees && unit ? 180 / Math.PI : 1;
      this.set(slot, factor * numberOf(key, formula, this.scope));
    }
    return converted;
  }

  private set({ path, text }: Slot, formula: Formula): void {
    if (formula === text) return;
    this.changes.set(joinKey(path), { written: text, formula });
    put(this.input, path, formula);
  }
}

function checkDisplayUnits({ displayUnits = {}, plasma }: ScenarioInput): void {
  for (const [name, unit] of Object.entries(displayUnits)) {
    if (plasma && unitNamed(unit)) continue;
    const remedy = plasma ? "that is not a known unit." : "a unit needs a [plasma] table.";
    throw badValue(`displayUnits.${name}`, unit, remedy);
  }
}

/** Has a message about a converted value quote it as it was written. */
function asWritten(error: unknown, changes: Changes): unknown {
  if (!(error instanceof InputError)) return error;
  const change = changes.get(error.key ?? "");
  if (!change) return error;
  const { written, formula } = change;
  const value = typeof formula === "number" ? ` (${rounded(formula, 6)} in the model's units)` : "";
  const message = error.message.replace(
    `${error.key} is ${show(formula)}:`,
    () => `${error.key} is ${show(written)}${value}:`,
  );
  return new InputError(message, error.key, error.line);
}

/** Checks the form of a scenario, and hands `use` a copy that is free of units. */
export function withoutUnits<T>(source: unknown, use: (input: PlainInput) => T): T {
  const changes: Changes = new Map();
  try {
    const input = checkForm(source);
    checkDisplayUnits(input);
    new Converter(input, changes).run();
    // The ranges of the converted numbers are yet to be checked.
    return use((changes.size > 0 ? checkForm(input) : input) as PlainInput);
  } catch (error) {
    throw asWritten(error, changes);
  }
}

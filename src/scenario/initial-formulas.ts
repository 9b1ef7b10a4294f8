import { type Expression, parseFormula, type Scope } from "./formula.js";
import { AXES, perAxis } from "../grid/grid.js";
import type { Boundary, Collision, Laboratory, Maxwellian } from "./laboratory-types.js";
import { given } from "../checks.js";
import type { Formula, RunScenario } from "./types.js";

type Source = Omit<RunScenario, "endTime" | "solver" | "output">;

/** A parsed formula, with the key and the text that messages quote. */
export interface KeyedFormula {
  key: string;
  text: Formula;
  expression: Expression;
}

export interface PopulationFormulas {
  density: KeyedFormula;
  velocity: KeyedFormula[];
  temperature: KeyedFormula;
}

export interface InitialFormulas extends Laboratory<KeyedFormula> {
  epsilon: KeyedFormula;
  ions: PopulationFormulas[];
}

/** Parses a formula with the names that its place allows. */
type Parse = (key: string, text: Formula) => KeyedFormula;

/** By what a formula may depend on, beside the parameters. */
type Parsers = Record<"fixed" | "time" | "space" | "spaceTime" | "rate", Parse>;

function parsersOf({ domain, uncertain, profiles: tables, constants = {} }: Source): Parsers {
  const parameters = Object.keys(uncertain);
  const scalars = parameters.filter((name) => uncertain[name].distribution !== "gaussianField");
  const spatial = [...AXES.slice(0, perAxis(domain.cells).length), ...parameters];
  const profiles = Object.keys(tables);
  const taken = [...spatial, ...profiles];
  const parser = (variables: string[], builtIn: string[]): Parse => {
    const unhidden = builtIn.filter(
      (name) => !taken.includes(name) && !Object.hasOwn(constants, name),
    );
    const scope: Scope = {
      constants,
      variables: [...variables, ...unhidden],
      profiles: variables === spatial ? profiles : [],
      unavailable: taken,
    };
    return (key, text) => ({ key, text, expression: parseFormula(key, text, scope) });
  };
  return {
    fixed: parser(scalars, []),
    time: parser(scalars, ["t"]),
    space: parser(spatial, []),
    spaceTime: parser(spatial, ["t"]),
    rate: parser(spatial, ["t", "ne"]),
  };
}

/** Parses those of the members `names` that `table` has. */
function members<Name extends string>(
  key: string,
  table: Partial<Record<NoInfer<Name>, Formula>>,
  names: Name[],
  parse: Parse,
): Partial<Record<Name, KeyedFormula>> {
  const parsed: Partial<Record<Name, KeyedFormula>> = {};
  for (const name of names) {
    const text = table[name];
    if (text !== undefined) parsed[name] = parse(`${key}.${name}`, text);
  }
  return parsed;
}

function maxwellianOf(
  key: string,
  { velocity, temperature, species }: Maxwellian,
  parse: Parse,
): Maxwellian<KeyedFormula> {
  return {
    velocity: Array.isArray(velocity)
      ? velocity.map((text, axis) => parse(`${key}.velocity[${axis}]`, text))
      : parse(`${key}.velocity`, velocity),
    temperature: parse(`${key}.temperature`, temperature),
    ...given({ species }),
  };
}

function boundaryOf(key: string, end: Boundary, parse: Parsers): Boundary<KeyedFormula> {
  if (end.kind === "mirror") return end;
  if (end.kind === "wall") {
    return {
      kind: "wall",
      potential: parse.time(`${key}.potential`, end.potential),
      ...members(key, end, ["capacitance"], parse.fixed),
    };
  }
  const inflow = end.inflow?.map((one, i) => ({
    density: parse.time(`${key}.inflow[${i}].density`, one.density),
    ...maxwellianOf(`${key}.inflow[${i}]`, one, parse.time),
  }));
  return { kind: "open", ...members(key, end, ["potential"], parse.time), ...given({ inflow }) };
}

function collisionOf(key: string, collision: Collision, parse: Parse): Collision<KeyedFormula> {
  const { kind, species, crossSection } = collision;
  return {
    kind,
    ...given({ species }),
    ...members(key, collision, ["frequency", "meanFreePath"], parse),
    ...(typeof crossSection === "object"
      ? { crossSection }
      : members(key, { crossSection }, ["crossSection"], parse)),
  };
}

function laboratoryOf(scenario: Laboratory, parse: Parsers): Laboratory<KeyedFormula> {
  const { electrons, species, boundaries, sources, magneticField, gas, collisions } = scenario;
  return given({
    electrons: electrons && {
      ...electrons,
      temperature: parse.fixed("electrons.temperature", electrons.temperature),
    },
    species,
    boundaries: boundaries && {
      xMin: boundaryOf("boundaries.xMin", boundaries.xMin, parse),
      xMax: boundaryOf("boundaries.xMax", boundaries.xMax, parse),
    },
    sources: sources?.map((source, i) => ({
      ...source,
      rate: parse.rate(`sources[${i}].rate`, source.rate),
      ...maxwellianOf(`sources[${i}]`, source, parse.spaceTime),
    })),
    magneticField: magneticField?.map((text, axis) => parse.fixed(`magneticField[${axis}]`, text)),
    gas: gas && {
      mass: gas.mass,
      temperature: parse.fixed("gas.temperature", gas.temperature),
      ...members("gas", gas, ["density"], parse.fixed),
    },
    collisions: collisions?.map((one, i) => collisionOf(`collisions[${i}]`, one, parse.fixed)),
  });
}

/** Parses every formula of a scenario. */
export function initialFormulas(scenario: Source): InitialFormulas {
  const parse = parsersOf(scenario);
  return {
    epsilon: parse.fixed("epsilon", scenario.epsilon),
    ions: scenario.ions.map((ions, i) => {
      const density = parse.space(`ions[${i}].density`, ions.density);
      const { velocity, temperature } = maxwellianOf(`ions[${i}]`, ions, parse.space);
      return { density, velocity: perAxis(velocity), temperature };
    }),
    ...laboratoryOf(scenario, parse),
  };
}

/** Whether a population's temperature is anything but a written 0. */
export function isWarm({ temperature }: { temperature: Formula }): boolean {
  return Number(temperature) !== 0;
}

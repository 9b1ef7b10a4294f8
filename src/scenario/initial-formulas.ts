import { type Expression, parseFormula, type Scope } from "./formula.js";
import { AXES, perAxis } from "../grid/grid.js";
import type { Formula, Scenario } from "./types.js";

type Source = Pick<
  Scenario,
  "epsilon" | "domain" | "ions" | "constants" | "uncertain" | "profiles"
>;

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

export interface InitialFormulas {
  epsilon: KeyedFormula;
  ions: PopulationFormulas[];
}

function keyed(key: string, text: Formula, scope: Scope): KeyedFormula {
  return { key, text, expression: parseFormula(key, text, scope) };
}

/** Parses every formula of a scenario. */
export function initialFormulas(scenario: Source): InitialFormulas {
  const dimension = perAxis(scenario.domain.cells).length;
  const parameters = Object.keys(scenario.uncertain);
  const scalars = parameters.filter(
    (name) => scenario.uncertain[name].distribution !== "gaussianField",
  );
  const variables = [...AXES.slice(0, dimension), ...parameters];
  const profiles = Object.keys(scenario.profiles);
  const scope: Scope = {
    constants: scenario.constants ?? {},
    variables,
    profiles,
    unavailable: [...variables, ...profiles],
  };
  return {
    epsilon: keyed("epsilon", scenario.epsilon, { ...scope, variables: scalars, profiles: [] }),
    ions: scenario.ions.map(({ density, velocity, temperature }, i) => ({
      density: keyed(`ions[${i}].density`, density, scope),
      velocity: perAxis(velocity).map((text, axis) =>
        keyed(`ions[${i}].velocity${dimension > 1 ? `[${axis}]` : ""}`, text, scope),
      ),
      temperature: keyed(`ions[${i}].temperature`, temperature, scope),
    })),
  };
}

/** Whether a population's temperature is anything but a written 0. */
export function isWarm({ temperature }: { temperature: Formula }): boolean {
  return Number(temperature) !== 0;
}

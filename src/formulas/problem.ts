import { badInput, badValue, rounded } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import { type Grid, gridOf } from "../grid/grid.js";
import { type InitialFormulas, initialFormulas, isWarm } from "../scenario/initial-formulas.js";
import type { RunScenario } from "../scenario/types.js";
import { expandField, type FieldExpansion } from "../math/random-field.js";
import { type Bindings, FormulaProgram } from "./program.js";
import { Population } from "./population.js";
import { DEFAULT_SPECIES } from "../scenario/laboratory-types.js";
import { type Surroundings, surroundingsOf } from "./surroundings.js";
import type { Workspace } from "../kernels/workspace.js";

const LARGEST_EPSILON = 1e8;
const problems = new WeakMap<RunScenario, Problem>();

export interface StartingIons {
  profiles: Population;
  warm: boolean;
  species: string;
}

/** A scenario with its formulas parsed and its random fields expanded, for any parameter values. */
export class Problem {
  readonly grid: Grid;
  readonly fields = new Map<string, FieldExpansion>();
  private readonly scenario: RunScenario;
  readonly formulas: InitialFormulas;

  private constructor(scenario: RunScenario) {
    this.scenario = scenario;
    this.grid = gridOf(scenario.domain, scenario.boundaries);
    this.formulas = initialFormulas(scenario);
    for (const [name, parameter] of Object.entries(scenario.uncertain)) {
      if (parameter.distribution !== "gaussianField") continue;
      this.fields.set(
        name,
        expandField(
          parameter,
          this.grid.lengths,
          `uncertain.${name}`,
          scenario.boundaries !== undefined,
        ),
      );
    }
  }

  /** Made once for each scenario object, which must not change afterwards. */
  static of(scenario: RunScenario): Problem {
    const problem = problems.get(scenario) ?? new Problem(scenario);
    problems.set(scenario, problem);
    return problem;
  }

  epsilon(workspace: Workspace, parameters: ParameterValues): number {
    const { key, text, expression } = this.formulas.epsilon;
    const program = new FormulaProgram(workspace, this.grid, this.bind(parameters));
    const [epsilon] = workspace.view(program.compile(expression), 1);
    if (epsilon >= 0 && epsilon <= LARGEST_EPSILON) return epsilon;
    throw badValue(
      key,
      text,
      `that is ${rounded(epsilon)}. Keep it from 0 to ${LARGEST_EPSILON.toExponential()}.`,
    );
  }

  /** The populations, on this scenario's grid or on another over the same box. */
  populations(workspace: Workspace, parameters: ParameterValues, grid = this.grid): StartingIons[] {
    const bindings = this.bind(parameters);
    return this.formulas.ions.map((formulas, i) => ({
      profiles: new Population(workspace, grid, formulas, bindings),
      warm: isWarm(this.scenario.ions[i]),
      species: this.scenario.ions[i].species ?? DEFAULT_SPECIES,
    }));
  }

  surroundings(workspace: Workspace, parameters: ParameterValues): Surroundings {
    return surroundingsOf(
      workspace,
      this.grid,
      this.scenario,
      this.formulas,
      this.bind(parameters),
    );
  }

  /** What the names in the formulas stand for, at a point of parameter space. */
  bind(parameters: ParameterValues): Bindings {
    const values: Bindings["values"] = new Map();
    for (const name of Object.keys(this.scenario.uncertain)) {
      const value: unknown = parameters[name];
      const field = this.fields.get(name);
      if (!field) {
        if (!isFiniteNumber(value))
          throw badInput(`The parameter ${name}`, value, "use a finite number.", name);
        values.set(name, value);
        continue;
      }
      const { modes, amplitudes, periods } = field;
      if (!Array.isArray(value) || value.length !== modes.length || !value.every(isFiniteNumber)) {
        throw badInput(
          `The parameter ${name}`,
          value,
          `it is a random field. Give a list of its ${modes.length} coefficients.`,
          name,
        );
      }
      values.set(name, {
        modes,
        periods,
        coefficients: value.map((z, term) => z * amplitudes[term]),
      });
    }
    const { profiles, boundaries } = this.scenario;
    return { values, profiles, bounded: boundaries !== undefined };
  }
}

function isFiniteNumber(value: unknown): value is number {
  return Number.isFinite(value);
}

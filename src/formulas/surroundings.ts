// The electrons, ends, sources, gas and magnetic field of a scenario, at one point of parameter space.
import { badValue, rounded } from "../errors.js";
import { type Grid, perAxis } from "../grid/grid.js";
import type { Workspace } from "../kernels/workspace.js";
import { crossSectionCurve } from "../scenario/cross-section.js";
import type { InitialFormulas, KeyedFormula } from "../scenario/initial-formulas.js";
import { hasThreeComponents } from "../scenario/laboratory.js";
import {
  type Boundary,
  type Collision,
  DEFAULT_SPECIES,
  type Side,
  SIDES,
} from "../scenario/laboratory-types.js";
import { hasProcesses, type NamedSpecies, speciesInUse } from "../scenario/species.js";
import type { RunScenario } from "../scenario/types.js";
import { CheckedProgram, type Sign } from "./checked-program.js";
import { type Drive, driveOf } from "./drive.js";
import type { Bindings } from "./program.js";
import { SourceProfile } from "./source-profile.js";

export type TimeFunction = (time: number) => number;

export interface InflowProfile {
  key: string;
  species: NamedSpecies;
  density: TimeFunction;
  velocity: TimeFunction[];
  temperature: TimeFunction;
}

export interface End {
  side: Side;
  kind: Boundary["kind"];
  potential?: TimeFunction;
  capacitance?: number;
  inflows: InflowProfile[];
}

export interface CollisionRate {
  key: string;
  kind: Collision["kind"];
  species: NamedSpecies;
  /** The frequency at a speed relative to the gas atom. */
  at: (speed: number) => number;
  constant: boolean;
  /** The speed at which its table ends. */
  highestSpeed: number;
}

export interface Surroundings {
  electrons: { temperature: number; massRatio: number; conserved: boolean };
  species: NamedSpecies[];
  /** Whether the scenario has `[species]`, so that results list each. */
  listsSpecies: boolean;
  hasProcesses: boolean;
  /** Of an ion's velocity. */
  components: number;
  /** None, or that at xMin and that at xMax. */
  ends: End[];
  sources: SourceProfile[];
  magneticField: number[];
  gas: { mass: number; temperature: number };
  collisions: CollisionRate[];
  drive: Drive;
  endTime: number;
}

/** Evaluates formulas that depend on no coordinate. */
class Evaluator {
  constructor(
    private readonly workspace: Workspace,
    private readonly grid: Grid,
    private readonly bindings: Bindings,
  ) {}

  ofTime(formula: KeyedFormula, sign: Sign, place = ["t"]): TimeFunction {
    const { workspace } = this;
    const program = new CheckedProgram(workspace, this.grid, this.bindings, place);
    const [times, values] = [program.input("t"), program.add(formula, sign)];
    return (time) => {
      workspace.kernels.fillRamp(times, time, 0, 2);
      program.evaluateChecked(1);
      const [value] = workspace.view(values, 1);
      return sign === "any sign" ? value : Math.max(0, value);
    };
  }

  fixed(formula: KeyedFormula, sign: Sign = "not negative"): number {
    return this.ofTime(formula, sign, [])(0);
  }

  positive(formula: KeyedFormula): number {
    const value = this.fixed(formula, "any sign");
    if (value >= 1e-12) return value;
    throw badValue(formula.key, formula.text, `that is ${rounded(value)}. Keep it above 0.`);
  }
}

function collisionRates(
  scenario: RunScenario,
  { collisions = [], gas }: InitialFormulas,
  evaluate: Evaluator,
  named: (name?: string) => NamedSpecies,
): CollisionRate[] {
  return collisions.map(({ kind, frequency, meanFreePath, crossSection, ...rest }, i) => {
    const species = named(rest.species);
    const common = {
      key: `collisions[${i}]`,
      kind,
      species,
      constant: false,
      highestSpeed: Infinity,
    };
    if (frequency) {
      const value = evaluate.fixed(frequency);
      return { ...common, constant: true, at: () => value };
    }
    if (meanFreePath) {
      const path = evaluate.positive(meanFreePath);
      return { ...common, at: (speed) => speed / path };
    }
    const density = gas?.density ? evaluate.fixed(gas.density) : 0;
    const curve = crossSectionCurve(scenario, i);
    if (!curve) {
      const area = evaluate.fixed(crossSection as KeyedFormula);
      return { ...common, at: (speed) => density * area * speed };
    }
    const halfReduced = 0.5 / (1 / species.mass + 1 / (gas?.mass ?? 1));
    return {
      ...common,
      at: (speed) => density * speed * curve.at(halfReduced * speed * speed),
      highestSpeed: Math.sqrt(curve.highestEnergy / halfReduced),
    };
  });
}

function endOf(
  side: Side,
  end: Boundary<KeyedFormula>,
  evaluate: Evaluator,
  named: (name?: string) => NamedSpecies,
): End {
  if (end.kind === "mirror") return { side, kind: end.kind, inflows: [] };
  const potential = end.potential && evaluate.ofTime(end.potential, "any sign");
  if (end.kind === "wall") {
    const capacitance = end.capacitance && evaluate.fixed(end.capacitance);
    return { side, kind: end.kind, potential, capacitance, inflows: [] };
  }
  const inflows = (end.inflow ?? []).map(({ species, density, velocity, temperature }, i) => ({
    key: `boundaries.${side}.inflow[${i}]`,
    species: named(species),
    density: evaluate.ofTime(density, "not negative"),
    velocity: perAxis(velocity).map((formula) => evaluate.ofTime(formula, "any sign")),
    temperature: evaluate.ofTime(temperature, "not negative"),
  }));
  return { side, kind: end.kind, potential, inflows };
}

export function surroundingsOf(
  workspace: Workspace,
  grid: Grid,
  scenario: RunScenario,
  formulas: InitialFormulas,
  bindings: Bindings,
): Surroundings {
  const { electrons, boundaries, sources = [], magneticField = [], gas } = formulas;
  const evaluate = new Evaluator(workspace, grid, bindings);
  const species = speciesInUse(scenario);
  const named = (name = DEFAULT_SPECIES): NamedSpecies =>
    species.find((each) => each.name === name) ?? { name, mass: 1, charge: 1 };
  return {
    electrons: {
      temperature: electrons ? evaluate.positive(electrons.temperature) : 1,
      massRatio: electrons?.massRatio ?? 1,
      conserved: electrons?.balance === "conserved",
    },
    species,
    listsSpecies: scenario.species !== undefined,
    hasProcesses: hasProcesses(scenario),
    components: hasThreeComponents(scenario) ? 3 : grid.dimension,
    ends: boundaries ? SIDES.map((side) => endOf(side, boundaries[side], evaluate, named)) : [],
    sources: sources.map(
      (source) => new SourceProfile(workspace, grid, source, named(source.species), bindings),
    ),
    magneticField: magneticField.map((formula) => evaluate.fixed(formula, "any sign")),
    gas: { mass: gas?.mass ?? 1, temperature: gas ? evaluate.fixed(gas.temperature) : 0 },
    collisions: collisionRates(scenario, formulas, evaluate, named),
    drive: driveOf(workspace, grid, formulas, bindings, scenario.endTime),
    endTime: scenario.endTime,
  };
}

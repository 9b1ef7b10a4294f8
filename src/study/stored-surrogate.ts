// Makes a study's surrogate ready for use. It may come from any file, and from other numerics.
import { isTable } from "../checks.js";
import { InputError, rounded, type Warning } from "../errors.js";
import type { ParameterValues } from "../math/distribution.js";
import { difference, dot, rootMeanSquare } from "../math/vectors.js";
import { parseScenario } from "../plan/parse.js";
import { createDesign } from "../uq/sampling/design.js";
import { completePoint } from "../uq/sampling/point.js";
import { coordinateDrifts, rebuild, truncate } from "../uq/surrogate/drift.js";
import { type SavedSurrogate, surrogateFunction } from "../uq/surrogate/prediction.js";
import { deflate } from "../uq/surrogate/projection.js";
import { createSketch, snapshotLength } from "../uq/surrogate/snapshot.js";
import { fieldNamesOf, outputSizes, flatten, guideFields, outputLength } from "./flat-fields.js";
import { guideNames, outputShapes } from "./outputs.js";
import { transportOf } from "./transport.js";
import { scenarioDigest } from "./scenario-digest.js";
import { highFidelityModel, lowFidelityModel, resolutionOf } from "./scenario-model.js";
import type { Scheduler } from "./scheduler.js";
import { planStudy, type StudyPlan } from "./study-plan.js";
import type { StudyResult, Validation } from "./study-result.js";

export interface ReadySurrogate {
  plan: StudyPlan;
  surrogate: SavedSurrogate;
  /** From the low-fidelity output at a point. */
  evaluate(low: Float64Array): Float64Array;
  warnings: Warning[];
}

const REMEDY = "Choose values nearer to those that the study sampled.";
/** A drift is small up to this share of the validation error. */
const SMALL_DRIFT = 0.1;
/** Iterative solvers may change by this many times their round-off. */
const SOLVER_SLACK = 30;
/** An error is worth a warning from this many times the validated one. */
const WORSE = 2;

export function unusable(reason: string): InputError {
  return new InputError(`The study's surrogate cannot be used: ${reason}. Run the study again.`);
}

function surrogateOf(study: StudyResult): SavedSurrogate {
  if (!isTable(study as unknown) || study.kind !== "study") {
    throw new InputError("Only the result of a study has a surrogate: run quantify or ionwave uq.");
  }
  if (isTable(study.surrogate as unknown) && study.surrogate) return study.surrogate;
  throw new InputError('This study has no surrogate. Run it with uq.method = "bifidelity".');
}

export async function runLow(
  scheduler: Scheduler,
  plan: StudyPlan,
  points: ParameterValues[],
): Promise<Float64Array[]> {
  const samples = points.map((parameters) => ({ id: 0, label: "the prediction", parameters }));
  const outputs = await lowFidelityModel(scheduler, plan.low, REMEDY)(samples);
  return outputs.map(({ values }) => values);
}

/** The first part of a study that does not fit its scenario. */
function misfit(study: StudyResult, plan: StudyPlan): string | undefined {
  const { scenario, low, space } = plan;
  const { origin, directions, base, modes, weights, ranges, coordinates, kernel, states } =
    surrogateOf(study);
  const { selectedPoints, validation } = study;
  const isList = (
    value: unknown,
    length: number,
    isItem: (item: unknown, k: number) => boolean,
  ): boolean => Array.isArray(value) && value.length === length && value.every(isItem);
  const isVector = (length: number) => (value: unknown) =>
    value instanceof Float64Array && value.length === length && value.every(Number.isFinite);
  const names = fieldNamesOf(scenario);
  const guides = guideNames(scenario).length;
  const isFieldSet = (
    fields: unknown,
    size: number,
    times = outputShapes(scenario)[0].rows,
  ): boolean =>
    isTable(fields) && names.every((name) => isList(fields[name], times, isVector(size / times)));
  const isSnapshot = isVector(snapshotLength(outputSizes(low).slice(0, guides)));
  const isOutput = isVector(outputLength(scenario));
  const hasRange = ({ name }: { name: string }): boolean =>
    Number.isFinite(ranges[name]?.lower) && Number.isFinite(ranges[name]?.upper);
  const points = (kernel ? modes : directions)?.length + 1;
  const fits = {
    "surrogate.origin": isSnapshot(origin),
    "surrogate.directions": isList(directions, directions?.length, isSnapshot),
    "surrogate.base": isOutput(base),
    "surrogate.modes": isList(modes, points - 1, isOutput),
    "surrogate.weights": isList(weights, guides, Number.isFinite),
    "surrogate.ranges": isTable(ranges) && space.groups.every(hasRange),
    "surrogate.coordinates":
      (coordinates ?? kernel ?? states) === undefined ||
      isList(coordinates, points, (point, k) => isList(point, k, Number.isFinite)),
    "surrogate.kernel":
      kernel === undefined ||
      (kernel?.length > 0 &&
        isList(kernel.centres, points, (centre) =>
          isList(centre, directions?.length, Number.isFinite),
        )),
    "surrogate.states":
      states === undefined || isList(states, points, isVector(transportOf(plan)?.length ?? NaN)),
    selectedPoints: isList(selectedPoints, points, isTable),
    validation:
      names.every((name) => isList(validation?.errorByRank?.[name], points, Number.isFinite)) &&
      isFieldSet(validation?.comparison?.low, outputSizes(low)[0]) &&
      isFieldSet(validation?.comparison?.high, outputSizes(scenario)[0]) &&
      isFieldSet(validation?.comparison?.bifidelity, outputSizes(scenario)[0]),
  };
  return Object.entries(fits).find(([, fit]) => !fit)?.[0];
}

function evaluator(plan: StudyPlan, surrogate: SavedSurrogate): ReadySurrogate["evaluate"] {
  return surrogateFunction(surrogate, outputSizes(plan.low), transportOf(plan));
}

/** A stored study beside today's low-fidelity model. Lists of numbers are by field. */
class Inspection {
  readonly stored: SavedSurrogate;
  readonly selected: ParameterValues[];
  /** The first validation run, of which a study keeps all three fidelities. */
  readonly comparison: Validation["comparison"];
  readonly errorByRank: number[][];
  readonly names: string[];
  /** The validation error, or round-off where that is larger. */
  readonly error: number[];
  /** The largest drift that is small. */
  readonly tolerance: number[];
  readonly sketch: (output: Float64Array) => Float64Array;

  constructor(
    readonly scheduler: Scheduler,
    readonly plan: StudyPlan,
    study: StudyResult,
  ) {
    const { comparison, errorByRank } = study.validation as Validation;
    this.stored = surrogateOf(study);
    this.selected = study.selectedPoints.map((point) => completePoint(plan.space, point));
    const parameters = completePoint(plan.space, comparison.parameters);
    this.comparison = { ...comparison, parameters };
    this.names = fieldNamesOf(plan.scenario);
    this.errorByRank = this.names.map((name) => errorByRank[name]);
    const roundOff = SOLVER_SLACK * Math.max(resolutionOf(plan.scenario), resolutionOf(plan.low));
    const floors = this.sizesOf(this.stored.base).map((size) => roundOff * Math.max(1, size));
    const errors = this.errorByRank.map((byRank) => byRank[byRank.length - 1]);
    this.error = errors.map((error, f) => Math.max(error, floors[f]));
    this.tolerance = errors.map((error, f) => Math.max(SMALL_DRIFT * error, floors[f]));
    this.sketch = createSketch(this.stored.weights, outputSizes(plan.low));
  }

  /** The root mean square of each field of an output. */
  sizesOf(values: Float64Array, scenario = this.plan.scenario): number[] {
    const fields = guideFields(scenario, values);
    return this.names.map((name) => rootMeanSquare(flatten(fields, [name])));
  }

  /** How far an output is from the stored one of a fidelity. */
  distances(values: Float64Array, fidelity: "low" | "high"): number[] {
    const stored = flatten(this.comparison[fidelity], this.names);
    const scenario = fidelity === "low" ? this.plan.low : this.plan.scenario;
    return this.sizesOf(difference(stored, values), scenario);
  }

  /** One number for all fields, weighted as in a snapshot. */
  pooled(sizes: number[]): number {
    return rootMeanSquare(Float64Array.from(sizes, (size, f) => size * this.stored.weights[f]));
  }

  async snapshots(points: ParameterValues[]): Promise<Float64Array[]> {
    return (await runLow(this.scheduler, this.plan, points)).map(this.sketch);
  }
}

/** What the low-fidelity model gives today at the first selected point and the validation run. */
interface Probe {
  origin: Float64Array;
  low: Float64Array;
}

/** A surrogate, and the error to expect of it. */
interface Mended {
  surrogate: SavedSurrogate;
  error: number[];
}

async function rebuilt(study: Inspection, coordinates: number[][], probe: Probe): Promise<Mended> {
  const others = await study.snapshots(study.selected.slice(1));
  const { plan, stored } = study;
  const surrogate = { ...stored, ...rebuild(stored, coordinates, [probe.origin, ...others]) };
  const now = evaluator(plan, surrogate)(probe.low);
  const before = study.distances(flatten(study.comparison.bifidelity, study.names), "high");
  const error = study.distances(now, "high").map((distance, f) => {
    // The one run may always have had more than the average error.
    return distance * Math.min(1, study.error[f] / (before[f] || study.error[f]));
  });
  return { surrogate, error };
}

/**
 * For a study without a digest. An edit moves both models alike, whereas other numerics move the
 * coarse one far more. So a drift that is not small costs one high-fidelity run, where it is larger.
 */
async function wasEdited(study: Inspection, { origin, low }: Probe): Promise<boolean> {
  const { scheduler, plan, stored, comparison, tolerance } = study;
  const drift = study.distances(low, "low");
  const step = difference(origin, stored.origin);
  const length = stored.weights.length * outputSizes(plan.low)[0];
  const originDrift = Math.sqrt(dot(step, step) / length);
  const isSmall = drift.every((size, f) => size <= tolerance[f]);
  if (isSmall && originDrift <= study.pooled(tolerance)) return false;
  const atOrigin = originDrift > study.pooled(drift);
  const parameters = atOrigin ? study.selected[0] : comparison.parameters;
  const before = atOrigin ? stored.base : flatten(comparison.high, study.names);
  const sample = { ...createDesign(plan.space, plan.scenario.uq).validation(0), parameters };
  const [{ values }] = await highFidelityModel(scheduler, plan.scenario, () => {})([sample]);
  const highDrift = study.pooled(study.sizesOf(difference(before, values)));
  return highDrift >= Math.max(originDrift, study.pooled(drift)) / 2;
}

/**
 * For a study without coordinates, whose high-fidelity runs cannot be recovered. The new origin takes
 * out the drift that all points share, and the modes that the rest would swamp are dropped.
 */
async function recentred(study: Inspection, { origin, low }: Probe): Promise<Mended> {
  const { stored, comparison, errorByRank, names } = study;
  const before = difference(study.sketch(flatten(comparison.low, names)), stored.origin);
  const drifts = [difference(difference(study.sketch(low), origin), before)];
  // The second point lay along the first direction, so whatever now lies off it is drift.
  for (const second of await study.snapshots(study.selected.slice(1, 2))) {
    const offset = difference(second, origin);
    deflate(offset, stored.directions[0]);
    drifts.push(offset);
  }
  const harm = [names.map(() => 0)];
  coordinateDrifts(stored, drifts).forEach((drift, k) => {
    const sizes = study.sizesOf(stored.modes[k]);
    harm.push(sizes.map((size, f) => harm[k][f] + drift * size * drift * size));
  });
  const errors = harm.map((squares, count) =>
    squares.map((square, f) => Math.sqrt(errorByRank[f][count] * errorByRank[f][count] + square)),
  );
  let count = stored.modes.length;
  if (harm[count].some((square, f) => Math.sqrt(square) > study.tolerance[f])) {
    const scores = errors.map((error) => study.pooled(error));
    count = scores.lastIndexOf(Math.min(...scores));
  }
  return { surrogate: { ...stored, ...truncate(stored, count), origin }, error: errors[count] };
}

function driftWarnings(study: Inspection, { error }: Mended): Warning[] {
  const worse = study.names.flatMap((name, f) =>
    error[f] > WORSE * study.error[f] ? `${rounded(error[f], 2)} in the ${name}` : [],
  );
  if (worse.length === 0) return [];
  const message =
    "The numerics have changed since this study was made, and its surrogate is less accurate than " +
    `validation.error says: expect about ${worse.join(", ")}. Run the study again to mend that.`;
  return [{ code: "surrogate-drift", message }];
}

export async function readySurrogate(
  scheduler: Scheduler,
  result: StudyResult,
): Promise<ReadySurrogate> {
  const stored = surrogateOf(result);
  const plan = planStudy(parseScenario(result.scenario));
  const part = misfit(result, plan);
  if (part) throw unusable(`${part} is damaged, or belongs to another scenario`);
  const { digest, coordinates } = stored;
  if (digest !== undefined && digest !== scenarioDigest(result.scenario)) {
    throw unusable("its scenario was edited");
  }

  const study = new Inspection(scheduler, plan, result);
  const points = [study.selected[0], study.comparison.parameters];
  const [first, low] = await runLow(scheduler, plan, points);
  const probe = { origin: study.sketch(first), low };
  const drifts = [...difference(probe.origin, stored.origin), ...study.distances(low, "low")];
  if (drifts.every((drift) => drift === 0)) {
    return { plan, surrogate: stored, evaluate: evaluator(plan, stored), warnings: [] };
  }

  if (digest === undefined && (await wasEdited(study, probe))) {
    throw unusable("its scenario was edited, or the numerics have changed its runs since");
  }
  const mended = await (coordinates ? rebuilt(study, coordinates, probe) : recentred(study, probe));
  const { surrogate } = mended;
  const varies = ({ modes }: SavedSurrogate): boolean => modes.some((mode) => mode.some(Boolean));
  if (varies(stored) && !varies(surrogate)) {
    throw unusable("the numerics have changed too much since it was made");
  }
  const warnings = driftWarnings(study, mended);
  return { plan, surrogate, evaluate: evaluator(plan, surrogate), warnings };
}

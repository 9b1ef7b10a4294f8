// UM-Bridge 1.0: github.com/UM-Bridge/umbridge, lib/README.md. Answers may have no further keys.
import { show } from "../errors.js";
import { isTable } from "../checks.js";
import { suggest } from "../suggest.js";
import type { Model } from "./model.js";

type ErrorType = "InvalidInput" | "InvalidOutput" | "ModelNotFound" | "UnsupportedFeature";

/** An error in the protocol's terms, with its HTTP status. */
export class Refusal extends Error {
  readonly status: number;
  readonly type: ErrorType;

  constructor(status: number, type: ErrorType, message: string) {
    super(message);
    this.status = status;
    this.type = type;
  }
}

export interface Call {
  models: Model[];
  /** Empty for GET. */
  text: string;
  evaluate: (model: Model, input: number[]) => Promise<Float64Array[]>;
}

export interface Route {
  method: "GET" | "POST";
  answer(call: Call): unknown;
}

type Body = Record<string, unknown>;

function invalid(message: string): Refusal {
  return new Refusal(400, "InvalidInput", message);
}

function parseBody(text: string): Body {
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    throw invalid(
      `The body is ${show(text)}: that is not JSON, which also has no NaN or Infinity.`,
    );
  }
  if (isTable(body)) return body;
  throw invalid(`The body is ${show(body)}: send an object, such as {"name": "forward"}.`);
}

function modelOf(models: Model[], { name }: Body): Model {
  const names = models.map((model) => model.name);
  if (typeof name !== "string") throw invalid(`name is ${show(name)}: use ${names.join(" or ")}.`);
  const model = models[names.indexOf(name)];
  if (model) return model;
  const remedy =
    name === "surrogate" ? "Serve a bi-fidelity study's folder." : suggest(name, names);
  throw new Refusal(400, "ModelNotFound", `There is no model ${show(name)}. ${remedy}`);
}

/** Clients write an empty config as {}, [] or null. A setting must not seem to have been obeyed. */
function checkConfig({ config }: Body): void {
  if (config === undefined || config === null) return;
  if (typeof config === "object" && Object.keys(config).length === 0) return;
  throw invalid(`config is ${show(config)}: leave it empty, and use ionwave serve --set.`);
}

function inputOf({ inputSize, inputNames }: Model, { input }: Body): number[] {
  const form = `one vector of ${inputSize}, which holds ${inputNames.join(", ")}`;
  const vector: unknown = Array.isArray(input) && input.length === 1 ? input[0] : undefined;
  if (!Array.isArray(vector)) throw invalid(`input is ${show(input)}: give a list of ${form}.`);
  if (vector.length !== inputSize) {
    throw invalid(`input[0] has length ${vector.length}: give ${form}.`);
  }
  const bad = vector.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw invalid(`input[0][${bad}] is ${show(vector[bad])}: use a finite number.`);
  return vector as number[];
}

async function evaluate(model: Model, body: Body, call: Call): Promise<unknown> {
  checkConfig(body);
  const output = await call.evaluate(model, inputOf(model, body));
  // JSON would carry NaN as null.
  if (!output.every((vector) => vector.every(Number.isFinite))) {
    throw new Refusal(500, "InvalidOutput", `${model.name} is not finite at this input.`);
  }
  return { output: output.map((vector) => Array.from(vector)) };
}

function unsupported({ name }: Model): never {
  throw new Refusal(400, "UnsupportedFeature", `${name} has no derivatives: use Evaluate.`);
}

/** The name is checked first, then the feature, then the input, as the protocol's tests expect. */
function ofModel(answer: (model: Model, body: Body, call: Call) => unknown): Route {
  return {
    method: "POST",
    answer(call) {
      const body = parseBody(call.text);
      return answer(modelOf(call.models, body), body, call);
    },
  };
}

const SUPPORT = { Evaluate: true, Gradient: false, ApplyJacobian: false, ApplyHessian: false };

function info({ models }: Call): unknown {
  // The specification says a string, but its clients and tests need a number.
  return { protocolVersion: 1, models: models.map(({ name }) => name) };
}

export const ROUTES = new Map<string, Route>([
  ["/Info", { method: "GET", answer: info }],
  ["/ModelInfo", ofModel(() => ({ support: SUPPORT }))],
  ["/InputSizes", ofModel(({ inputSize }) => ({ inputSizes: [inputSize] }))],
  ["/OutputSizes", ofModel(({ outputSizes }) => ({ outputSizes }))],
  ["/Evaluate", ofModel(evaluate)],
  ["/Gradient", ofModel(unsupported)],
  ["/ApplyJacobian", ofModel(unsupported)],
  ["/ApplyHessian", ofModel(unsupported)],
]);

// A caller's function as a model of the engine, with every output checked.
import { messageOf, show, SolveError } from "../../errors.js";
import { describeSample } from "./describe.js";
import type { ModelFunction, QuantityFunction } from "./options.js";
import type { Pacer } from "../pacer.js";
import type { Model, Output, RowQuantity, Sample } from "../types.js";

const REMEDY =
  "No sample can be left out without biasing the result: mend the model there, or narrow the " +
  "distributions (a normal one takes min and max).";

/** A copy, since a model may fill the same array at every call. */
function toVector(output: unknown, length: number | undefined): Float64Array {
  const isList = Array.isArray(output) || ArrayBuffer.isView(output);
  const entries = isList ? (output as ArrayLike<unknown>) : [output];
  if (!(entries.length > 0)) throw new Error("it returned no values");
  const values = new Float64Array(entries.length);
  for (let i = 0; i < values.length; i++) {
    const entry = entries[i];
    if (typeof entry !== "number" || !Number.isFinite(entry)) {
      throw new Error(`it returned ${show(entry)}${isList ? ` at index ${i}` : ""}`);
    }
    values[i] = entry;
  }
  if (length !== undefined && entries.length !== length) {
    throw new Error(`it returned ${entries.length} values, after ${length} at other samples`);
  }
  return values;
}

/** How a model is called. It is read at each batch, so a finished study can let go of its signal. */
export interface Calling {
  concurrency: number;
  pacer: Pacer;
  signal?: AbortSignal;
}

export function functionModel(name: string, model: ModelFunction, calling: Calling): Model {
  let length: number | undefined;

  async function call(sample: Sample, signal: AbortSignal | undefined): Promise<Output> {
    try {
      const parameters = { ...sample.parameters } as Record<string, number>;
      const returned = model(parameters, { sample: sample.id, signal });
      // Awaiting a plain array would let another call overwrite it before it is copied.
      const isPromise = typeof returned === "object" && returned !== null && "then" in returned;
      const values = toVector(isPromise ? await returned : returned, length);
      length = values.length;
      return { values };
    } catch (cause) {
      signal?.throwIfAborted();
      const reason = messageOf(cause).replace(/\.$/, "");
      const message = `${name} failed at ${describeSample(sample)}: ${reason}. ${REMEDY}`;
      throw new SolveError(message, { cause });
    }
  }

  return async (samples) => {
    const { concurrency, pacer, signal } = calling;
    const outputs: Output[] = [];
    let next = 0;
    async function work(): Promise<void> {
      try {
        while (next < samples.length) {
          signal?.throwIfAborted();
          const index = next++;
          outputs[index] = await call(samples[index], signal);
          if (pacer.due()) await pacer.pause();
        }
      } finally {
        next = samples.length;
      }
    }
    await Promise.all(Array.from({ length: Math.min(concurrency, samples.length) }, work));
    return outputs;
  };
}

export function functionQuantity(name: string, quantity: QuantityFunction): RowQuantity {
  function value(cells: Float64Array): number {
    const result = quantity.value(cells.slice());
    if (Number.isFinite(result)) return result;
    throw new SolveError(
      `quantities.${name}.value returned ${show(result)}. It must give a finite number for every ` +
        "output, the surrogate's approximate ones included.",
    );
  }
  return { row: 0, value, linear: false, threshold: quantity.threshold };
}

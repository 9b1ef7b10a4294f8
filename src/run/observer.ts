import type { Warning } from "../errors.js";
import type { Run } from "./run.js";

/**
 * Something that watches a run between its steps, and has a part of the record to itself.
 * Repetitions average that part element by element, and a checkpoint saves it.
 */
export interface Observer {
  readonly name: string;
  /** The numbers in its part. */
  readonly length: number;
  /** Returns what is called at step 0 and after every step. It must not change the solution. */
  watch(run: Run, part: Float64Array): () => void;
  /** What its part gives reason to doubt, once the run has ended. */
  warnings?(part: Float64Array): Warning[];
}

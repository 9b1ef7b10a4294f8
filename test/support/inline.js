// The library, computing on the test's own thread unless told otherwise. The bits are the same, as
// the tests of threads show, and each call is spared the start and warm-up of its own threads.
import { inlineExecutor } from "../../src/executors/inline.js";
import * as library from "../../src/index.js";

export * from "../../src/index.js";

export const INLINE = { executor: inlineExecutor };

const inline = (compute) => (scenario, options) =>
  compute(scenario, options?.threads || options?.signal ? options : { ...INLINE, ...options });

export const simulate = inline(library.simulate);
export const converge = inline(library.converge);
export const quantify = inline(library.quantify);

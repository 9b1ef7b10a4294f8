import { instantiateSync } from "@assemblyscript/loader";
import type * as Exports from "../../build/kernels.js";

/** What `assembly/index.ts` exports. */
export type Kernels = typeof Exports;

/** Instances may share a memory: its only static data are constants, which each writes alike. */
export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  return instantiateSync(module, { env: { memory } }).exports as unknown as Kernels;
}

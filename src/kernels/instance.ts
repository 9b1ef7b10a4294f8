import { demangle } from "@assemblyscript/loader";
import type * as Exports from "../../build/kernels.js";

/** What `assembly/index.ts` exports. */
export type Kernels = typeof Exports;

/** Instances may share a memory: its only static data are constants, which each writes alike. */
export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  // The loader's wrappers serve optional arguments, which no kernel has, and slow every call.
  // As a prototype, so large an object gets the fast layout of a small one.
  return Object.create({ ...demangle(exports), ...exports }) as Kernels;
}

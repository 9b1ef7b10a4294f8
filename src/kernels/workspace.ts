import { instantiateSync } from "@assemblyscript/loader";
import { kernelBytes } from "../../build/kernel-bytes.js";
import type * as Exports from "../../build/kernels.js";
import { InputError, SolveError } from "../errors.js";

/** What `assembly/index.ts` exports. */
export type Kernels = typeof Exports;

/** A byte address in a workspace's memory. Code outside this folder only passes it on. */
export type Address = number;

/** The most that one run may allocate: WebAssembly addresses 4 GiB. */
export const MEMORY_LIMIT = 4e9;

const PAGE = 65536;
/** Below this lie the kernels' constants and fixed scratch tables. */
const HEAP_START = 16 * PAGE;
/** In pages. Each growth may set off a garbage collection, and untouched pages cost nothing. */
const LEAST_GROWTH = 16;
/** Memory cannot shrink, so a workspace that has grown past this is dropped instead of reused. */
const KEEP_LIMIT = 128e6;

const NO_ADDRESS_SPACE =
  "WebAssembly cannot reserve its memory, for which it takes 10 GB of address space a thread. " +
  "Lift the cap (ulimit -v), use fewer threads, or start Node with --disable-wasm-trap-handler.";

let compiled: WebAssembly.Module | undefined;
let idle: Workspace | undefined;

/** The kernels, compiled once per thread. */
export function kernelModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(kernelBytes());
  return compiled;
}

/** Lets a worker thread use the module that its parent has compiled. */
export function adoptKernelModule(module: WebAssembly.Module): void {
  compiled = module;
}

/** One instance of the kernels with its memory, which is handed out in order and freed at once. */
export class Workspace {
  readonly kernels: Kernels;
  private top = HEAP_START;

  private constructor() {
    try {
      this.kernels = instantiateSync(kernelModule(), {}).exports as unknown as Kernels;
    } catch (error) {
      throw error instanceof RangeError ? new SolveError(NO_ADDRESS_SPACE) : error;
    }
  }

  static acquire(): Workspace {
    const workspace = idle ?? new Workspace();
    idle = undefined;
    return workspace;
  }

  /** Runs `work` in a workspace that is freed afterwards. */
  static borrow<T>(work: (workspace: Workspace) => T): T {
    const workspace = Workspace.acquire();
    try {
      return work(workspace);
    } finally {
      workspace.release();
    }
  }

  release(): void {
    this.top = HEAP_START;
    if (this.kernels.memory.buffer.byteLength <= KEEP_LIMIT) idle = this as Workspace;
  }

  /** Zeroed bytes on a cache line, with a spare line behind so that SIMD loops may overrun. */
  bytes(count: number): Address {
    const start = this.top;
    const end = start + Math.ceil(count / 64) * 64 + 64;
    if (!(end <= MEMORY_LIMIT)) {
      throw new InputError(
        "The run needs more than WebAssembly's 4 GB: lower domain.cells or solver.particles.",
      );
    }
    const { memory } = this.kernels;
    const used = memory.buffer.byteLength;
    if (end > used) this.grow(end - used);
    // Fresh pages are zero already, and touching them would make them resident.
    new Uint8Array(memory.buffer).fill(0, start, Math.min(end, used));
    this.top = end;
    return start;
  }

  /** Zeroed doubles. */
  doubles(count: number): Address {
    return this.bytes(8 * count);
  }

  /** A copy of `values` in this memory. */
  store(values: ArrayLike<number>): Address {
    const address = this.doubles(values.length);
    this.view(address, values.length).set(values);
    return address;
  }

  /** A copy of `count` doubles. */
  read(address: Address, count: number): Float64Array {
    return this.view(address, count).slice();
  }

  /** The doubles themselves. The next allocation may empty the view. */
  view(address: Address, count: number): Float64Array {
    return new Float64Array(this.kernels.memory.buffer, address, count);
  }

  private grow(bytes: number): void {
    try {
      this.kernels.memory.grow(Math.max(LEAST_GROWTH, Math.ceil(bytes / PAGE)));
    } catch {
      throw new SolveError(
        "This machine has too little memory for the run: use fewer threads, cells or particles, " +
          "or lift any cap on address space (ulimit -v).",
      );
    }
  }
}

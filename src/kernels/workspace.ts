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
/** Below this lie the kernels' constants. */
const HEAP_START = 16 * PAGE;
/** In pages. Each growth may set off a garbage collection, and untouched pages cost nothing. */
const LEAST_GROWTH = 16;
/** Memory cannot shrink, so a workspace that has grown past this is dropped instead of reused. */
const KEEP_LIMIT = 128e6;

const NO_ADDRESS_SPACE =
  "WebAssembly cannot reserve its memory, for which it takes 10 GB of address space a thread. " +
  "Lift the cap (ulimit -v), use fewer threads, or start Node with --disable-wasm-trap-handler.";

/** A saved memory comes in pieces of this size, which any file system reads and writes at once. */
const PIECE = 1 << 26;

/** All that a workspace's objects can change. Its pieces of memory are views, not copies. */
export interface SavedWorkspace {
  top: number;
  states: object[];
  memory: Iterable<Uint8Array>;
}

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
  private states: object[] = [];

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
    this.states = [];
    if (this.kernels.memory.buffer.byteLength <= KEEP_LIMIT) idle = this as Workspace;
  }

  /** Zeroed bytes on a cache line, with a spare line behind so that SIMD loops may overrun. */
  bytes(count: number): Address {
    const used = this.kernels.memory.buffer.byteLength;
    const start = this.uncleared(count);
    // Fresh pages are zero already, and touching them would make them resident.
    new Uint8Array(this.kernels.memory.buffer).fill(0, start, Math.min(this.top, used));
    return start;
  }

  /** As `bytes`, but holding whatever an earlier run left. */
  uncleared(count: number): Address {
    const start = this.top;
    const end = start + Math.ceil(count / 64) * 64 + 64;
    if (!(end <= MEMORY_LIMIT)) {
      throw new InputError(
        "The run needs more than WebAssembly's 4 GB: lower domain.cells or solver.particles.",
      );
    }
    this.growTo(end);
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

  /** Registers plain data that changes during a run, so that it is saved with the memory. */
  state<T extends object>(initial: T): T {
    this.states.push(initial);
    return initial;
  }

  /** Valid until the next call of a kernel. */
  save(): SavedWorkspace {
    return { top: this.top, states: this.states, memory: this.pieces() };
  }

  /** Makes this the workspace that was saved. The same objects must have been built in both. */
  load({ top, states, memory }: SavedWorkspace): void {
    this.growTo(top);
    this.top = top;
    let at = HEAP_START;
    for (const piece of memory) {
      new Uint8Array(this.kernels.memory.buffer).set(piece, at);
      at += piece.length;
    }
    this.states.forEach((state, i) => Object.assign(state, states[i]));
  }

  /** Text that differs between workspaces whose objects differ in size or kind. */
  describe(): string {
    return `${this.top} ${this.states.map((state) => Object.keys(state).join()).join(" ")}`;
  }

  private *pieces(): Generator<Uint8Array> {
    for (let at = HEAP_START; at < this.top; at += PIECE) {
      yield new Uint8Array(this.kernels.memory.buffer, at, Math.min(PIECE, this.top - at));
    }
  }

  private growTo(end: number): void {
    const bytes = end - this.kernels.memory.buffer.byteLength;
    if (bytes <= 0) return;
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

import { kernelBytes } from "../../build/kernel-bytes.js";
import { InputError, SolveError } from "../errors.js";
import { instantiate, type Kernels } from "./instance.js";
import { type Part, Team } from "./team.js";

export type { Kernels };

/** A byte address in a workspace's memory. Code outside this folder only passes it on. */
export type Address = number;

/** The most that one run may allocate: WebAssembly addresses 4 GiB. */
export const MEMORY_LIMIT = 4e9;

const PAGE = 65536;
/** Below this lie the kernels' constants. */
const HEAP_START = 16 * PAGE;
/** A shared memory must state the pages to which it may grow. */
const MOST_PAGES = 65536;
/** In pages. Each growth may set off a garbage collection, and untouched pages cost nothing. */
const LEAST_GROWTH = 16;
/** Kernels fetch particles ahead of their use, up to this far past the end of an array. */
const READ_AHEAD = PAGE;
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
let compiledForSharing: WebAssembly.Module | undefined;
let idle: Workspace | undefined;
/** A thread keeps its one shared memory: the garbage collector does not count the size of such. */
let shareable: Workspace | undefined;

/** The kernels, compiled once per thread. */
export function kernelModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(kernelBytes());
  return compiled;
}

/** The same kernels, for a memory that threads share. */
export function sharingModule(): WebAssembly.Module {
  compiledForSharing ??= new WebAssembly.Module(kernelBytes(true));
  return compiledForSharing;
}

/** Lets a worker thread use the module that its parent has compiled. */
export function adoptKernelModule(module: WebAssembly.Module): void {
  compiled = module;
}

/** One instance of the kernels with its memory, which is handed out in order and freed at once. */
export class Workspace {
  readonly kernels: Kernels;
  /** All of the memory. Asking WebAssembly for it each time is slow. */
  private heap: Uint8Array;
  private top = HEAP_START;
  private states: object[] = [];
  private team: Team | undefined;

  private constructor(module = kernelModule(), shared = false) {
    try {
      const limits = { initial: HEAP_START / PAGE, ...(shared && { shared, maximum: MOST_PAGES }) };
      this.kernels = instantiate(module, new WebAssembly.Memory(limits));
    } catch (error) {
      throw error instanceof RangeError ? new SolveError(NO_ADDRESS_SPACE) : error;
    }
    this.heap = new Uint8Array(this.kernels.memory.buffer);
  }

  /**
   * Until `work` ends, the first workspace to be acquired shares its passes with a team, whose
   * helpers `work` starts. `module` is a `sharingModule`. Without room for it, there is no team.
   */
  static async withTeam<T>(
    module: WebAssembly.Module,
    threads: number,
    work: (team: Team | undefined) => T | Promise<T>,
  ): Promise<T> {
    try {
      shareable ??= new Workspace(module, true);
    } catch {
      return work(undefined);
    }
    const [workspace, usual] = [shareable, idle];
    const team = new Team(module, workspace.kernels, threads);
    workspace.team = team;
    idle = workspace;
    try {
      return await work(team);
    } finally {
      team.dismiss();
      workspace.team = undefined;
      idle = usual;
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
    if (this.team || this.heap.length <= KEEP_LIMIT) idle = this as Workspace;
  }

  /** No result may depend on this. */
  get threads(): number {
    return this.team?.threads ?? 1;
  }

  /**
   * A pass in up to `MOST_PARTS` parts, which run in any order or at once: none may write where
   * another reads or writes. Returns the result of each.
   */
  inParts(parts: number, task: Part): number[] {
    const results: number[] = [];
    if (parts > 1 && this.team?.run(parts, task, results)) return results;
    for (let part = 0; part < parts; part++) results.push(Number(task(this.kernels, part) ?? 0));
    return results;
  }

  /** Zeroed bytes on a cache line, with a spare line behind so that SIMD loops may overrun. */
  bytes(count: number): Address {
    const used = this.heap.length;
    const start = this.uncleared(count);
    // Fresh pages are zero already, and touching them would make them resident.
    this.heap.fill(0, start, Math.min(this.top, used));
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

  /** The bytes in use. */
  get size(): number {
    return this.top;
  }

  /** Frees what `work` allocates, which may therefore depend on the threads. It registers no state. */
  temporarily(work: () => void): void {
    const { top } = this;
    work();
    this.top = top;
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
    return new Float64Array(this.heap.buffer, address, count);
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
      this.heap.set(piece, at);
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
    const bytes = end + READ_AHEAD - this.heap.length;
    if (bytes <= 0) return;
    try {
      this.kernels.memory.grow(Math.max(LEAST_GROWTH, Math.ceil(bytes / PAGE)));
      this.heap = new Uint8Array(this.kernels.memory.buffer);
      this.team?.noteGrowth();
    } catch {
      throw new SolveError(
        "This machine has too little memory for the run: use fewer threads, cells or particles, " +
          "or lift any cap on address space (ulimit -v).",
      );
    }
  }
}

// Threads inside a run. The leader runs all the JavaScript. For a pass in several parts it writes
// each part's kernel calls on a shared board, and whichever thread claims a part makes its calls.
// So the leader never waits for a helper that is late, asleep or missing, only for one that is at
// work. How a pass is cut into parts never depends on the threads, and neither does any result.
import { instantiate, type Kernels } from "./instance.js";

/** The most parts of a pass, and so the most threads that one run can use. */
export const MOST_PARTS = 32;

/**
 * One part of a pass. Its calls may be made later and on another thread: so it calls only the
 * `kernels` given, does nothing else, and uses no result but that of its last call, by returning it.
 */
export type Part = (kernels: Kernels, part: number) => number | boolean | void;

/** What a helper thread is sent. */
export interface Invitation {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: SharedArrayBuffer;
  /** From 1 up; the leader's is 0. */
  place: number;
  threads: number;
}

/** The 32-bit words in a cache line. Words that different threads write lie that far apart. */
const LINE = 16;
/** The places of the board's words. */
const [ROUND, PARTS, GROWTHS, DISMISSED, FAILED] = [0, 1, 2, 3, 4];
const UNFINISHED = LINE;
/** Each part has a line: whether it is open, the start and the end of its calls, and its result. */
const lineOf = (part: number): number => (2 + part) * LINE;
const resultOf = (part: number): number => lineOf(part) / 2 + 2;
/** In doubles. A call is a kernel's number, the count of its arguments, and those. */
const CALLS = { start: lineOf(MOST_PARTS) / 2, end: 1 << 16 };

/**
 * A thread that waits looks this many times, for some 10 to 200 µs, and then sleeps. The number
 * halves after each sleep, so that threads without a core of their own soon stop spinning.
 */
const SPINS = { fewest: 1 << 9, most: 1 << 14 };

type Kernel = (...values: number[]) => number | undefined;

/** Every instance lists its functions in the same order. */
function functionsOf(kernels: Kernels): [string, Kernel][] {
  const members = Object.getPrototypeOf(kernels) as Record<string, Kernel>;
  return Object.entries(members).filter(([, value]) => typeof value === "function");
}

/** What the leader and the helpers do alike. */
class Member {
  readonly words: Int32Array;
  readonly numbers: Float64Array;
  private readonly functions: Kernel[];
  private spins = SPINS.most;
  private growths = 0;

  constructor(
    private readonly kernels: Kernels,
    private readonly seat: Pick<Invitation, "board" | "place" | "threads">,
  ) {
    this.words = new Int32Array(seat.board);
    this.numbers = new Float64Array(seat.board);
    this.functions = functionsOf(kernels).map(([, kernel]) => kernel);
  }

  /** Takes its own share first, whose data its cache may still hold, then the others' from behind. */
  work(): void {
    const { place, threads } = this.seat;
    const parts = Atomics.load(this.words, PARTS);
    const first = Math.ceil((place * parts) / threads);
    const end = Math.ceil(((place + 1) * parts) / threads);
    for (let part = first; part < end; part++) this.claim(part);
    for (let part = first - 1; part >= end - parts; part--) this.claim((part + parts) % parts);
  }

  waitWhile(word: number, value: number): void {
    for (let spin = 0; spin < this.spins; spin++) {
      if (Atomics.load(this.words, word) === value) continue;
      this.spins = Math.min(SPINS.most, 2 * this.spins);
      return;
    }
    this.spins = Math.max(SPINS.fewest, this.spins / 2);
    Atomics.wait(this.words, word, value);
  }

  private claim(part: number): void {
    const { words } = this;
    const line = lineOf(part);
    if (Atomics.load(words, line) === 0 || Atomics.exchange(words, line, 0) === 0) return;
    try {
      // Growing by nothing tells this thread's instance at once what size the memory has reached.
      if (this.growths !== words[GROWTHS]) this.kernels.memory.grow(0);
      this.growths = words[GROWTHS];
      this.numbers[resultOf(part)] = this.call(words[line + 1], words[line + 2]);
    } catch {
      Atomics.store(words, FAILED, 1);
    }
    if (Atomics.sub(words, UNFINISHED, 1) === 1) Atomics.notify(words, UNFINISHED);
  }

  private call(from: number, to: number): number {
    const { numbers } = this;
    let result: number | undefined;
    for (let at = from; at < to;) {
      const kernel = this.functions[numbers[at++]];
      const values: number[] = [];
      for (let count = numbers[at++]; count > 0; count--) values.push(numbers[at++]);
      result = kernel(...values);
    }
    return result ?? 0;
  }
}

/** The leader's side of a team. */
export class Team {
  private readonly board = new SharedArrayBuffer(8 * CALLS.end);
  private readonly member: Member;
  /** Stands in for the kernels, and writes the calls on the board. */
  private readonly recorder: Kernels;
  private written = CALLS.start;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly kernels: Kernels,
    readonly threads: number,
  ) {
    this.member = new Member(kernels, { board: this.board, place: 0, threads });
    const { numbers } = this.member;
    const recorders = functionsOf(kernels).map(([name], index) => [
      name,
      (...values: number[]): void => {
        let at = this.written;
        numbers[at++] = index;
        numbers[at++] = values.length;
        for (const value of values) numbers[at++] = value;
        this.written = at;
      },
    ]);
    this.recorder = Object.fromEntries(recorders) as Kernels;
  }

  /** One for each helper, to be passed to `help` on a thread of its own. */
  invitations(): Invitation[] {
    const { module, board, threads } = this;
    const { memory } = this.kernels;
    return Array.from({ length: threads - 1 }, (_, i) => ({
      module,
      memory,
      board,
      place: i + 1,
      threads,
    }));
  }

  noteGrowth(): void {
    Atomics.add(this.member.words, GROWTHS, 1);
  }

  /** Does all parts, and sets their `results`. False, with nothing done, if they overfill the board. */
  run(parts: number, task: Part, results: number[]): boolean {
    const { member } = this;
    const { words, numbers } = member;
    this.written = CALLS.start;
    for (let part = 0; part < parts; part++) {
      words[lineOf(part) + 1] = this.written;
      task(this.recorder, part);
      words[lineOf(part) + 2] = this.written;
    }
    if (this.written > CALLS.end) return false;
    Atomics.store(words, UNFINISHED, parts);
    Atomics.store(words, PARTS, parts);
    for (let part = 0; part < parts; part++) Atomics.store(words, lineOf(part), 1);
    this.wake();
    member.work();
    for (let left; (left = Atomics.load(words, UNFINISHED)) > 0;)
      member.waitWhile(UNFINISHED, left);
    if (Atomics.exchange(words, FAILED, 0)) throw new WebAssembly.RuntimeError("A kernel trapped.");
    for (let part = 0; part < parts; part++) results[part] = numbers[resultOf(part)];
    return true;
  }

  /** Makes `help` return on every helper. */
  dismiss(): void {
    Atomics.store(this.member.words, DISMISSED, 1);
    this.wake();
  }

  private wake(): void {
    Atomics.add(this.member.words, ROUND, 1);
    Atomics.notify(this.member.words, ROUND);
  }
}

/** The whole work of a helper thread. It blocks until the team is dismissed. */
export function help(invitation: Invitation): void {
  const member = new Member(instantiate(invitation.module, invitation.memory), invitation);
  for (;;) {
    const round = Atomics.load(member.words, ROUND);
    if (Atomics.load(member.words, DISMISSED)) return;
    member.work();
    member.waitWhile(ROUND, round);
  }
}

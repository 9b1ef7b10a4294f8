// What the particle kernels are compared with: C, scalar WebAssembly, and bare memory traffic.
import { execFileSync } from "node:child_process";
import asc from "assemblyscript/asc";
import { median } from "./measure.js";

/** A tinybench task that times the C loop's step, scaled to `particles`, or undefined where there is no compiler. */
export function nativeTask(particles) {
  try {
    execFileSync(
      process.env.CC ?? "cc",
      ["-O3", "-march=native", "bench/baseline.c", "-o", "build/baseline", "-lm"],
      { stdio: "ignore" },
    );
  } catch {
    return undefined;
  }
  return () => {
    const output = execFileSync("build/baseline", ["9"], {
      encoding: "utf8",
    });
    return { overriddenDuration: 1e-6 * particles * median(output.trim().split("\n").map(Number)) };
  };
}

/** Tasks for one scalar pass and one streaming pass, on particles in the kernels' own order. */
export async function wasmTasks(particles, cells) {
  let binary;
  const flags = ["bench/assembly/yardsticks.ts", "--config", "bench/assembly/asconfig.json"];
  const { error } = await asc.main(flags, { writeFile: (_, bytes) => (binary = bytes) });
  if (error) throw error;
  const { memory, scalarPass, streamPass } = new WebAssembly.Instance(
    new WebAssembly.Module(binary),
  ).exports;
  memory.grow(Math.ceil((8 * (6 * particles + 4 * cells)) / 65536) + 1);

  let top = 65536;
  const array = (length, value = () => 0) => {
    const start = top;
    new Float64Array(memory.buffer, start, length).set(
      Float64Array.from({ length }, (_, i) => value(i)),
    );
    top += 8 * length + 64;
    return start;
  };
  const angle = (i) => (2 * Math.PI * i) / cells;
  const load = () => [
    array(particles, (i) => (i % cells) + i / particles),
    array(particles, (i) => 0.3 * Math.cos(angle(i))),
    array(particles, () => 1),
  ];
  const scalar = [...load(), array(cells + 2, (j) => 1e-3 * Math.sin(angle(j))), array(cells + 3)];
  const streamed = load();
  return {
    scalar: () => scalarPass(...scalar, cells, particles),
    stream: () => streamPass(...streamed, particles),
  };
}

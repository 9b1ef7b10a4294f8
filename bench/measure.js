import { Bench } from "tinybench";

/**
 * The seconds of each named task: the median of its best round. Tasks take turns, and other work on
 * the machine only ever slows a round down.
 */
export async function timeTasks(tasks, { rounds = 5, milliseconds = 100 } = {}) {
  const samples = new Map(Object.keys(tasks).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({
      time: milliseconds,
      iterations: 1,
      warmup: round === 0,
      warmupTime: milliseconds,
      warmupIterations: 1,
      throws: true,
    });
    for (const [name, task] of Object.entries(tasks)) bench.add(name, task);
    for (const { name, result } of await bench.run())
      samples.get(name).push(result.latency.p50 / 1000);
  }
  return Object.fromEntries([...samples].map(([name, values]) => [name, Math.min(...values)]));
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Prints a Markdown table, with numbers to three digits. */
export function printTable(title, header, rows) {
  const text = (cell) => (typeof cell === "number" ? String(Number(cell.toPrecision(3))) : cell);
  const line = (cells) => `| ${cells.map(text).join(" | ")} |`;
  console.log(
    [`\n## ${title}\n`, line(header), line(header.map(() => "---")), ...rows.map(line)].join("\n"),
  );
}

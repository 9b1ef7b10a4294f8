import { Bench } from "tinybench";

/** The seconds of each named task in each round, within which tasks take turns. */
export async function timeRounds(tasks, { rounds = 5, milliseconds = 100 } = {}) {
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
  return Object.fromEntries(samples);
}

/** The seconds of each named task: the median over its rounds. */
export async function timeTasks(tasks, options) {
  const rounds = Object.entries(await timeRounds(tasks, options));
  return Object.fromEntries(rounds.map(([name, seconds]) => [name, median(seconds)]));
}

/** The median of the ratios within rounds, each of which sees the machine in one state. */
export function medianRatio(over, under) {
  return median(over.map((value, round) => value / under[round]));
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

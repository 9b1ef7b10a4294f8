// The commands and their flags. Each command's code is loaded only when it runs, to start quickly.
import { METHOD_HELP } from "../reproduce/types.js";
import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { MAX_THREADS } from "../checks.js";
import type { CompareFlags } from "./commands/compare.js";
import type { PlotFlags } from "./commands/plot.js";
import type { PredictFlags } from "./commands/predict.js";
import type { ReproduceFlags } from "./commands/reproduce.js";
import type { RunFlags } from "./commands/run.js";
import type { ServeFlags } from "./commands/serve.js";
import type { SweepFlags } from "./commands/sweep.js";
import type { UiFlags } from "./commands/ui.js";
import type { WorkerFlags } from "./commands/worker.js";
import type { ResultFlags } from "./deliver.js";

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Use a whole number from ${min} to ${max}.`);
  };
}

function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function formats(text: string, earlier: string[] = []): string[] {
  const names = text.toLowerCase().split(",");
  if (names.every((name) => ["npz", "openpmd", "rustbca"].includes(name)))
    return [...earlier, ...names];
  throw new InvalidArgumentError("Use npz, openpmd or rustbca. JSON and CSV are always written.");
}

const THREADS = [
  "--threads <count>",
  "threads to use (default: all cores)",
  wholeNumber(1, MAX_THREADS),
] as const;
const SET = ["--set <key=value>", "change a key of the scenario; repeatable", repeated] as const;
const AT = [
  "--at <name=value>",
  "fix a parameter; the others take their medians",
  repeated,
] as const;
const PORT = ["--port <number>", "the port; 0 picks a free one", wholeNumber(0, 65535)] as const;
const HOST = ["--host <address>", "the address to listen on (default: 127.0.0.1)"] as const;
const PASSWORD_HINT = "IONWAVE_REDIS_PASSWORD may hold its password";
const FILE = ["<file>", "a scenario in TOML or JSON, or the name of a bundled example"] as const;
const NO_REPORT = ["--no-report", "skip report.html"] as const;
const JSON_FLAG = ["--json", "print the result as JSON, and nothing else"] as const;

function computing(command: Command): Command {
  return command
    .option("--out <dir>", "the folder for results and finished runs (default: in ionwave-out)")
    .option(...THREADS)
    .option("--redis <url>", `send the runs to a cluster's workers; ${PASSWORD_HINT}`)
    .option(
      "--wait <seconds>",
      "how long to wait for a first worker (default: 3)",
      wholeNumber(0, 1_000_000),
    )
    .option(...SET)
    .option(...JSON_FLAG);
}

function onScenario(command: Command): Command {
  return computing(command.argument(...FILE))
    .option("--format <name>", "also write npz, openpmd or rustbca; repeatable", formats)
    .option(...NO_REPORT);
}

export function createProgram(): Command {
  const program = new Command("ionwave")
    .description("Ion plasmas with Boltzmann electrons, at any Debye length, with error bars.")
    .version(manifest.version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, "ionwave:")) });

  onScenario(program.command("run"))
    .description("run one simulation or ensemble")
    .option(...AT)
    .action(async (file: string, flags: RunFlags) =>
      (await import("./commands/run.js")).run("run", file, flags),
    );

  computing(program.command("sweep").argument(...FILE))
    .description("run a scenario for each of several values")
    .requiredOption(
      "--vary <key=values>",
      "A,B,C or FROM:TO:COUNT or FROM:TO:COUNT:log; several make a grid",
      repeated,
    )
    .option(...AT)
    .option(...NO_REPORT)
    .action(async (file: string, flags: SweepFlags) =>
      (await import("./commands/sweep.js")).sweep(file, flags),
    );

  program
    .command("compare")
    .description("overlay saved results, and measure their differences from the first")
    .argument("<dirs...>", "folders of runs, studies or sweeps, or their result.json")
    .option("--out <dir>", "the folder for the report (default: ionwave-out/compare)")
    .option(...JSON_FLAG)
    .option(...NO_REPORT)
    .action(async (sources: string[], flags: CompareFlags) =>
      (await import("./commands/compare.js")).compare(sources, flags),
    );

  onScenario(program.command("uq"))
    .description("run a study of the uncertain parameters")
    .action(async (file: string, flags: ResultFlags) =>
      (await import("./commands/uq.js")).uq(file, flags),
    );

  onScenario(program.command("fit"))
    .description("infer the uncertain parameters from the measurements")
    .action(async (file: string, flags: ResultFlags) =>
      (await import("./commands/fit.js")).fit(file, flags),
    );

  program
    .command("predict")
    .description("evaluate a saved study's surrogate")
    .argument("<dir>", "the folder of a study, or its result.json")
    .option(...AT)
    .option("--points <file>", "a table with a column per parameter; prints a CSV table")
    .addOption(new Option("--decimal <sign>", "the table's decimal sign").choices([".", ","]))
    .option("--delimiter <text>", "the table's delimiter")
    .option("--encoding <name>", "the table's encoding, such as windows-1252")
    .option("--out <dir>", "write predictions.csv there")
    .option(...THREADS)
    .option(...JSON_FLAG)
    .action(async (source: string, flags: PredictFlags) =>
      (await import("./commands/predict.js")).predict(source, flags),
    );

  onScenario(program.command("converge"))
    .description("measure the order and the discretisation error")
    .option(...AT)
    .option("--levels <count>", "resolutions to run (default: 3)", wholeNumber(3, 6))
    .action(async (file: string, flags: RunFlags) =>
      (await import("./commands/run.js")).run("converge", file, flags),
    );

  computing(program.command("reproduce"))
    .description("recompute the paper's experiments, and judge its claims")
    .argument("[name]", "penalty, convergence, limit, neutrality, test1, test2 or test3")
    .option("--full", "use the paper's own shape, particles and repetitions")
    .option("--method <name>", METHOD_HELP)
    .option("--epsilon <value>", "only this one of the paper's values; repeatable", repeated)
    .option("--test-points <count>", "for each study (default: 200)", wholeNumber(2, 10_000))
    .action(async (name: string | undefined, flags: ReproduceFlags) =>
      (await import("./commands/reproduce.js")).reproduce(name, flags),
    );

  program
    .command("plot")
    .description("list the figures of a saved result, or write one")
    .argument("<dir>", "the folder of a result, or its result.json")
    .argument("[figure]", "a name or a number from the list")
    .addOption(new Option("--format <name>", "(default: svg)").choices(["svg", "png", "csv"]))
    .option("--out <path>", "the file or the folder to write (default: figures, in <dir>)")
    .option("--all", "write every figure")
    .option("--size <size>", "such as 800x500 in pixels, 12x8cm, or a width alone: 3.4in")
    .option(
      "--dpi <dots>",
      "of a PNG (default: 300; 96 for a size in pixels)",
      wholeNumber(24, 2400),
    )
    .option("--log <axis>", "make x, y or colour logarithmic; repeatable", repeated)
    .option("--linear <axis>", "make x, y or colour linear; repeatable", repeated)
    .option("--xlim <low:high>", "the ends of the x axis, in its unit; either may be left out")
    .option("--ylim <low:high>", "the ends of the y axis")
    .option("--clim <low:high>", "the ends of the colour bar")
    .option("--title <text>", "another title; an empty one leaves it out")
    .option("--json", "print the list, or the paths written, as JSON")
    .action(async (source: string, figure: string | undefined, flags: PlotFlags) =>
      (await import("./commands/plot.js")).plot(source, figure, flags),
    );

  program
    .command("examples")
    .description("list the bundled scenarios, or print one")
    .argument("[name]")
    .option(...JSON_FLAG)
    .action(async (name: string | undefined, flags: { json?: boolean }) =>
      (await import("./commands/examples.js")).examples(name, flags),
    );

  program
    .command("ui")
    .description("serve the browser page")
    .option(...PORT)
    .option(...HOST)
    .action(async (flags: UiFlags) => (await import("./commands/ui.js")).ui(flags));

  program
    .command("serve")
    .description("serve a scenario as UM-Bridge models")
    .argument("<file>", "a scenario, or the folder of a study to serve its surrogate too")
    .option(...PORT)
    .option(...HOST)
    .option(...THREADS)
    .option(...SET)
    .action(async (file: string, flags: ServeFlags) =>
      (await import("./commands/serve.js")).serve(file, flags),
    );

  program
    .command("worker")
    .description("compute a cluster's jobs")
    .requiredOption("--redis <url>", `the cluster's Redis; ${PASSWORD_HINT}`)
    .option(...THREADS)
    .action(async (flags: WorkerFlags) => (await import("./commands/worker.js")).worker(flags));

  return program;
}

/** The options and the help of `kantor sweep`. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { collect, parseCount, parsePath } from "../arguments.js";
import { untilStopped } from "../exit-status.js";
import { RESOURCES, type SweepOptions } from "./options.js";

const HELP = `
The notebook declares its defaults in a cell tagged "parameters", and names its
results with record({ energy }). The table is DIR/results.csv, for readTable.

Values of -p:
  depth=1,2,5                  a list; each entry is read as by kantor run -p
  depth=1..10   x=0..1:0.25    from..to:step, with both ends
  "x=linspace(0,1,5)"          so many values; also "logspace(1e-6,1,7)"
  shape=gauss,morse            text
  "ends=[-8,8],[-9,9]"         two values, each a list

Examples:
  kantor sweep well.ts -p depth=1..20 -p width=0.5,1    40 runs on this machine
  kantor sweep well.ts --table molecules.csv --timeout 10m
  kantor sweep well.ts -p depth=1..5000 --slurm --time 30 --mem 2G
  kantor sweep well.ts --status
  kantor sweep well.ts --resume --time 60               what is left, with more time
  kantor sweep well.ts --gather

A sweep may be stopped at any moment. The same command, or a larger grid, repeats
nothing that is done. Results of other code or data are kept, but never used.

Exit status:
  0  every run succeeded; or the jobs were submitted, shown or cancelled
  1  a run failed or is unfinished, or Slurm refused
  2  bad usage`;

const SECONDS_IN = { s: 1, m: 60, h: 3600, d: 86_400 };

function parseDuration(text: string): number {
  const [, amount, unit = "s"] = /^(\d*\.?\d+)([smhd])?$/.exec(text) ?? [];
  if (Number(amount) > 0) return Number(amount) * SECONDS_IN[unit as keyof typeof SECONDS_IN];
  throw new InvalidArgumentError("It must be a time above zero, such as 90s, 10m or 1.5h.");
}

function parseTable(text: string, earlier?: string): string {
  if (earlier === undefined) return parsePath(text);
  throw new InvalidArgumentError("A sweep takes one table.");
}

/** An option that acts on the stored sweep, and so goes with none that describes a new one. */
function action(flags: string, description: string, ...others: string[]): Option {
  return new Option(flags, description).conflicts(["parameter", "table", ...others]);
}

/** Adds `kantor sweep`. `finish` takes its exit status. */
export function addSweep(program: Command, finish: (status: number) => void): void {
  const running = [
    "resume",
    "retry",
    "jobs",
    "timeout",
    "runsPerTask",
    "sbatch",
    ...RESOURCES.map(({ key }) => key),
  ];
  const command = program
    .command("sweep")
    .summary("run a notebook for many parameter sets, here or on Slurm")
    .description("Run a notebook once for each parameter set, and gather what it records into one table.")
    .argument("<file>", "an .ipynb file or a .ts script; or the folder of a stored sweep", parsePath)
    .option("-p, --parameter <name=values>", "an axis of the grid; may be repeated", collect)
    .option("--table <file>", "parameter sets, one a row, under their names", parseTable)
    .option(
      "-o, --out <dir>",
      "where the sweep is stored (default: NAME.sweep beside the notebook)",
      parsePath,
    )
    .option(
      "-j, --jobs <count>",
      "runs at once (default: one a core); on Slurm, tasks of an array",
      parseCount,
    )
    .option("--timeout <time>", "end a run that takes longer, as in 90s, 10m or 2h", parseDuration)
    .option("--retry", "repeat the runs that failed, too")
    .optionsGroup("With a stored sweep:")
    .addOption(action("--status", "say what is done, failed and queued", ...running, "gather", "cancel"))
    .addOption(action("--resume", "run or submit what is unfinished"))
    .addOption(action("--gather", "write the table from the runs so far", ...running, "cancel"))
    .addOption(action("--cancel", "cancel its Slurm jobs", ...running))
    .optionsGroup("Slurm:")
    .option("--slurm", "submit job arrays, and return at once")
    .option("--no-slurm", "resume on this machine what was begun on Slurm");
  for (const { name, value, description } of RESOURCES) command.option(`--${name} <${value}>`, description);
  command
    .option("--runs-per-task <count>", "runs that a task makes in turn (default: 1)", parseCount)
    .option("--sbatch <option>", "any other, as in --sbatch=--mail-type=END; may be repeated", collect)
    // What Slurm starts on a node.
    .addOption(new Option("--task <array>").hideHelp())
    .addHelpText("after", HELP)
    .action(async (file: string, options: SweepOptions) => {
      const { sweep } = await import("./sweep.js");
      finish(await untilStopped((signal) => sweep(file, options, signal)));
    });
}

/** The commands and their options. Each command is loaded only when it runs, which keeps `--help` quick. */
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { KantorError } from "../../src/core/errors.js";
import { installKernelspec } from "../kernelspec.js";
import { packageVersion } from "../package-root.js";
import { collect, parseCount, parsePath } from "./arguments.js";
import { BAD_USAGE, FAILURE, SUCCESS, untilStopped, UsageError } from "./exit-status.js";
import type { LabCommandOptions } from "./lab.js";
import type { ReproduceOptions } from "./reproduce.js";
import type { RunOptions } from "./run.js";
import { addSweep } from "./sweep/command.js";

/** Takes the exit status of a command. */
type Finish = (status: number) => void;

const EXIT_STATUS_HELP = `
Exit status:
  0  success
  1  a cell failed, or a value is out of tolerance
  2  bad usage`;

const REPRODUCE_HELP = `
Examples:
  kantor reproduce                    every paper; then open report/index.html
  kantor reproduce kantbp --json      one paper, with its values as JSON`;

const RUN_HELP = `
A parameter overrides its default in the cell tagged "parameters". Its value is
data, never code: a number, true, false, null, a list, an object, or else text.

Examples:
  kantor run well.ts                  print what the cells show
  kantor run well.ts -o well.html     one page that needs no network
  kantor run well.ipynb -o deep.ipynb -p depth=50 -p "domain=[-8, 8]"`;

const LAB_HELP = `
The address that is printed holds a token. Whoever has it can run code as you.

Examples:
  kantor lab                          the current folder, in your browser
  kantor lab work --port 9000 --no-browser`;

const INSTALL_HELP = `
The kernelspec holds the paths of Node and of kantor: run this again after moving
either. \`kantor lab\`, \`run\` and \`reproduce\` do not need it.

Examples:
  kantor install                      for every Jupyter of this user
  kantor install --prefix .venv       for one virtual or conda environment`;

const PROGRAM_HELP = `
Examples:
  kantor lab                          write and run notebooks in your browser
  kantor reproduce odpevp             recompute one paper; --list names them all
  kantor run well.ts -o well.html     make a page of a notebook
  kantor sweep well.ts -p depth=1..9  gather its results for many parameters
  kantor help run                     the options of a command`;

const HIGHEST_PORT = 65535;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= HIGHEST_PORT) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 0 to ${HIGHEST_PORT}.`);
}

function addReproduce(program: Command, finish: Finish): void {
  program
    .command("reproduce")
    .summary("recompute the papers, and write a report")
    .description("Run the papers' notebooks, print a scoreboard and write an HTML report.")
    .argument("[paper...]", "the papers to run (default: all)")
    .option("-o, --out <dir>", "where to write the report", parsePath, "report")
    .option("--json", "print JSON instead of the scoreboard")
    .option("-j, --jobs <count>", "papers to run at once (default: one a core)", parseCount)
    .option("--notebooks <dir>", "papers of your own: NAME.ipynb with references/NAME.json", parsePath)
    .option("--list", "print the names of the papers, and run none")
    .addHelpText("after", REPRODUCE_HELP)
    .addHelpText("after", EXIT_STATUS_HELP)
    .action(async (papers: string[], options: ReproduceOptions) => {
      const { reproduce } = await import("./reproduce.js");
      finish(await untilStopped((signal) => reproduce(papers, options, signal)));
    });
}

function addRun(program: Command, finish: Finish): void {
  program
    .command("run")
    .summary("run a notebook")
    .description("Run a notebook from top to bottom, in its own folder.")
    .argument("<file>", "an .ipynb file, or a .ts script with cells marked by // %%")
    .option("-o, --out <file>", "write an .ipynb or .html file (default: print the outputs)", parsePath)
    .option("-p, --parameter <name=value>", "set a parameter; may be repeated", collect)
    .addHelpText("after", RUN_HELP)
    .addHelpText("after", EXIT_STATUS_HELP)
    .action(async (file: string, options: RunOptions) => {
      const { run } = await import("./run.js");
      finish(await untilStopped((signal) => run(file, options, signal)));
    });
}

function addLab(program: Command, finish: Finish): void {
  program
    .command("lab")
    .summary("open JupyterLab with the kernel")
    .description("Serve JupyterLab with the kernel on this machine, and print its address.")
    .argument("[dir]", "the folder to work in", parsePath, ".")
    .option("--port <number>", "the port; 0 takes any (default: 8888, or the next free one)", parsePort)
    .option("--no-browser", "do not open a browser")
    .addHelpText("after", LAB_HELP)
    .action(async (folder: string, options: LabCommandOptions) => {
      const { lab } = await import("./lab.js");
      finish(await untilStopped((signal) => lab(folder, options, signal)));
    });
}

function addInstall(program: Command): void {
  program
    .command("install")
    .summary("offer the kernel to Jupyter and VS Code")
    .description("Write the kernelspec `kantor`, by which JupyterLab, Notebook and VS Code find the kernel.")
    .option("--prefix <dir>", "write to DIR/share/jupyter/kernels/kantor (default: for this user)", parsePath)
    .addHelpText("after", INSTALL_HELP)
    .action(async (options: { prefix?: string }) => {
      const folder = await installKernelspec(options).catch((cause: Error) => {
        const remedy = "choose another folder with --prefix";
        throw new KantorError(`Cannot write the kernelspec (${cause.message}); ${remedy}`, { cause });
      });
      console.log(`Installed the kernelspec kantor in ${folder}`);
    });
}

/** Runs the command line, and returns its exit status. */
export async function runProgram(commandArguments: string[]): Promise<number> {
  let status = SUCCESS;
  const finish: Finish = (commandStatus) => (status = commandStatus);
  const program = new Command("kantor")
    .description("A TypeScript Jupyter kernel and solver library for few-body quantum mechanics.")
    .version(packageVersion)
    .addHelpText("after", PROGRAM_HELP)
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();
  addReproduce(program, finish);
  addRun(program, finish);
  addSweep(program, finish);
  addLab(program, finish);
  addInstall(program);

  try {
    await program.parseAsync(commandArguments, { from: "user" });
    return status;
  } catch (error) {
    // Commander has printed its own message, or the help that was asked for.
    if (error instanceof CommanderError) return error.exitCode === 0 ? SUCCESS : BAD_USAGE;
    if (!(error instanceof UsageError || error instanceof KantorError)) throw error;
    console.error(`error: ${error.message}`);
    return error instanceof UsageError ? BAD_USAGE : FAILURE;
  }
}

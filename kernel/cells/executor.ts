import { createRequire } from "node:module";
import { dirname } from "node:path";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { runInThisContext } from "node:vm";
import { HOST, type MimeBundle } from "../../src/core/host.js";
import type { CellError, CellServices, CompiledCell } from "./cell.js";
import { ENTRY_POINTS, LIBRARY_NAME } from "./library.js";
import { importForCell, NOTEBOOK_FILE, resolveForCell } from "./running/imports.js";
import type { Loading } from "./running/loading.js";
import { bundleOf, type CellOutput, Outputs } from "./running/outputs.js";
import { Scope } from "./running/scope.js";
import { describeThrown, mapStackTraces, registerCell } from "./running/tracebacks.js";

/** How a cell ended. */
export interface Outcome {
  result?: MimeBundle;
  error?: CellError;
}

type CellFunction = (services: CellServices, ...boxes: object[]) => Promise<[unknown] | undefined>;

/** Thrown into code that wakes up after an interrupt. */
class Interrupted extends Error {
  override readonly name = "Interrupted";
}

function createServices(scope: Scope, loading: Loading): CellServices {
  const services: CellServices = {
    meta: {
      url: pathToFileURL(NOTEBOOK_FILE).href,
      filename: NOTEBOOK_FILE,
      dirname: dirname(NOTEBOOK_FILE),
      resolve: resolveForCell,
    },
    interrupts: 0,
    import: (specifier, options) => loading.during(() => importForCell(specifier, options)),

    async bind(specifier, names) {
      const module = services.resume(services.interrupts, await services.import(specifier));
      for (const [name, exported] of names) {
        // Node cannot see all the exports of a CommonJS package, but its default export has them.
        const owner =
          exported === null || exported in module ? module : (Object(module.default) as typeof module);
        const read = () => (exported === null ? module : owner[exported]);
        // Functions are copied, since they are called in inner loops and hardly ever reassigned.
        if (exported === null || typeof read() === "function") scope.set(name, read());
        else scope.link(name, read);
      }
    },

    resume(interruptsBefore, value) {
      if (services.interrupts !== interruptsBefore) throw new Interrupted("The cell was interrupted.");
      return value;
    },

    async *iterate(values) {
      const { interrupts } = services;
      for await (const value of values) yield services.resume(interrupts, value);
    },
  };
  return services;
}

/** Runs compiled cells in this thread, whose console, stack traces and uncaught errors it takes over. */
export class Executor {
  private readonly scope = new Scope();
  private readonly services: CellServices;
  private readonly outputs: Outputs;
  private readonly ready: Promise<void>;

  constructor(
    send: (output: CellOutput) => void,
    private readonly loading: Loading,
  ) {
    this.services = createServices(this.scope, loading);
    this.outputs = new Outputs(send);
    this.outputs.captureStreams();
    Object.assign(globalThis, { [HOST]: this.outputs });
    mapStackTraces();

    const report = (thrown: unknown) => {
      if (!(thrown instanceof Interrupted)) this.outputs.printError(thrown);
    };
    process.on("uncaughtException", report);
    process.on("unhandledRejection", report);
    this.ready = this.defineGlobals();
  }

  async run(cell: CompiledCell): Promise<Outcome> {
    const { services, outputs } = this;
    const { interrupts } = services;
    const outcome: Outcome = {};
    outputs.reset();
    try {
      services.resume(interrupts, await this.ready);
      for (const name of cell.declared) this.scope.declare(name);
      const body = runInThisContext(cell.script, { filename: registerCell(cell) }) as CellFunction;
      const [value] = (await body(services, ...cell.variables.map((name) => this.scope.box(name)))) ?? [];
      if (value !== undefined) outcome.result = await this.loading.during(() => bundleOf(value));
    } catch (thrown) {
      outcome.error = describeThrown(thrown);
    }
    // One turn of the event loop lets what the cell has already set going, such as a rejection, show below it.
    await this.loading.during(() => setImmediate().then(() => outputs.settle()));
    return outcome;
  }

  /** Makes all code of cells that is now waiting in an `await` stop when it wakes. */
  interrupt(): void {
    this.services.interrupts++;
    void this.ready.then(() => this.loading.forget());
  }

  private async defineGlobals(): Promise<void> {
    const library = await this.services.import(LIBRARY_NAME);
    const requireHere = createRequire(NOTEBOOK_FILE);
    const require = (specifier: string): unknown =>
      specifier === LIBRARY_NAME ? library : requireHere(ENTRY_POINTS.get(specifier)?.code ?? specifier);
    const commonJs = {
      require: Object.assign(require, requireHere),
      __filename: NOTEBOOK_FILE,
      __dirname: dirname(NOTEBOOK_FILE),
    };
    for (const [name, value] of Object.entries({ ...commonJs, ...library })) this.scope.set(name, value);
  }
}

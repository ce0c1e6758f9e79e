import type { CellError } from "../cells/cell.js";
import type { Compiler } from "../cells/compiler.js";
import type { Outcome } from "../cells/executor.js";
import type { Content } from "../protocol/messages.js";
import type { Broadcast } from "./broadcast.js";
import type { Remote } from "./calls.js";
import { History } from "./history.js";
import { stopMainThread } from "./interrupt.js";
import type { Request } from "./sockets.js";
import type { MainThread } from "./threads.js";

/** The report of an error that has no place in a cell. */
export function plainError(ename: string, evalue: string): CellError {
  return { ename, evalue, traceback: [`${ename}: ${evalue}`] };
}

const INTERRUPTED = plainError("Interrupted", "The cell was interrupted. Variables keep their values.");

/** A pause this long after a cell means that someone is reading or typing, and not running all cells. */
const PAUSE_MILLISECONDS = 1000;

/** Carries out execute requests, one at a time. */
export class Execution {
  readonly history = new History();
  /** The number of the latest cell. */
  count = 0;
  private onInterrupt?: () => void;
  private stopping?: Promise<void>;
  private pause?: NodeJS.Timeout;

  constructor(
    private readonly compiler: Remote<Compiler>,
    private readonly main: Remote<MainThread>,
    private readonly broadcast: Broadcast,
    private readonly loading: Int32Array,
  ) {}

  /** Runs a cell, publishes its outputs, and gives the content of the reply. */
  async execute({ header, content }: Request, code: string): Promise<Content> {
    const { broadcast } = this;
    const isSilent = content.silent === true;
    const isStored = !isSilent && content.store_history !== false;
    if (isStored) this.count++;
    const numbered = { execution_count: this.count };
    if (!isSilent) {
      broadcast.directTo(header);
      broadcast.publish("execute_input", { code, ...numbered }, header);
    }

    clearTimeout(this.pause);
    broadcast.isMuted = isSilent;
    const { result, error } = await this.evaluate(code, isStored ? `In[${this.count}]` : "In[ ]");
    broadcast.isMuted = false;
    // Only a front end with someone at it offers to answer prompts.
    if (content.allow_stdin === true) this.prepareInPause();
    if (isStored) this.history.add(this.count, code, result?.["text/plain"] ?? null);

    if (error) {
      if (!isSilent) broadcast.publish("error", error, header);
      return { status: "error", ...numbered, ...error };
    }
    if (result && !isSilent) {
      broadcast.publish("execute_result", { data: result, metadata: {}, ...numbered }, header);
    }
    const expressions = await this.evaluateExpressions(content.user_expressions);
    return { status: "ok", ...numbered, payload: [], user_expressions: expressions };
  }

  /** Ends the current cell, and any code that earlier ones left running. */
  interrupt(): Promise<void> {
    this.stopping ??= stopMainThread(this.main, this.loading).finally(() => (this.stopping = undefined));
    this.onInterrupt?.();
    return this.stopping;
  }

  /** JupyterLab waits one second for completions, which is less than the first of them takes unprepared. */
  private prepareInPause(): void {
    // If this fails, so does the next request, which reports it.
    const prepare = () => this.compiler.prepareForQuestions().catch(() => {});
    this.pause = setTimeout(prepare, PAUSE_MILLISECONDS).unref();
  }

  private async evaluate(code: string, name: string): Promise<Outcome> {
    const interrupted = new Promise<{ error: CellError }>((resolve) => {
      this.onInterrupt = () => resolve({ error: INTERRUPTED });
    });
    try {
      // Force that is meant for the previous cell must not hit this one.
      await this.stopping;
      const compiled = await Promise.race([interrupted, this.compiler.compile(code, name)]);
      if ("error" in compiled) return compiled;
      // Committed before it runs, so that a cell that fails keeps what it has assigned.
      const [outcome] = await Promise.all([
        Promise.race([interrupted, this.main.run(compiled.cell)]),
        this.compiler.commit(),
      ]);
      await this.stopping;
      return outcome;
    } catch (error) {
      return { error: plainError("KernelError", (error as Error).message) };
    } finally {
      this.onInterrupt = undefined;
    }
  }

  private async evaluateExpressions(expressions: unknown): Promise<Content> {
    const values: [string, Content][] = [];
    for (const [key, expression] of Object.entries(expressions ?? {})) {
      const { result = { "text/plain": "undefined" }, error } = await this.evaluate(`(${expression}\n)`, key);
      values.push([
        key,
        error ? { status: "error", ...error } : { status: "ok", data: result, metadata: {} },
      ]);
    }
    return Object.fromEntries(values);
  }
}

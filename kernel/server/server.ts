import { setTimeout as pause } from "node:timers/promises";
import type { Compiler } from "../cells/compiler.js";
import { Broadcast } from "./broadcast.js";
import { connect, type Remote } from "./calls.js";
import { Execution, plainError } from "./execution.js";
import { log } from "./log.js";
import { watchParent } from "./parent.js";
import { codeOf, complete, inspect, KERNEL_INFO } from "./queries.js";
import { type Request, Sockets } from "./sockets.js";
import type { MainEvent, MainThread, ServerSettings } from "./threads.js";

/**
 * The reply of a failed cell is held back this long, for the rest of a "run all" to arrive and be aborted.
 * Whatever a client sends after seeing the reply is run.
 */
const ABORT_WINDOW_MILLISECONDS = 50;

/** After this long a main thread that is stuck in native code is not waited for. */
const EXIT_MILLISECONDS = 2000;

/** The most memory that this process has held. It is our own addition to the reply to a shutdown. */
const peakBytes = () => 1024 * process.resourceUsage().maxRSS;

/** Answers Jupyter's requests: those on the shell channel in turn, those on the control channel at once. */
export class Server {
  private readonly sockets: Sockets;
  private readonly broadcast: Broadcast;
  private readonly compiler: Remote<Compiler>;
  private readonly main: Remote<MainThread>;
  private readonly execution: Execution;
  private queue = Promise.resolve();
  /** Requests are numbered as they arrive. Cells up to `abortedUpTo` stood behind one that failed. */
  private arrivals = 0;
  private abortedUpTo = 0;

  constructor(private readonly settings: ServerSettings) {
    this.sockets = new Sockets(settings.connection);
    this.broadcast = new Broadcast(this.sockets);
    this.compiler = connect<Compiler>(settings.compilerPort);
    this.main = connect<MainThread, MainEvent>(settings.mainPort, (event) => {
      if (event.type === "sigint") void this.execution.interrupt();
      else if (event.type === "exit") void this.close();
      else this.broadcast.show(event);
    });
    this.execution = new Execution(this.compiler, this.main, this.broadcast, settings.loading);
  }

  /** Serves until the kernel is shut down. */
  async serve(): Promise<void> {
    try {
      await this.sockets.open();
    } catch (error) {
      await this.close();
      throw error;
    }
    watchParent(this.settings.parentId, () => void this.exit());
    this.broadcast.publish("status", { execution_state: "starting" });
    await Promise.all([
      this.sockets.listen("shell", (request) => this.enqueue(request)),
      this.sockets.listen("control", (request) => {
        if (request.header.msg_type === "execute_request") this.enqueue(request);
        else void this.handle(request);
      }),
    ]);
  }

  private enqueue(request: Request): void {
    const arrival = ++this.arrivals;
    this.queue = this.queue.then(() => this.handle(request, arrival <= this.abortedUpTo));
  }

  private async handle(request: Request, isAborted = false): Promise<void> {
    const { header } = request;
    this.broadcast.publish("status", { execution_state: "busy" }, header);
    try {
      const content = await this.answer(request, isAborted);
      if (content) request.reply(content);
    } catch (error) {
      const failure = plainError("KernelError", (error as Error).message);
      request.reply({ status: "error", execution_count: this.execution.count, ...failure });
    }
    this.broadcast.publish("status", { execution_state: "idle" }, header);
    if (header.msg_type === "shutdown_request") await this.exit();
  }

  private async answer(request: Request, isAborted: boolean): Promise<object | undefined> {
    const { header, content } = request;
    switch (header.msg_type) {
      case "execute_request":
        return isAborted
          ? { status: "aborted", execution_count: this.execution.count }
          : this.execute(request);
      case "kernel_info_request":
        return KERNEL_INFO;
      case "complete_request":
        return complete(this.compiler, content);
      case "inspect_request":
        return inspect(this.compiler, content);
      case "is_complete_request":
        return this.compiler.completeness(codeOf(content));
      case "history_request":
        return { status: "ok", history: this.execution.history.query(content) };
      case "comm_info_request":
        return { status: "ok", comms: {} };
      case "comm_open":
        // The protocol's answer to a comm whose target is unknown, as all are here.
        this.broadcast.publish("comm_close", { comm_id: content.comm_id, data: {} }, header);
        return undefined;
      case "interrupt_request":
        void this.execution.interrupt();
        return { status: "ok" };
      case "shutdown_request":
        return { status: "ok", restart: content.restart === true, peak_bytes: peakBytes() };
      default:
        log(`ignored a message of type ${header.msg_type}`);
        return undefined;
    }
  }

  private async execute(request: Request): Promise<object> {
    const { content } = request;
    const reply = await this.execution.execute(request, codeOf(content));
    if (reply.status === "error" && content.stop_on_error !== false && content.silent !== true) {
      await pause(ABORT_WINDOW_MILLISECONDS);
      this.abortedUpTo = this.arrivals;
    }
    return reply;
  }

  private async exit(): Promise<void> {
    setTimeout(() => process.kill(process.pid, "SIGKILL"), EXIT_MILLISECONDS);
    this.abortedUpTo = Infinity;
    await this.execution.interrupt();
    await this.main.exit();
  }

  private async close(): Promise<void> {
    this.broadcast.flush();
    await this.sockets.close();
    Atomics.store(this.settings.closed, 0, 1);
    Atomics.notify(this.settings.closed, 0);
  }
}

import { randomUUID } from "node:crypto";
import type { ChannelMessage } from "../../client/channels.js";
import { describeExit, type RunningKernel, startKernel } from "../../client/start-kernel.js";
import { KERNEL_NAME } from "../../kernelspec.js";
import { createMessage } from "../../protocol/messages.js";
import { Clients } from "./clients.js";

/** As in Jupyter, a kernel is given up after five deaths in a row, each within ten seconds of its start. */
const MOST_EARLY_DEATHS = 5;
const STABLE_MILLISECONDS = 10_000;

type State = "starting" | "idle" | "busy" | "restarting" | "dead";

/** A kernel as the API knows it: one id and one set of clients, over a succession of processes. */
export class ManagedKernel {
  readonly id = randomUUID();
  readonly clients = new Clients((message) => this.send(message));
  lastActivity = new Date();

  private state: State = "starting";
  private running?: RunningKernel;
  private waiting: ChannelMessage[] = [];
  private earlyDeaths = 0;
  /** Aborted when the present process, be it running or starting, is no longer wanted. */
  private life = new AbortController();
  /** Starts and stops happen one at a time. This is the end of the latest. */
  private settled = Promise.resolve();
  private isShutDown = false;

  /** Returns at once. `folder` is asked at each start where cells are to run. */
  constructor(public folder: () => string) {
    void this.replaceProcess();
  }

  /** The API's model of the kernel. */
  toJSON(): object {
    const { id, lastActivity, state, clients } = this;
    return {
      id,
      name: KERNEL_NAME,
      last_activity: lastActivity,
      execution_state: state,
      connections: clients.count,
    };
  }

  async interrupt(): Promise<void> {
    await this.settled;
    await this.running?.interrupt();
  }

  /** Resolves when the new process is ready, with whether it is. */
  async restart(): Promise<boolean> {
    this.state = "restarting";
    this.earlyDeaths = 0;
    await this.replaceProcess();
    return (this.state as State) !== "dead";
  }

  async shutdown(): Promise<void> {
    this.isShutDown = true;
    await this.replaceProcess();
    this.announce("dead");
    this.clients.close();
  }

  private send(message: ChannelMessage): void {
    // On shell, a reloaded page's first question would wait behind the cell that is running.
    const isUrgent = this.state === "busy" && message.header.msg_type === "kernel_info_request";
    if (this.running !== undefined) {
      this.running.channels.send(isUrgent ? { ...message, channel: "control" } : message);
    } else if (this.state !== "dead") this.waiting.push(message);
  }

  private announce(state: State, session: string = this.id): void {
    this.state = state;
    this.clients.deliver({
      ...createMessage("status", session, { execution_state: state }),
      channel: "iopub",
    });
  }

  private relay(message: ChannelMessage): void {
    const { header, parent_header: parent, content } = message;
    this.lastActivity = new Date();
    this.clients.deliver(message);
    if (header.msg_type !== "status") return;
    if (parent.msg_type === "execute_request") {
      this.state = content.execution_state as State;
    } else if (content.execution_state === "idle" && this.state === "busy") {
      // The kernel answers a reloaded page while a cell runs, and the page would take it for idle.
      this.announce("busy", header.session);
    }
  }

  /** Ends the present process and, unless the kernel is shut down, starts the next. */
  private replaceProcess(): Promise<void> {
    const old = this.running;
    this.running = undefined;
    this.waiting = [];
    this.life.abort();
    this.life = new AbortController();
    const { signal } = this.life;
    this.settled = this.settled.then(async () => {
      await old?.shutdown();
      if (!this.isShutDown && !signal.aborted) await this.start(signal);
    });
    return this.settled;
  }

  private async start(signal: AbortSignal): Promise<void> {
    let kernel: RunningKernel;
    try {
      kernel = await startKernel({ cwd: this.folder(), signal });
    } catch (cause) {
      if (signal.aborted) return;
      console.error(`error: ${(cause as Error).message}`);
      return this.announce("dead");
    }
    if (signal.aborted) {
      await kernel.shutdown();
      return;
    }

    // Messages are relayed raw, and this client would only parse each a second time.
    kernel.client.dispose();
    kernel.channels.listen((message) => signal.aborted || this.relay(message));
    this.running = kernel;
    this.state = "idle";
    for (const message of this.waiting.splice(0)) kernel.channels.send(message);

    const started = Date.now();
    void kernel.exited.then((exit) => {
      if (signal.aborted) return;
      console.error(`warning: a kernel died: ${describeExit(exit)}`);
      this.earlyDeaths = Date.now() - started < STABLE_MILLISECONDS ? this.earlyDeaths + 1 : 0;
      this.running = undefined;
      if (this.earlyDeaths >= MOST_EARLY_DEATHS) return this.announce("dead");
      this.announce("restarting");
      void this.replaceProcess();
    });
  }
}

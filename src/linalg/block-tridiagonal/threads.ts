/** Runs tasks on worker threads and waits for them, so that solving stays synchronous. */
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { KantorError } from "../../core/errors.js";
import { COUNTERS, type Loss, type Reply, type SupervisorSetup } from "./signals.js";
import type { Outcome, Task } from "./tasks.js";

/** Milliseconds between looks at the progress. */
const POLL = 100;

/** Milliseconds for the supervisor to start. It needs about 50 on an idle machine. */
const START_LIMIT = 60_000;

/** Milliseconds for which idle workers are kept, with their memory, for the next system. */
const IDLE_LIMIT = 10_000;

/** Threads run compiled code even when this file runs from source. */
function compiled(name: string): string {
  const root = dirname(createRequire(import.meta.url).resolve("#root"));
  return join(root, "dist", "src", "linalg", "block-tridiagonal", name);
}

/** Worker threads. Nothing here keeps the process alive. */
export class Pool {
  private isClosed = false;
  private isBusy = false;
  private readonly counters = new Int32Array(new SharedArrayBuffer(4 * Object.keys(COUNTERS).length));
  private readonly ports: MessagePort[];
  private readonly losses: MessagePort;
  private readonly supervisor: Worker;
  private readonly born = performance.now();
  private readonly idleTimer = setTimeout(() => this.close(), IDLE_LIMIT).unref();

  constructor(
    readonly size: number,
    script = compiled("worker.js"),
  ) {
    const [own, ...channels] = Array.from({ length: size + 1 }, () => new MessageChannel());
    this.losses = own.port1;
    this.ports = channels.map(({ port1 }) => port1);
    const workerPorts = channels.map(({ port2 }) => port2);
    const workerData: SupervisorSetup = { port: own.port2, counters: this.counters, script, workerPorts };
    // The flags of the process, such as --input-type or --inspect, are not meant for these scripts.
    this.supervisor = new Worker(compiled("supervisor.js"), {
      workerData,
      transferList: [own.port2, ...workerPorts],
      execArgv: [],
    });
    this.supervisor.on("error", () => this.close()).unref();
  }

  /** False once it is closed, or if an interrupt has left tasks behind. */
  get isReady(): boolean {
    return !this.isClosed && !this.isBusy;
  }

  /** The outcomes of the tasks, in order. `onRows` is told how many more rows have been eliminated. */
  run(tasks: readonly Task[], onRows: (count: number) => void): Outcome[] {
    // An interrupt skips `catch` and `finally`. The abandoned workers are ended when the event loop next turns.
    setImmediate(() => this.isBusy && this.close()).unref();
    this.isBusy = true;
    try {
      const outcomes = this.distribute(tasks, onRows);
      this.isBusy = false;
      this.idleTimer.refresh();
      return outcomes;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.idleTimer);
    void this.supervisor.terminate();
    for (const port of [this.losses, ...this.ports]) port.close();
  }

  private distribute(tasks: readonly Task[], onRows: (count: number) => void): Outcome[] {
    const outcomes = new Array<Outcome>(tasks.length);
    const running = new Map<number, number>();
    let next = 0;
    for (;;) {
      const seen = Atomics.load(this.counters, COUNTERS.messages);
      this.ports.forEach((port, worker) => {
        const reply = receiveMessageOnPort(port)?.message as Reply | undefined;
        if (reply) {
          if ("refusal" in reply) throw new KantorError(reply.refusal);
          outcomes[running.get(worker) as number] = reply;
          running.delete(worker);
        }
        if (running.has(worker) || next === tasks.length) return;
        running.set(worker, next);
        port.postMessage(tasks[next++]);
      });
      onRows(Atomics.exchange(this.counters, COUNTERS.rows, 0));
      if (running.size === 0) return outcomes;
      this.checkHealth((worker) => tasks[running.get(worker) ?? -1]);
      Atomics.wait(this.counters, COUNTERS.messages, seen, POLL);
    }
  }

  private checkHealth(taskOf: (worker: number) => Task | undefined): void {
    const remedy = "solve with workers: 0 to stay on this thread";
    const loss = receiveMessageOnPort(this.losses)?.message as Loss | undefined;
    if (loss) {
      const span = taskOf(loss.worker)?.span;
      const who = span ? `the worker for block rows ${span[0]} to ${span[1]}` : "an idle worker";
      throw new KantorError(`${who} failed (${loss.reason}); ${remedy}`);
    }
    if (Atomics.load(this.counters, COUNTERS.started) === 0 && performance.now() - this.born > START_LIMIT) {
      throw new KantorError(`the worker threads did not start; ${remedy}`);
    }
  }
}

let kept: Pool | undefined;

/** A pool of `size` workers: the last one if it still serves. */
export function poolOf(size: number): Pool {
  if (kept?.isReady && kept.size === size) return kept;
  kept?.close();
  kept = new Pool(size);
  return kept;
}

/** What the threads of a pool tell one another. */
import type { MessagePort } from "node:worker_threads";
import type { Outcome } from "./tasks.js";

/** The places of the shared counters: of messages to the solving thread, of rows eliminated, and of workers started. */
export const COUNTERS = { messages: 0, rows: 1, started: 2 } as const;

/** What a worker is started with. */
export interface WorkerSetup {
  readonly port: MessagePort;
  readonly counters: Int32Array;
}

/** What the supervisor is started with. It reports on `port`, and hands one of `workerPorts` to each worker. */
export interface SupervisorSetup extends WorkerSetup {
  readonly script: string;
  readonly workerPorts: readonly MessagePort[];
}

/** A worker's answer to a task. A refusal is the message of a `KantorError`. */
export type Reply = Outcome | { readonly refusal: string };

/** The supervisor's notice that a worker has gone. */
export interface Loss {
  readonly worker: number;
  readonly reason: string;
}

/** Sends a message to the solving thread, and wakes it. */
export function report({ port, counters }: WorkerSetup, message: Reply | Loss): void {
  port.postMessage(message);
  Atomics.add(counters, COUNTERS.messages, 1);
  Atomics.notify(counters, COUNTERS.messages);
}

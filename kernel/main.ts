// The kernel's entry: node --no-force-async-hooks-checks main.js CONNECTION_FILE
import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import type { CompiledCell } from "./cells/cell.js";
import { Executor } from "./cells/executor.js";
import { Loading } from "./cells/running/loading.js";
import { type ConnectionInfo, readConnectionFile } from "./protocol/connection.js";
import { emit, serve } from "./server/calls.js";
import { log } from "./server/log.js";
import { originalParent } from "./server/parent.js";
import type { MainEvent, MainThread, ServerSettings } from "./server/threads.js";
import { keepJournal } from "./sweep/journal.js";

/** How long the server may take to close its sockets. */
const CLOSING_MILLISECONDS = 2000;

// Kept now, in case a cell replaces it.
const exit: (status: number) => never = process.exit.bind(process);

function fail(message: string, status: number): never {
  log(message);
  exit(status);
}

function connectionFromArguments(): ConnectionInfo {
  const [, , connectionFile] = process.argv;
  if (connectionFile === undefined) fail("give the path of a connection file", 2);
  try {
    return readConnectionFile(connectionFile);
  } catch (error) {
    fail((error as Error).message, 2);
  }
}

function startThread(name: string, workerData: unknown, transferList: MessagePort[]): void {
  const worker = new Worker(new URL(`./server/${name}-thread.js`, import.meta.url), {
    workerData,
    transferList,
  });
  worker.on("error", (error) => fail(`the ${name} failed: ${error.message}`, 1));
}

function sharedInteger(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

const connection = connectionFromArguments();
const compiler = new MessageChannel();
const main = new MessageChannel();
const settings: ServerSettings = {
  connection,
  parentId: originalParent(),
  compilerPort: compiler.port2,
  mainPort: main.port2,
  closed: sharedInteger(),
  loading: sharedInteger(),
};
startThread("compiler", compiler.port1, [compiler.port1]);
startThread("server", settings, [compiler.port2, main.port2]);

const executor = new Executor((output) => emit<MainEvent>(main.port1, output), new Loading(settings.loading));
keepJournal();
let running: CompiledCell | undefined;

serve(main.port1, {
  async run(cell) {
    running = cell;
    const outcome = await executor.run(cell);
    // An interrupted cell may end long after the next has begun.
    if (running === cell) running = undefined;
    return outcome;
  },
  interrupt() {
    running = undefined;
    executor.interrupt();
  },
  exit: () => exit(0),
} satisfies MainThread);

// Node delivers a signal only between tasks, so this can end a cell that waits but not one that computes.
process.on("SIGINT", () => {
  if (running) emit<MainEvent>(main.port1, { type: "sigint" });
});

// ZeroMQ aborts the process if its thread is torn down with sockets open, as by a cell's process.exit().
process.on("exit", () => {
  emit<MainEvent>(main.port1, { type: "exit" });
  Atomics.wait(settings.closed, 0, 0, CLOSING_MILLISECONDS);
});

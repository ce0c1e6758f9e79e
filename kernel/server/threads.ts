// The kernel has three threads. Cells run in the main one, where Node's whole API works. The server has its
// own, so that it can answer and interrupt while a cell computes. So has the compiler, which therefore loads
// alongside the library, and which neither an interrupt nor a cell's changes to prototypes can damage.
import type { MessagePort } from "node:worker_threads";
import type { CompiledCell } from "../cells/cell.js";
import type { Outcome } from "../cells/executor.js";
import type { CellOutput } from "../cells/running/outputs.js";
import type { ConnectionInfo } from "../protocol/connection.js";

/** What the server's thread starts with. */
export interface ServerSettings {
  connection: ConnectionInfo;
  parentId: number;
  compilerPort: MessagePort;
  mainPort: MessagePort;
  /** Shared. Its one element becomes 1 when the sockets are closed. */
  closed: Int32Array;
  /** Shared. Its one element is positive while the main thread may be loading a module. */
  loading: Int32Array;
}

/** What the server can ask of the main thread. */
export interface MainThread {
  run(cell: CompiledCell): Promise<Outcome>;
  interrupt(): void;
  exit(): void;
}

/** What the main thread tells the server. */
export type MainEvent = CellOutput | { type: "sigint" } | { type: "exit" };

import { type MessagePort, workerData } from "node:worker_threads";
import { Compiler } from "../cells/compiler.js";
import { compilerModule } from "../cells/typescript.js";
import { serve } from "./calls.js";

const port = workerData as MessagePort;
serve(port, new Compiler());

/** Enough requests to have used most of the checker. */
const TYPICAL_REQUESTS = 20;

// V8 compiles a function when it is first called, so the code is worth storing once a cell has been through.
let requests = 0;
port.on("message", () => {
  requests++;
  if (requests === 1 || requests === TYPICAL_REQUESTS) void compilerModule.save();
});

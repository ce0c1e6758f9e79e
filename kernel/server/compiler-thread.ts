import { once } from "node:events";
import { type MessagePort, workerData } from "node:worker_threads";
import { Compiler } from "../cells/compiler.js";
import { compilerModule } from "../cells/typescript.js";
import { serve } from "./calls.js";

const port = workerData as MessagePort;
serve(port, new Compiler());

// V8 compiles a function when it is first called, so the code is worth storing once a cell has been through.
await once(port, "message");
await compilerModule.save();

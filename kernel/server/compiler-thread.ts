import { type MessagePort, workerData } from "node:worker_threads";
import { Compiler } from "../cells/compiler.js";
import { serve } from "./calls.js";

serve(workerData as MessagePort, new Compiler());

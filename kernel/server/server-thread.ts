import { workerData } from "node:worker_threads";
import { Server } from "./server.js";
import type { ServerSettings } from "./threads.js";

await new Server(workerData as ServerSettings).serve();

/**
 * The script of the thread that owns the workers. The death of a worker is an event, which the solving thread cannot
 * see while it waits. This thread is idle, so it can. Ending it ends the workers too.
 */
import { Worker, workerData } from "node:worker_threads";
import { COUNTERS, report, type SupervisorSetup } from "./signals.js";

const setup = workerData as SupervisorSetup;
const { counters, script } = setup;

setup.workerPorts.forEach((port, worker) => {
  const lose = (reason: unknown): void => report(setup, { worker, reason: String(reason) });
  try {
    new Worker(script, { workerData: { port, counters }, transferList: [port] })
      .on("error", lose)
      .on("exit", (code) => lose(`it ended with code ${code}`));
  } catch (error) {
    lose(error);
  }
  Atomics.add(counters, COUNTERS.started, 1);
});

/** The script of a worker thread. Any failure but a `KantorError` ends it, and the supervisor reports that. */
import { workerData } from "node:worker_threads";
import { KantorError } from "../../core/errors.js";
import { shareable } from "./blocks.js";
import { COUNTERS, type Reply, report, type WorkerSetup } from "./signals.js";
import { runTask, type Task } from "./tasks.js";

const setup = workerData as WorkerSetup;

function answer(task: Task): Reply {
  try {
    const outcome = runTask(task, () => Atomics.add(setup.counters, COUNTERS.rows, 1));
    const columns = outcome.columns.map((column) => column.map((block) => block && shareable(block)));
    return { ...outcome, columns };
  } catch (error) {
    if (error instanceof KantorError) return { refusal: error.message };
    throw error;
  }
}

setup.port.on("message", (task: Task) => report(setup, answer(task)));

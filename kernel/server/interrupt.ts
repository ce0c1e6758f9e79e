import { Session } from "node:inspector/promises";
import { setTimeout } from "node:timers/promises";
import type { Remote } from "./calls.js";
import type { MainThread } from "./threads.js";

/** A main thread that stays silent for this long is taken to be computing. */
const PATIENCE_MILLISECONDS = 100;

/** Ten times what vega takes to load. */
const LOADING_PATIENCE_MILLISECONDS = 2500;

/** Unwinds whatever JavaScript the main thread is running. The inspector opens no port for this. */
async function terminateExecution(): Promise<void> {
  const session = new Session();
  session.connectToMainThread();
  try {
    await session.post("Runtime.terminateExecution");
  } finally {
    session.disconnect();
  }
}

/** Stops the code of cells, by force if it does not yield. Resolves once the main thread answers again. */
export async function stopMainThread(main: Remote<MainThread>, loading: Int32Array): Promise<void> {
  const deadline = Date.now() + LOADING_PATIENCE_MILLISECONDS;
  const answers = () =>
    Promise.race([main.interrupt().then(() => true), setTimeout(PATIENCE_MILLISECONDS, false)]);
  // It is asked anew after each use of force, which may have hit the very handler of the question.
  while (!(await answers())) {
    if (Atomics.load(loading, 0) === 0 || Date.now() > deadline) await terminateExecution();
  }
}

import { constants } from "node:os";
import { KantorError } from "../../src/core/errors.js";

/** The exit status of a command that did all it was asked. */
export const SUCCESS = 0;

/** A cell failed, a value is out of tolerance, or the work could not be finished. */
export const FAILURE = 1;

/** The arguments, or the files that they name, cannot be used. Nothing was run. */
export const BAD_USAGE = 2;

/** Ends a command with a message and the status `BAD_USAGE`. */
export class UsageError extends Error {}

/** Runs the checks that come before any work, so that what they refuse counts as bad usage. */
export async function checkUsage<Result>(checks: () => Promise<Result>): Promise<Result> {
  try {
    return await checks();
  } catch (cause) {
    throw cause instanceof KantorError ? new UsageError(cause.message, { cause }) : cause;
  }
}

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** The shell's status for the signal that stopped a command: 128 plus its number. */
export function stoppedStatus(signal: AbortSignal): number {
  return 128 + constants.signals[signal.reason as NodeJS.Signals];
}

/** Runs a command that Ctrl-C can stop. */
export async function untilStopped(command: (signal: AbortSignal) => Promise<number>): Promise<number> {
  const controller = new AbortController();
  const stop = (name: NodeJS.Signals) => controller.abort(name);
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    return await command(controller.signal);
  } catch (error) {
    if (!controller.signal.aborted) throw error;
    console.error("Stopped. No file was written.");
    return stoppedStatus(controller.signal);
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, stop);
  }
}

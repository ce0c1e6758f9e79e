import { randomUUID } from "node:crypto";
import { statSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import type { Kernel } from "@jupyterlab/services";
import { KantorError, quote } from "../../src/core/errors.js";
import { type Channels, openChannels } from "./channels.js";
import { type KernelExit, type KernelProcess, spawnKernel } from "./kernel-process.js";
import { connectLocally } from "./local-connection.js";

/** Another program may take a port between our choosing it and the kernel's binding it. */
const START_ATTEMPTS = 3;

/** A start takes a second or two; the rest is room for a loaded machine. */
const START_MILLISECONDS = 60_000;

const POLL_MILLISECONDS = 10;

/** How long a kernel that was asked to shut down has before it is killed. */
const SHUTDOWN_MILLISECONDS = 2000;

/** Where and how to start a kernel. */
export interface KernelOptions {
  /** The folder that cells run in. By default the current one. */
  cwd?: string;
  /** Environment variables to add to our own. */
  env?: NodeJS.ProcessEnv;
  /** Gives up the start when aborted. */
  signal?: AbortSignal;
}

/** A kernel that is ready for requests. */
export interface RunningKernel extends KernelProcess {
  /** For execute, complete, inspect and the like. It is disposed when the kernel ends, which rejects open requests. */
  readonly client: Kernel.IKernelConnection;
  /** The messages themselves, for relaying to another client. */
  readonly channels: Channels;
  /** Stops the running cell. Resolves when the kernel has answered, or has ended. */
  interrupt(): Promise<void>;
  /**
   * Asks the kernel to end, and kills it if it does not. Safe to call twice, and on a dead kernel.
   * Gives the peak of its memory, if it lived to tell.
   */
  shutdown(): Promise<{ peakBytes?: number }>;
}

/** A subscriber misses what is published before it has joined, so ask until an answer shows on iopub. */
async function waitUntilHeard(kernel: KernelProcess, channels: Channels, signal?: AbortSignal) {
  let isHeard = false;
  let hasExited = false;
  const stopListening = channels.listen(({ channel }) => (isHeard ||= channel === "iopub"));
  void kernel.exited.then(() => (hasExited = true));

  const deadline = Date.now() + START_MILLISECONDS;
  let isAsking = false;
  while (!isHeard && !hasExited && !signal?.aborted && Date.now() < deadline) {
    if (!isAsking) void channels.request("shell", "kernel_info_request", {}).then(() => (isAsking = false));
    isAsking = true;
    await delay(POLL_MILLISECONDS);
  }
  stopListening();
  return isHeard;
}

function takeCharge(kernel: KernelProcess, channels: Channels): RunningKernel {
  const client = connectLocally(channels, randomUUID());
  const exited = kernel.exited.then((exit) => {
    client.dispose();
    channels.close();
    return exit;
  });
  return {
    ...kernel,
    client,
    channels,
    exited,
    async interrupt() {
      await Promise.race([channels.request("control", "interrupt_request", {}), exited]);
    },
    async shutdown() {
      const timer = setTimeout(kernel.kill, SHUTDOWN_MILLISECONDS);
      const answer = channels.request("control", "shutdown_request", { restart: false });
      const reply = await Promise.race([answer, exited.then(() => undefined)]);
      await exited;
      clearTimeout(timer);
      return { peakBytes: reply?.content.peak_bytes as number | undefined };
    },
  };
}

/** How a kernel ended, as the end of a sentence, with its last words below. */
export function describeExit({ cause, log }: KernelExit): string {
  return log === "" ? cause : `${cause}\n${log}`;
}

/**
 * Starts a kernel on loopback, with no Jupyter server and no Python. It never outlives this process.
 *
 * @example
 * const kernel = await startKernel({ cwd: "notebooks" });
 * await kernel.client.requestExecute({ code: "1 + 1" }).done;
 * await kernel.shutdown();
 */
export async function startKernel({ cwd = ".", env, signal }: KernelOptions = {}): Promise<RunningKernel> {
  if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
    throw new KantorError(`cwd must be a folder that exists, but is ${quote(cwd)}`);
  }
  for (let attempt = 1; ; attempt++) {
    const kernel = await spawnKernel(cwd, env);
    const channels = openChannels(kernel.connection);
    if (await waitUntilHeard(kernel, channels, signal)) {
      const running = takeCharge(kernel, channels);
      await Promise.race([running.client.info, running.exited]);
      return running;
    }

    channels.close();
    kernel.kill();
    const exit = await kernel.exited;
    signal?.throwIfAborted();
    if (attempt === START_ATTEMPTS) {
      throw new KantorError(`The kernel did not start in ${attempt} attempts: ${describeExit(exit)}`);
    }
  }
}

/**
 * Vega and the rasteriser are asynchronous. They run on a thread that is waited for, so that a file exists when
 * `save` returns, whatever the script does next.
 */
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { KantorError } from "../../../core/errors.js";
import type { VegaLiteSpec } from "../options.js";

/** A specification to be drawn as SVG, or an SVG to be turned into a PNG. */
export type Job = { readonly spec: VegaLiteSpec } | { readonly svg: string; readonly dpi: number };

/** The thread posts a `Reply` to `port`, and then sets `done`. */
export interface Request {
  readonly job: Job;
  readonly port: MessagePort;
  readonly done: Int32Array;
}

/** What was drawn, or why nothing was. */
export interface Reply {
  readonly content?: string | Uint8Array;
  readonly fault?: string;
}

/** Milliseconds after which a silent thread is taken to have died. The largest image takes a tenth of it. */
const SILENCE_LIMIT = 300_000;

/** Milliseconds for which the idle thread is kept, with its libraries, for the next figure. */
const IDLE_LIMIT = 30_000;

let idle: { worker: Worker; timer: NodeJS.Timeout } | undefined;

function start(): Worker {
  // The thread runs compiled code even when this file runs from source, and without the flags of the process.
  const root = dirname(createRequire(import.meta.url).resolve("#root"));
  const worker = new Worker(join(root, "dist", "src", "display", "plot", "print", "worker.js"), {
    execArgv: [],
  });
  worker.on("error", () => retire(worker)).unref();
  return worker;
}

function retire(worker: Worker): void {
  if (idle?.worker === worker) idle = undefined;
  void worker.terminate();
}

function run(job: Job): string | Uint8Array {
  clearTimeout(idle?.timer);
  const worker = idle?.worker ?? start();
  // This comes first since an interrupt skips all that follows. A late reply goes to a port that no one reads.
  idle = { worker, timer: setTimeout(() => retire(worker), IDLE_LIMIT).unref() };
  const { port1, port2 } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  worker.postMessage({ job, port: port2, done } satisfies Request, [port2]);
  Atomics.wait(done, 0, 0, SILENCE_LIMIT);
  const reply = receiveMessageOnPort(port1)?.message as Reply | undefined;
  port1.close();
  if (reply?.content !== undefined) return reply.content;
  if (reply === undefined) retire(worker);
  throw new KantorError(
    reply?.fault ?? "The figure was not drawn in five minutes; lower the dpi or thin the data",
  );
}

/** The SVG of a specification. */
export function svgOnThread(spec: VegaLiteSpec): string {
  // Vega-lite is JSON. Anything else in a user's own specification, such as a function, could not be sent.
  return run({ spec: JSON.parse(JSON.stringify(spec)) as VegaLiteSpec }) as string;
}

/** The PNG of an SVG whose size is in dots. */
export function pngOnThread(svg: string, dpi: number): Uint8Array {
  return run({ svg, dpi }) as Uint8Array;
}

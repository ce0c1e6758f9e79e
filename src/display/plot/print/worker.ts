/** The thread that draws figures for files. It loads its libraries inside a job, so that a failure is replied. */
import { parentPort } from "node:worker_threads";
import type { Job, Reply, Request } from "./thread.js";

async function draw(job: Job): Promise<string | Uint8Array> {
  if ("spec" in job) return (await import("../svg.js")).renderSvg(job.spec);
  return (await import("./png.js")).renderPng(job.svg, job.dpi);
}

parentPort?.on("message", async ({ job, port, done }: Request) => {
  const reply = await draw(job).then(
    (content): Reply => ({ content }),
    (error: unknown): Reply => ({ fault: error instanceof Error ? error.message : String(error) }),
  );
  port.postMessage(reply);
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});

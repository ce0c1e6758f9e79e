import { totalmem } from "node:os";
import { brief, KantorError } from "./errors.js";

const GIGABYTE = 2 ** 30;

/** WebAssembly addresses 4 GiB, and the kernels need a little of it for themselves. */
const ADDRESSABLE = 3.5 * GIGABYTE;

// A container's limit counts where there is one; Node reports none as 0 or as a huge number.
const LIMIT = Math.min(ADDRESSABLE, 0.6 * totalmem(), 0.6 * (process.constrainedMemory() || Infinity));

/** Refuses a job of `doubles` floating-point numbers that would not fit, before anything is allocated. */
export function checkMemory(job: string, doubles: number, remedy: string): void {
  const bytes = 8 * doubles;
  if (bytes <= LIMIT) return;
  const needed = brief(bytes / GIGABYTE, 3);
  throw new KantorError(
    `${job} needs about ${needed} GB, but the limit is ${brief(LIMIT / GIGABYTE, 2)} GB; ${remedy}`,
  );
}

import { availableParallelism, totalmem } from "node:os";

/** The memory that one notebook may need: every paper keeps under it. */
const BYTES_PER_JOB = 2 * 2 ** 30;

/** How many notebooks this machine can run at once: one a core, as far as its memory allows. */
export function defaultJobs(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.min(availableParallelism(), Math.round(memory / BYTES_PER_JOB)));
}

/**
 * Maps items to results, in order, with at most `jobs` under way at once. After a rejection nothing new is
 * started, and the rejection is passed on when those under way have ended.
 */
export async function sideBySide<Item, Result>(
  items: readonly Item[],
  jobs: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const errors: unknown[] = [];
  let next = 0;

  async function takeTurns(): Promise<void> {
    while (next < items.length && errors.length === 0) {
      const index = next++;
      try {
        results[index] = await work(items[index]);
      } catch (error) {
        errors.push(error);
      }
    }
  }

  await Promise.all(Array.from({ length: Math.min(jobs, items.length) }, takeTurns));
  if (errors.length > 0) throw errors[0];
  return results;
}

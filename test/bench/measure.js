import { readFileSync } from "node:fs";

/** The most memory that this process has held so far, in megabytes. */
export function peakMemory() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS / 1024;
  // On Linux, maxRSS starts from the memory of the parent process.
  return Number(/VmHWM:\s*(\d+) kB/.exec(readFileSync("/proc/self/status", "utf8"))[1]) / 1024;
}

/**
 * Times a synchronous job: its first call, and the best of later ones within a budget.
 * Returns { cold, warm } in milliseconds, the peak memory after each, and the job's value.
 */
export function measure(job, { budgetMilliseconds = 1800 } = {}) {
  const start = performance.now();
  const value = job();
  const cold = performance.now() - start;
  const coldMemory = peakMemory();

  let warm = Infinity;
  const deadline = performance.now() + budgetMilliseconds;
  do {
    const before = performance.now();
    job();
    warm = Math.min(warm, performance.now() - before);
  } while (performance.now() < deadline);
  return { cold, warm, coldMemory, warmMemory: peakMemory(), value };
}

/** The largest distance of computed levels from exact ones, relative to the larger of the level and `scale`. */
export function levelError(computed, exact, scale = 0) {
  const errors = exact.map((level, n) => Math.abs(computed[n] - level) / Math.max(Math.abs(level), scale));
  return Math.max(...errors);
}

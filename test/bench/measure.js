const WARM_UP_MILLISECONDS = 300;

/**
 * Times a synchronous job: its first call, and the best of later ones within a budget.
 * Returns { cold, warm } in milliseconds, and the job's value.
 */
export function measure(job, { budgetMilliseconds = 1500 } = {}) {
  const start = performance.now();
  const value = job();
  const cold = performance.now() - start;

  let warm = Infinity;
  const deadline = performance.now() + WARM_UP_MILLISECONDS + budgetMilliseconds;
  do {
    const before = performance.now();
    job();
    warm = Math.min(warm, performance.now() - before);
  } while (performance.now() < deadline);
  return { cold, warm, value };
}

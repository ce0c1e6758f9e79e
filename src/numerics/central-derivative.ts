/** Enough to get from any sensible first step to within a singularity's distance, or down to rounding. */
const MOST_HALVINGS = 40;

/** Extrapolation beyond h^12 gains nothing in double precision. */
const MOST_COLUMNS = 6;

/**
 * The first or second derivative of f, by central differences extrapolated to a zero step (Ridders' method).
 * `step` is the largest one tried. It may be too large, even reaching to where f is NaN.
 */
export function centralDerivative(f: (x: number) => number, x: number, order: 1 | 2, step: number): number {
  const centre = f(x);
  let best = { value: NaN, error: Infinity };
  let previous: number[] = [];
  for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
    // A power of 2 can be added to x with little or no rounding.
    const h = 2 ** (Math.floor(Math.log2(step)) - halvings);
    const [left, right] = [f(x - h), f(x + h)];
    const noise = (Number.EPSILON * (Math.abs(left) + Math.abs(right))) / h ** order;
    const row = [order === 1 ? (right - left) / (2 * h) : (right - 2 * centre + left) / (h * h)];
    const before = best;
    previous.slice(0, MOST_COLUMNS).forEach((coarser, k) => {
      const value = row[k] + (row[k] - coarser) / (4 ** (k + 1) - 1);
      const error = Math.abs(value - coarser) + noise;
      // Differences across a singularity can be small and yet all wrong, which only a shorter step reveals.
      const isRefuted = Math.abs(value - best.value) > error + best.error;
      if (error < best.error || isRefuted) best = { value, error };
      row.push(value);
    });
    const isSettled = best === before && best.error < Math.sqrt(Number.EPSILON) * Math.abs(best.value);
    if (isSettled || (noise >= best.error && Number.isFinite(noise))) break;
    previous = row;
  }
  return best.value;
}

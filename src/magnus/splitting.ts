/**
 * A symmetric splitting of H = T + V(t), in which time advances with T:
 *
 *     exp(-i a₀ τT) exp(-i b₀ τV) exp(-i a₁ τT) … exp(-i b₀ τV) exp(-i a₀ τT)
 *
 * In those below, V is only ever taken at times inside the step, so it may jump at its ends.
 */
export interface Splitting {
  /** The a_k, of which there is one more than of the b_k. */
  readonly drifts: readonly number[];
  readonly kicks: readonly number[];
}

export const SPLITTING_ORDER = 8;

function sumOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value);
}

/** The palindrome of sum 1 that begins with `first` and has one more number in the middle, once or twice. */
function palindrome(first: readonly number[], middles: 1 | 2): number[] {
  const middle = new Array<number>(middles).fill((1 - 2 * sumOf(first)) / middles);
  return [...first, ...middle, ...first.toReversed()];
}

/**
 * For one channel, where [V, [V, [V, T]]] = 0. It is A19 of Blanes, Casas and Escorihuela-Tomàs,
 * "Runge-Kutta-Nyström symplectic splitting methods of order 8".
 */
export const SCALAR_SPLITTING: Splitting = {
  drifts: palindrome(
    [
      0.0505805, 0.149999, -0.05517955107716156, 0.42375589883533793, -0.21349535358465904,
      -0.06807697745740326, 0.22791705697401343, -0.2353736193810589, 0.387413869179878,
    ],
    2,
  ),
  kicks: palindrome(
    [
      0.12947860656053672, 0.22225726009267113, -0.05775148933251472, -0.05783122621039249,
      0.10308729743717536, -0.14081961255409076, 0.02344626034928263, 0.1348545173566841, 0.02879738210737793,
    ],
    1,
  ),
};

const COMPOSED_STEPS = palindrome(
  [
    0.13020248308889007, 0.5611629817751084, -0.3894749626448473, 0.1588419065551556, -0.39590389413323757,
    0.1845396409783157, 0.25837438768632204, 0.2950117236093103,
  ],
  1,
);

/**
 * For any number of channels: 17 steps of Strang's splitting, in which exp(-ibτV) may itself be split symmetrically.
 * Their lengths are those of Kahan and Li, "Composition constants for raising the orders of unconventional schemes for
 * ordinary differential equations".
 */
export const GENERAL_SPLITTING: Splitting = {
  drifts: [...COMPOSED_STEPS, 0].map((length, k) => (length + (COMPOSED_STEPS[k - 1] ?? 0)) / 2),
  kicks: COMPOSED_STEPS,
};

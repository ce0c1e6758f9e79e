import { KantorError, quote } from "../core/errors.js";
import { checkNumbers } from "../core/options.js";

/**
 * The observed order log₂ |(e₁ - e₂)/(e₂ - e₃)|, from the distances of three runs with steps τ, τ/2 and τ/4 from one
 * reference. The reference need not be exact: its own error cancels in the differences.
 *
 * @example
 * rungeCoefficient([0.063, 0.015, 0.003]); // 2
 */
export function rungeCoefficient(distances: readonly number[]): number {
  const values = checkNumbers("distances", distances);
  if (values.length !== 3) {
    throw new KantorError(`distances must be those of three runs, but is ${quote(distances)}`);
  }
  return Math.log2(Math.abs((values[0] - values[1]) / (values[1] - values[2])));
}

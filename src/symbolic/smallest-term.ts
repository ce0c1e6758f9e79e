/** Summation of a series that may diverge. */
import { KantorError } from "../core/errors.js";
import { checkNumbers } from "../core/options.js";

/** A series summed up to and including its smallest term. */
export interface SeriesSum {
  /** The sum of those terms. */
  readonly value: number;
  /** The size of the smallest term. */
  readonly error: number;
  /** The order of that term. */
  readonly order: number;
  /** Whether the terms grow after it. If not, a longer series would be more accurate. */
  readonly isDiverging: boolean;
}

/**
 * Near the turning point of a divergent series the terms are about equal. One that is this many times smaller
 * than the next is small by accident, as near a change of sign, and says nothing about the error.
 */
const ACCIDENTAL_DIP = 4;

/**
 * Sums terms up to and including the smallest, and reports that term as the error. Terms that vanish, or are small
 * only by accident, are passed over.
 *
 * @example
 * sumToSmallestTerm([1, -0.2, 0.08, -0.048, 0.0384, -0.0384, 0.04608]); // value 0.8704, error 0.0384
 */
export function sumToSmallestTerm(terms: readonly number[]): SeriesSum {
  // A divergent series may overflow long after its smallest term.
  const overflow = Array.isArray(terms) ? terms.findIndex((term) => Math.abs(term) === Infinity) : -1;
  const finite = checkNumbers("terms", overflow > 0 ? terms.slice(0, overflow) : terms);
  if (finite.length === 0) throw new KantorError("terms must hold at least one number, but is []");
  const orders = finite.flatMap((term, k) => (term === 0 ? [] : [k]));
  const sizes = orders.map((k) => Math.abs(finite[k]));
  const last = sizes.length - 1;
  if (last < 0) return { value: 0, error: 0, order: finite.length - 1, isDiverging: false };

  // The term after the last is guessed from those of its own parity, since odd and even orders often differ in size.
  const guessed = last < 2 ? 0 : sizes[last - 1] * (sizes[last] / sizes[last - 2]);
  const places = sizes.map((_, i) => i);
  const regular = places.filter((i) => (sizes[i + 1] ?? guessed) <= ACCIDENTAL_DIP * sizes[i]);
  const candidates = regular.length > 0 ? [0, ...regular] : places;
  const best = candidates.reduce((a, b) => (sizes[b] < sizes[a] ? b : a));
  return {
    value: finite.slice(0, orders[best] + 1).reduceRight((sum, term) => sum + term, 0),
    error: sizes[best],
    order: orders[best],
    isDiverging: overflow > 0 || sizes[last] > sizes[best],
  };
}

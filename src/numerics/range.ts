import { KantorError } from "../core/errors.js";
import { checkMemory } from "../core/memory.js";
import { checkFinite, checkInteger, checkPositive } from "../core/options.js";

/** A count of steps this close to a whole number, relatively, is that number spoilt by rounding. */
const ROUNDING = 4 * Number.EPSILON;

function listOf(count: number, entry: (index: number) => number): number[] {
  checkMemory(`a list of ${count} numbers`, count, "ask for fewer");
  return Array.from({ length: count }, (_, index) => entry(index));
}

/**
 * `count` evenly spaced numbers, both ends included.
 *
 * @example
 * linspace(0, 1, 5); // [0, 0.25, 0.5, 0.75, 1]
 */
export function linspace(from: number, to: number, count: number): number[] {
  checkFinite("from", from);
  checkFinite("to", to);
  const last = checkInteger("count", count) - 1;
  return listOf(count, (i) => {
    if (i === 0) return from;
    return i === last ? to : from + ((to - from) * i) / last;
  });
}

/**
 * `count` numbers in a constant ratio, both ends included. The ends are the values themselves and not, as in
 * NumPy, their logarithms.
 *
 * @example
 * logspace(1, 1000, 4); // [1, 10, 100, 1000]
 */
export function logspace(from: number, to: number, count: number): number[] {
  checkPositive("from (the first value itself, not its logarithm)", from);
  checkPositive("to (the last value itself, not its logarithm)", to);
  return linspace(Math.log10(from), Math.log10(to), count).map((exponent, i) => {
    if (i === 0) return from;
    if (i === count - 1) return to;
    // The power operator misses some powers of ten by a unit in the last place.
    return Number.isInteger(exponent) ? Number(`1e${exponent}`) : 10 ** exponent;
  });
}

/**
 * The numbers from `from` (by default 0) in steps of `step` (by default 1), up to but excluding `to`.
 *
 * @example
 * range(3); // [0, 1, 2]
 * range(10, 0, -5); // [10, 5]
 */
export function range(...bounds: [to: number] | [from: number, to: number, step?: number]): number[] {
  const [first, second, step = 1] = bounds;
  const from = second === undefined ? 0 : checkFinite("from", first);
  const to = checkFinite("to", second ?? first);
  if (checkFinite("step", step) === 0) {
    throw new KantorError("step must not be 0; leave it out to count by 1");
  }
  const slack = (ROUNDING * Math.max(Math.abs(from), Math.abs(to))) / Math.abs(step);
  const count = Math.ceil((to - from) / step - Math.min(slack, 0.5));
  return listOf(Math.max(0, count), (i) => from + i * step);
}

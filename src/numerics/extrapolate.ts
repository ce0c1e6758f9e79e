import { KantorError, quote } from "../core/errors.js";
import { checkNumbers, checkOptions } from "../core/options.js";
import { realLu } from "../linalg/dense/lu.js";
import { RealMatrix } from "../linalg/dense/real-matrix.js";
import { findRoot } from "./roots.js";

/** Options of `extrapolate`. */
export interface ExtrapolationOptions {
  /** Ascending numbers N of intervals, channels or terms. */
  readonly counts: readonly number[];
  /** The result with each of those counts. */
  readonly values: readonly number[];
  /** The powers of 1/N in the error. Left out, one power is fitted to the last three values. */
  readonly orders?: readonly number[];
}

/** The range in which an order is fitted. Beyond its end the tail is below rounding. */
const ORDERS = [0.25, 200] as const;

/** The p for which the last three values are limit + c/N^p; undefined if they do not settle in that way. */
export function fittedOrder(counts: readonly number[], values: readonly number[]): number | undefined {
  const [n0, n1, n2] = counts.slice(-3);
  const [v0, v1, v2] = values.slice(-3);
  const misfit = (p: number): number => (1 - (n1 / n2) ** p) / ((n1 / n0) ** p - 1) - (v2 - v1) / (v1 - v0);
  return misfit(ORDERS[0]) > 0 && misfit(ORDERS[1]) < 0 ? findRoot(misfit, ORDERS) : undefined;
}

/** Richardson's limit of values at halving steps h, whose error is a series in h that begins at a whole power. */
export function limitOfHalvings(values: readonly number[], power: number): number {
  if (values.length === 1) return values[0];
  const improved = values.slice(1).map((value, k) => value + (value - values[k]) / (2 ** power - 1));
  return limitOfHalvings(improved, power + 1);
}

/**
 * Richardson's limit of values = limit + Σ c_k/N^orders[k], through the last values.
 *
 * @example
 * extrapolate({ counts: [1, 2, 4], values: [3, 1.3125, 1.06640625], orders: [2, 4] }); // 1
 */
export function extrapolate(options: ExtrapolationOptions): number {
  checkOptions("extrapolate", options, ["counts", "values", "orders"]);
  const counts = checkNumbers("counts", options.counts);
  const values = checkNumbers("values", options.values);
  const given = options.orders && checkNumbers("orders", options.orders);
  const needed = given ? given.length + 1 : 3;
  if (
    counts.length !== values.length ||
    counts.length < needed ||
    counts.some((n, i) => n <= (counts[i - 1] ?? 0))
  ) {
    throw new KantorError(
      `counts must be ${needed} or more ascending positive numbers, one for each value, but is ${quote(counts)}`,
    );
  }
  if (given && (given.some((order) => order <= 0) || new Set(given).size < given.length)) {
    throw new KantorError(`orders must be different positive numbers, but is ${quote(given)}`);
  }
  const orders = given ?? [fittedOrder(counts, values) ?? []].flat();
  if (!given && orders.length === 0) {
    throw new KantorError(
      `values must settle from one side for an order to be fitted, but end in ${quote(values.slice(-3))}; give orders`,
    );
  }
  const used = counts.slice(-orders.length - 1);
  const powers = used.map((count) => [0, ...orders].map((order) => (used[0] / count) ** order));
  return realLu(RealMatrix.from(powers)).solveVector(values.slice(-used.length))[0];
}

import { KantorError } from "../../../core/errors.js";
import { remembered } from "../../../core/lazy.js";
import { checkFinite, checkInteger, checkOptions } from "../../../core/options.js";
import type { ChannelValues, SummableChannels } from "../../../solvers/series/series-switch.js";
import { RATIONAL } from "../../../symbolic/arithmetic.js";
import { sumToSmallestTerm } from "../../../symbolic/smallest-term.js";
import { ChannelSeries } from "./channel-series.js";
import { Channels, mapTable, toMatrices } from "./channels.js";

/** Powers of the charge make the terms uneven, so this many on either side of the smallest count towards the error. */
const NEIGHBOURS = 2;

/** A sum to the smallest term, with the largest of the terms around that one as its error. */
function guardedSum(terms: readonly number[]): { value: number; error: number } {
  const { value, error, order } = sumToSmallestTerm(terms);
  // The leading term is the size of the value, not of its error.
  const before = terms.slice(0, order).filter(Boolean).slice(1).slice(-NEIGHBOURS);
  const after = terms
    .slice(order + 1)
    .filter(Boolean)
    .slice(0, NEIGHBOURS);
  return { value, error: Math.max(error, ...[...before, ...after].map(Math.abs)) };
}

/** The channel series in powers of r, 1/r or 1/z. */
export class PowerChannelSeries extends ChannelSeries implements SummableChannels {
  // Fractions, unlike floating point, give exact zeros, which could otherwise pass for a smallest term.
  readonly #fractions = new Channels(this.expansion, RATIONAL, this.order);
  readonly #rounded = remembered((count: number) => {
    this.requireNumbers();
    return this.#fractions.table(count, (series) => ({
      lowest: series.lowest,
      coefficients: series.terms({ [series.parameter.name]: 1 }),
    }));
  });

  /** The magnetic length 1/√γ. */
  get length(): number {
    this.requireNumbers();
    return this.atom.gamma.evaluate() ** -0.5;
  }

  /** E, Q and H of the first channels, each summed to its smallest term. E and H are even in r or z, and Q is odd. */
  at(r: number, options: { readonly count: number }): ChannelValues & { readonly errors: ChannelValues } {
    checkOptions("at", options, ["count"]);
    const { name, power } = this.expansion.problem.parameter;
    const small = Math.abs(checkFinite(name, r)) ** power;
    if (small === Infinity) {
      throw new KantorError(
        `a series in 1/${name} has no value at ${name} = ${r}; use numerical values there`,
      );
    }
    const sums = mapTable(this.#rounded(options.count), ({ lowest, coefficients }) =>
      guardedSum(coefficients.map((c, k) => (c === 0 ? 0 : c * small ** (lowest + k)))),
    );
    // A coupling whose first term lies beyond the order is not known to vanish, but is below the errors of the others.
    const isExact = small === 0 || this.expansion.problem.potential.length === 0;
    const estimates = mapTable(sums, ({ error }) => error);
    const bound = (errors: readonly number[]): number => (isExact ? 0 : Math.max(...errors) || Infinity);
    const completed = (errors: readonly number[], all: readonly number[]): number[] =>
      errors.map((error) => Math.min(error || Infinity, bound(all)));
    const [Q, H] = [estimates.Q, estimates.H].map((rows) => rows.map((row) => completed(row, rows.flat())));
    const energies = completed(estimates.energies, estimates.energies);
    const values = mapTable(sums, ({ value }) => value);
    return { ...toMatrices(values, r < 0 ? -1 : 1), errors: toMatrices({ energies, Q, H }, 1, 1) };
  }

  /** The coefficients of one order as numbers, for the first channels. In a series in 1/r, order k goes with r^-k. */
  coefficients(order: number, options: { readonly count: number }): ChannelValues {
    checkOptions("coefficients", options, ["count"]);
    const table = this.#rounded(options.count);
    const [{ lowest, coefficients }] = table.energies;
    checkInteger("order", order, lowest, Math.min(this.order, lowest + coefficients.length - 1));
    return toMatrices(mapTable(table, (series) => series.coefficients[order - series.lowest] ?? 0));
  }
}

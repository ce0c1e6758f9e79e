/** The picture of a series: how its coefficients grow. */
import { KantorError } from "../../core/errors.js";
import { plot, type Plot } from "../../display/plot/plot.js";
import type { RationalFunction } from "../../symbolic/rational-function.js";

/** The coefficients of one series, with their orders. */
export interface CoefficientList {
  readonly label?: string;
  readonly terms: readonly { readonly order: number; readonly coefficient: RationalFunction }[];
}

/** The size of a formula with every symbol set to 1, or NaN at a pole. */
function sizeOf(formula: RationalFunction): number {
  try {
    return Math.abs(formula.evaluate(Object.fromEntries(formula.variables.map((name) => [name, 1]))));
  } catch (error) {
    if (error instanceof KantorError) return NaN;
    throw error;
  }
}

/** The largest coefficient of each order, on a log scale. A straight line means a radius of convergence. */
export function coefficientPlot(lists: readonly CoefficientList[], xTitle: string): Plot {
  const lines = lists.map(({ label, terms }) => {
    const sizes = new Map<number, number>();
    for (const { order, coefficient } of terms) {
      const size = sizeOf(coefficient);
      if (size > (sizes.get(order) ?? 0)) sizes.set(order, size);
    }
    return { label, x: [...sizes.keys()], y: [...sizes.values()], markers: true };
  });
  const hasSymbols = lists.some(({ terms }) =>
    terms.some(({ coefficient }) => coefficient.variables.length > 0),
  );
  const title = hasSymbols ? "|coefficient|, with symbols set to 1" : "|coefficient|";
  return plot({ x: xTitle, y: { title, log: true }, lines, height: 220 });
}

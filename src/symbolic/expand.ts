/** Series from text, and series that solve an equation. */
import { KantorError, quote } from "../core/errors.js";
import { checkInteger, checkOptions } from "../core/options.js";
import { SYMBOLIC } from "./arithmetic.js";
import { parse } from "./parse.js";
import { Polynomial } from "./polynomial.js";
import { RationalFunction, type RationalFunctionLike } from "./rational-function.js";
import { HIGHEST_ORDER, Series } from "./series.js";
import { checkParameter, type SmallParameter } from "./small-parameter.js";

/** The options of `powerSeries`. */
export interface PowerSeriesOptions {
  /** The small quantity: a variable such as "x", or a reciprocal such as "1/r". Other names are symbols. */
  readonly parameter: string;
  /** The highest power to keep. */
  readonly order: number;
}

/** Poles and cancellations cost orders, so a formula is expanded this much further, until enough are left. */
const SPARE_ORDERS = [0, 4, 16, 64];

/**
 * The series of a formula. Beyond the notation of `polynomial`, it may divide by sums and take their `sqrt`.
 *
 * @example
 * powerSeries("1/sqrt(z^2 + rho^2)", { parameter: "1/z", order: 3 }); // z^-1 - 1/2*rho^2*z^-3 + O(z^-4)
 */
export function powerSeries(formula: RationalFunctionLike, options: PowerSeriesOptions): Series {
  checkOptions("powerSeries", options, ["parameter", "order"]);
  const parameter = checkParameter(options.parameter);
  const order = checkInteger("order", options.order, 0, HIGHEST_ORDER);
  if (typeof formula !== "string") return Series.of(formula, parameter, order);

  let failure: unknown = new KantorError(
    `${quote(formula)} has too high a pole; multiply it by a power first`,
  );
  for (const spare of SPARE_ORDERS) {
    try {
      const expansion = parse<Series>(formula, {
        constant: (value) => Series.of(value, parameter, order + spare),
        variable: (name) => Series.of(Polynomial.variable(name), parameter, order + spare),
        sum: (parts) => parts.reduce((a, b) => a.add(b)),
      });
      if (expansion.order >= order) return expansion.truncate(order);
    } catch (error) {
      // Only a divisor that vanishes through this order may do better at the next.
      if (!(error instanceof KantorError && error.message.includes("vanishes"))) throw error;
      failure = error;
    }
  }
  throw failure;
}

/** The options of `solveSeries`. */
export interface SolveSeriesOptions {
  /** The name to solve for. */
  readonly unknown: string;
  /** Its value at order 0, which must be a simple root. */
  readonly start: RationalFunctionLike;
}

/** equation(unknown), where the unknown is itself a series. */
function composed(equation: Series, unknown: string, value: Series, parameter: SmallParameter): Series {
  const zero = Series.of(0n, parameter, value.order);
  const powers = new Map<number, Series>();
  const inserted = (part: Polynomial): Series =>
    part.collect([unknown]).reduce((sum, { powers: [power], coefficient }) => {
      const raised = powers.get(power) ?? (power === 0 ? zero.add(1n) : value.pow(power));
      powers.set(power, raised);
      return sum.add(raised.mul(coefficient));
    }, zero);
  return equation.coefficients.reduce((sum, { numerator, denominator }, k) => {
    if (numerator.isZero()) return sum;
    return sum.add(
      inserted(numerator)
        .div(inserted(denominator))
        .shift(equation.lowest + k),
    );
  }, zero);
}

/**
 * Solves equation = 0 for a symbol in its coefficients, as a series in the same parameter and to the same order.
 *
 * @example
 * const equation = powerSeries("x - 1 - g*x^2", { parameter: "g", order: 3 });
 * solveSeries(equation, { unknown: "x", start: 1 }); // 1 + g + 2*g^2 + 5*g^3 + O(g^4)
 */
export function solveSeries(equation: Series, options: SolveSeriesOptions): Series {
  checkOptions("solveSeries", options, ["unknown", "start"]);
  if (!(equation instanceof Series) || !(equation.radicand instanceof RationalFunction)) {
    throw new KantorError(
      `the equation must be a symbolic series, as from powerSeries, but is ${quote(equation)}`,
    );
  }
  const { unknown } = options;
  const { parameter } = equation;
  const first = Math.max(
    0,
    equation.coefficients.findIndex((c) => !c.isZero()),
  );
  const scaled = new Series(SYMBOLIC, parameter, equation.coefficients.slice(first));
  const start = RationalFunction.from(options.start);
  const slope = scaled
    .coefficient(0)
    .derivative(unknown)
    .substitute({ [unknown]: start });
  const miss = scaled.coefficient(0).substitute({ [unknown]: start });
  if (!miss.isZero() || slope.isZero()) {
    throw new KantorError(
      `start must be a simple root of ${scaled.coefficient(0)}, but at ${unknown} = ${start} that is ${miss} with slope ${slope}`,
    );
  }
  const solution = [start];
  for (let k = 1; k <= scaled.order; k++) {
    const trial = new Series(SYMBOLIC, parameter, [...solution, SYMBOLIC.integer(0)]);
    solution.push(composed(scaled.truncate(k), unknown, trial, parameter).coefficient(k).div(slope).neg());
  }
  return new Series(SYMBOLIC, parameter, solution);
}

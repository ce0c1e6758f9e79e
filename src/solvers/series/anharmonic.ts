import { KantorError, quote } from "../../core/errors.js";
import { checkInteger, checkNumbers, checkOptions } from "../../core/options.js";
import { type Equation, Problem } from "../../display/problem.js";
import { type Arithmetic, FLOATING, SYMBOLIC } from "../../symbolic/arithmetic.js";
import { oscillatorBasis } from "../../symbolic/ladder-basis.js";
import { LadderExpansion, type StateNumber } from "../../symbolic/ladder-expansion.js";
import { checkFormula, LadderProblem } from "../../symbolic/ladder-problem.js";
import { decimal, RationalFunction, type RationalFunctionLike } from "../../symbolic/rational-function.js";
import { HIGHEST_ORDER, Series } from "../../symbolic/series.js";
import { ORDER_COUNTER } from "../../symbolic/small-parameter.js";
import { EnergySeries } from "./energy-series.js";

/** The options of `anharmonicOscillator`. */
export interface AnharmonicOptions<Potential = RationalFunctionLike | readonly number[]> {
  /** A polynomial with a minimum at 0, such as "w^2*x^2 + a*x^4", or its coefficients [U0, 0, U2, U3, …] as numbers. */
  readonly potential: Potential;
  /** The name of the coordinate. The default is "x". */
  readonly variable?: string;
  /** p, that is ħ²/2m. The default is 1. */
  readonly stiffness?: RationalFunctionLike;
}

/** The levels of an anharmonic oscillator, as series in a parameter `epsilon` that counts orders and is 1 by default. */
export class AnharmonicSeries<T = RationalFunction> extends EnergySeries<T> {
  readonly #expansion: LadderExpansion<T>;

  constructor(expansion: LadderExpansion<T>) {
    super();
    this.#expansion = expansion;
  }

  /** The level with this many nodes: 0, 1, … or a formula such as "v". */
  energy(state: StateNumber): Series<T> {
    const { coefficients } = this.#expansion.energy(state);
    return this.#expansion.series(coefficients.filter((_, halfOrder) => halfOrder % 2 === 0));
  }
}

/** An oscillator with a polynomial potential. Make one with `anharmonicOscillator`. */
export class AnharmonicOscillator<T = RationalFunction> extends Problem {
  readonly #arithmetic: Arithmetic<T>;
  readonly #problem: LadderProblem;
  readonly #potential: Series<T>;
  readonly #stiffness: RationalFunction;

  constructor(options: AnharmonicOptions, arithmetic: Arithmetic<T>) {
    super();
    const { potential, variable = "x", stiffness = 1 } = options;
    const terms = potentialTerms(potential, variable);
    const p =
      typeof stiffness === "number"
        ? RationalFunction.from(decimal("stiffness", stiffness))
        : checkFormula("stiffness", stiffness);
    const [constant, slope, curvature] = terms;
    const isNegative = (value: RationalFunction): boolean => value.isZero() || String(value).startsWith("-");
    if (isNegative(p)) throw new KantorError(`stiffness must be positive, but is ${p}`);
    if (curvature === undefined || !slope.isZero() || isNegative(curvature)) {
      throw new KantorError(
        `potential must have a quadratic minimum at ${variable} = 0, but is ${quote(potential)}; check ${variable} and shift the origin`,
      );
    }
    const root = arithmetic.sqrt(arithmetic.from(p.mul(curvature)));
    if (root === undefined) {
      throw new KantorError(
        `the frequency sqrt(${p.mul(curvature)}) is not exact; write the coefficient as a square, such as w^2`,
      );
    }
    // The recursion runs in half orders, since x^j counts as order j/2 - 1.
    const omega = arithmetic.toFormula(root);
    const anharmonic = terms.slice(3).map((term, k) => term.mul(`x^${k + 3}*${ORDER_COUNTER.name}^${k + 1}`));
    this.#problem = new LadderProblem({
      basis: { ...oscillatorBasis(omega.div(p)), energy: omega.mul("2*n + 1").add(constant) },
      parameter: ORDER_COUNTER,
      potential: RationalFunction.sum(anharmonic),
    });
    this.#arithmetic = arithmetic;
    this.#stiffness = p;
    this.#potential = new Series(
      arithmetic,
      { name: variable, power: 1 },
      terms.map((term) => arithmetic.from(term)),
    );
  }

  /** The series of the levels. Order 0 is the harmonic approximation, and x^(2k) first enters at order k - 1. */
  series(options: { readonly order: number }): AnharmonicSeries<T> {
    checkOptions("series", options, ["order"]);
    const order = checkInteger("order", options.order, 0, HIGHEST_ORDER);
    return new AnharmonicSeries(new LadderExpansion(this.#problem, this.#arithmetic, 2 * order));
  }

  equation(): Equation {
    const withoutRemainder = (written: string): string => written.replace(/ \+ O\([^()]*\)$/, "");
    return {
      latex: `-p\\,y'' + V y = E y, \\qquad V = ${withoutRemainder(this.#potential.toLatex())}`,
      text: `-p y'' + V y = E y,  V = ${withoutRemainder(this.#potential.toString())}`,
    };
  }

  description(): string[] {
    return [`Stiffness: p = ${this.#stiffness}`];
  }
}

function potentialTerms(potential: AnharmonicOptions["potential"], variable: string): RationalFunction[] {
  if (Array.isArray(potential)) {
    return checkNumbers("potential", potential).map((term) =>
      RationalFunction.from(decimal("potential", term)),
    );
  }
  const { numerator, denominator } = checkFormula("potential", potential);
  const reserved = ["x", "d", "n", ORDER_COUNTER.name].find(
    (name) => name !== variable && numerator.variables.includes(name),
  );
  if (reserved !== undefined) {
    throw new KantorError(`potential cannot have a symbol named ${reserved}; rename it`);
  }
  if (denominator.variables.includes(variable)) {
    throw new KantorError(
      `potential must be a polynomial in ${variable}, but is ${quote(potential)}; expand it with powerSeries`,
    );
  }
  return numerator.coefficients(variable).map((term) => RationalFunction.from(term).div(denominator));
}

/**
 * The levels of -p y'' + V y = E y as series about the harmonic approximation, for a polynomial V with its minimum at 0.
 * A formula gives exact coefficients, and a list of numbers gives floating-point ones.
 *
 * @example
 * const levels = anharmonicOscillator({ potential: "w^2*x^2 + a*x^4" }).series({ order: 2 });
 * levels.energy("v").coefficient(1); // 3/4*a*(1 + 2*v + 2*v^2)/w^2
 */
export function anharmonicOscillator(
  options: AnharmonicOptions<readonly number[]>,
): AnharmonicOscillator<number>;
export function anharmonicOscillator(options: AnharmonicOptions<RationalFunctionLike>): AnharmonicOscillator;
export function anharmonicOscillator(
  options: AnharmonicOptions,
): AnharmonicOscillator<number> | AnharmonicOscillator {
  checkOptions("anharmonicOscillator", options, ["potential", "variable", "stiffness"]);
  if (Array.isArray(options.potential)) return new AnharmonicOscillator(options, FLOATING);
  return new AnharmonicOscillator(options, SYMBOLIC);
}

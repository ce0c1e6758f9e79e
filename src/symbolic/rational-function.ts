import { KantorError, quote } from "../core/errors.js";
import { checkFinite, checkInteger } from "../core/options.js";
import { divideExactly, product, splitContent } from "./factors.js";
import { parse } from "./parse.js";
import { Polynomial, type PolynomialLike } from "./polynomial.js";
import { Printable } from "./printable.js";
import { Rational } from "./rational.js";

/** A rational function, a polynomial, a constant, or text such as "(l + 1)/(2*l + 3)". */
export type RationalFunctionLike = RationalFunction | PolynomialLike;

/** Numbers for the variables of a formula, by name. */
export type SymbolValues = Readonly<Record<string, number>>;

/** The factors of a denominator, each under its own text. */
type Factors = ReadonlyMap<string, { readonly base: Polynomial; readonly power: number }>;

/** A number as the decimal that it prints as, so that 0.1 is one tenth. */
export function decimal(name: string, value: unknown): Rational {
  return Rational.from(String(checkFinite(name, value)));
}

function merged(lists: readonly Factors[], combine: (a: number, b: number) => number): Factors {
  const factors = new Map<string, { base: Polynomial; power: number }>();
  for (const [key, { base, power }] of lists.flatMap((list) => [...list])) {
    factors.set(key, { base, power: combine(factors.get(key)?.power ?? 0, power) });
  }
  return new Map([...factors].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/**
 * An immutable quotient of polynomials. The denominator is kept as the factors by which it was divided, and each of
 * these cancels whenever it can. They are not factored further, but `equals` and `isZero` are always exact.
 */
export class RationalFunction extends Printable {
  private constructor(
    readonly numerator: Polynomial,
    private readonly factors: Factors = new Map(),
  ) {
    super();
  }

  /** The value as a `RationalFunction`. */
  static from(value: RationalFunctionLike): RationalFunction {
    if (value instanceof RationalFunction) return value;
    if (typeof value !== "string") return new RationalFunction(Polynomial.from(value));
    return parse<RationalFunction>(value, {
      constant: RationalFunction.from,
      variable: (name) => new RationalFunction(Polynomial.variable(name)),
      sum: RationalFunction.sum,
    });
  }

  /** The sum of many, faster than adding them one by one. */
  static sum(parts: readonly RationalFunctionLike[]): RationalFunction {
    const fractions = parts.map(RationalFunction.from);
    if (fractions.length === 1) return fractions[0];
    const common = merged(
      fractions.map(({ factors }) => factors),
      Math.max,
    );
    const numerators = fractions.map(({ numerator, factors }) =>
      [...common].reduce((result, [key, { base, power }]) => {
        const lacking = power - (factors.get(key)?.power ?? 0);
        return lacking === 0 ? result : result.mul(base.pow(lacking));
      }, numerator),
    );
    return RationalFunction.cancelled(Polynomial.sum(numerators), common);
  }

  private static cancelled(numerator: Polynomial, factors: Factors): RationalFunction {
    const kept = new Map<string, { base: Polynomial; power: number }>();
    for (const [key, factor] of factors) {
      let { power } = factor;
      for (; power > 0; power--) {
        const quotient = divideExactly(numerator, factor.base);
        if (quotient === undefined) break;
        numerator = quotient;
      }
      if (power > 0) kept.set(key, { base: factor.base, power });
    }
    return new RationalFunction(numerator, kept);
  }

  /** The denominator, multiplied out. Single terms are not in it: they are negative powers in the numerator. */
  get denominator(): Polynomial {
    return product([...this.factors.values()].map(({ base, power }) => base.pow(power)));
  }

  /** The names of the variables that occur, sorted. */
  get variables(): string[] {
    const parts = [this.numerator, ...[...this.factors.values()].map(({ base }) => base)];
    return [...new Set(parts.flatMap((part) => part.variables))].sort();
  }

  /** The exact sum. The other may be a number or text. */
  add(other: RationalFunctionLike): RationalFunction {
    return RationalFunction.sum([this, other]);
  }

  /** The exact difference. */
  sub(other: RationalFunctionLike): RationalFunction {
    return this.add(RationalFunction.from(other).neg());
  }

  /** The function with the opposite sign. */
  neg(): RationalFunction {
    return new RationalFunction(this.numerator.neg(), this.factors);
  }

  /** The exact product. */
  mul(other: RationalFunctionLike): RationalFunction {
    const { numerator, factors } = RationalFunction.from(other);
    const left = RationalFunction.cancelled(this.numerator, factors);
    const right = RationalFunction.cancelled(numerator, this.factors);
    const below = merged([left.factors, right.factors], (a, b) => a + b);
    return new RationalFunction(left.numerator.mul(right.numerator), below);
  }

  /** The exact quotient. */
  div(other: RationalFunctionLike): RationalFunction {
    return this.mul(RationalFunction.from(other).pow(-1));
  }

  /** A whole power, of either sign. */
  pow(exponent: number): RationalFunction {
    const size = checkInteger("the size of the exponent", Math.abs(exponent), 0);
    if (size === 0) return RationalFunction.from(1n);
    if (exponent > 0) {
      return new RationalFunction(
        this.numerator.pow(size),
        merged([this.factors], (_, power) => power * size),
      );
    }
    if (this.isZero() || this.numerator.isMonomial()) {
      return new RationalFunction(this.denominator.div(this.numerator).pow(size));
    }
    const { content, primitive } = splitContent(this.numerator);
    const factors = new Map([[String(primitive), { base: primitive, power: size }]]);
    return new RationalFunction(this.denominator.div(content).pow(size), factors);
  }

  /** The square root of a rational times even powers of variables, which are taken to be positive. */
  sqrt(): RationalFunction {
    return new RationalFunction(this.toPolynomial().sqrt());
  }

  /** The partial derivative. */
  derivative(name: string): RationalFunction {
    const ofFactors = [...this.factors.values()].map(({ base, power }) =>
      this.mul(base.derivative(name).mul(-power)).div(base),
    );
    const ofNumerator = RationalFunction.cancelled(this.numerator.derivative(name), this.factors);
    return RationalFunction.sum([ofNumerator, ...ofFactors]);
  }

  /** Replaces variables by formulas or constants, all at once. */
  substitute(values: Readonly<Record<string, RationalFunctionLike>>): RationalFunction {
    const names = this.variables.filter((name) => Object.hasOwn(values, name));
    if (names.length === 0) return this;
    const replacements = names.map((name) => RationalFunction.from(values[name]));
    const replaced = (part: Polynomial, i = 0): RationalFunction => {
      if (i === names.length) return new RationalFunction(part);
      const terms = part
        .collect([names[i]])
        .map(({ powers, coefficient }) => replaced(coefficient, i + 1).mul(replacements[i].pow(powers[0])));
      return RationalFunction.sum(terms);
    };
    return [...this.factors.values()].reduce(
      (result, { base, power }) => result.mul(replaced(base).pow(-power)),
      replaced(this.numerator),
    );
  }

  /** The value as a number. It is worked out exactly and rounded at the end, so terms that cancel lose no digits. */
  evaluate(values: SymbolValues = {}): number {
    const exact = this.variables.map((name) => {
      if (Object.hasOwn(values ?? {}, name)) return [name, decimal(name, values[name])];
      throw new KantorError(`the formula needs a value as in { ${name}: 1 }, but got ${quote(values)}`);
    });
    return this.substitute(Object.fromEntries(exact)).numerator.evaluate();
  }

  isZero(): boolean {
    return this.numerator.isZero();
  }

  /** Whether the two are the same function, however they are written. */
  equals(other: RationalFunctionLike): boolean {
    return this.sub(other).isZero();
  }

  /** Whether the denominator is 1. */
  isPolynomial(): boolean {
    return this.factors.size === 0;
  }

  /** The same as a `Polynomial`, if the denominator is 1. */
  toPolynomial(): Polynomial {
    if (this.isPolynomial()) return this.numerator;
    throw new KantorError(`a polynomial is needed, but ${quote(String(this))} has a denominator`);
  }

  /** The value of a constant. */
  toRational(): Rational {
    return this.toPolynomial().toRational();
  }

  toString(): string {
    const below = [...this.factors].map(([text, { power }]) => `/(${text})${power === 1 ? "" : `^${power}`}`);
    if (this.numerator.size <= 1) return String(this.numerator) + below.join("");
    const { content, primitive } = splitContent(this.numerator);
    if (content.equals(1n) && below.length === 0) return String(primitive);
    // The variables that divide the content are written after the bracket.
    const [, above, divisors] = /^(.*?)((?:\/\p{L}.*)?)$/u.exec(String(content)) ?? [];
    const scale = above === "1" ? "" : above === "-1" ? "-" : `${above}*`;
    return `${scale}(${primitive})${divisors}${below.join("")}`;
  }

  toLatex(): string {
    const below = [...this.factors.values()].map(
      ({ base, power }) => `\\left(${base.toLatex()}\\right)${power === 1 ? "" : `^{${power}}`}`,
    );
    if (this.numerator.size <= 1 && below.length === 0) return this.numerator.toLatex();
    const { content, primitive } = splitContent(this.numerator);
    const scale = content.equals(1n) ? "" : content.equals(-1n) ? "-" : `${content.toLatex()} `;
    if (below.length > 0) return `${scale}\\frac{${primitive.toLatex()}}{${below.join(" ")}}`;
    return scale === "" ? primitive.toLatex() : `${scale}\\left(${primitive.toLatex()}\\right)`;
  }
}

/**
 * The quotient of polynomials written in `text`. The notation and its limits are those of `polynomial`.
 *
 * @example
 * rationalFunction("1/(x - 1) - 1/(x + 1)").equals("2/(x^2 - 1)"); // true
 */
export function rationalFunction(text: RationalFunctionLike): RationalFunction {
  return RationalFunction.from(text);
}

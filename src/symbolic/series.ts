import { KantorError, quote } from "../core/errors.js";
import { checkFinite, checkInteger } from "../core/options.js";
import { type Arithmetic, relativePower, SYMBOLIC } from "./arithmetic.js";
import { Polynomial } from "./polynomial.js";
import { Printable } from "./printable.js";
import { RationalFunction, type RationalFunctionLike, type SymbolValues } from "./rational-function.js";
import { Rational, type RationalLike } from "./rational.js";
import { formatSeries } from "./series-format.js";
import { parameterPower, type SmallParameter } from "./small-parameter.js";
import { type SeriesSum, sumToSmallestTerm } from "./smallest-term.js";

/** Beyond any order that exact arithmetic reaches in an hour. */
export const HIGHEST_ORDER = 1000;

/**
 * An immutable truncated series √radicand · Σ c_k t^k in a small parameter t, which is a variable or its reciprocal.
 * The c_k are formulas, rationals or numbers. A result keeps only the orders that its operands determine.
 */
export class Series<T = RationalFunction> extends Printable {
  /** The coefficients of the orders `lowest` to `order`, without the factor √radicand. */
  readonly coefficients: readonly T[];
  /** 1, unless the series has a factor that is the root of a formula, as a coupling between symbolic states has. */
  readonly radicand: T;

  constructor(
    private readonly arithmetic: Arithmetic<T>,
    /** The small quantity: a variable, or its reciprocal. */
    readonly parameter: SmallParameter,
    coefficients: readonly T[],
    /** The order of the first coefficient. */
    readonly lowest = 0,
    radicand?: T,
  ) {
    super();
    const root = radicand === undefined ? undefined : arithmetic.sqrt(radicand);
    this.coefficients = Object.freeze(
      coefficients.map((c) => (root === undefined ? c : arithmetic.mul(root, c))),
    );
    this.radicand = radicand === undefined || root !== undefined ? arithmetic.integer(1) : radicand;
  }

  /** The series of a formula, through the given order. */
  static of(formula: RationalFunctionLike, parameter: SmallParameter, order: number): Series {
    const { numerator, denominator } = RationalFunction.from(formula);
    const [above, below] = [numerator, denominator].map((part) => {
      const terms = part.collect([parameter.name]);
      return new Map(terms.map(({ powers, coefficient }) => [powers[0] * parameter.power + 0, coefficient]));
    });
    const start = Math.min(...below.keys());
    const lowest = Math.min(order + 1, Math.min(start, ...above.keys()) - start);
    const listed = (terms: Map<number, Polynomial>, from: number): Series => {
      const list = Array.from({ length: order - lowest + 1 }, (_, k) => terms.get(from + k) ?? 0n);
      return new Series(SYMBOLIC, parameter, list.map(RationalFunction.from), from);
    };
    const top = listed(above, lowest + start);
    return denominator.equals(1n) || order < lowest ? top.shift(-start) : top.div(listed(below, start));
  }

  /** The highest order that is known. */
  get order(): number {
    return this.lowest + this.coefficients.length - 1;
  }

  /** The coefficient of t^order, without the factor √radicand. In a series in 1/r, order 2 is that of r^-2. */
  coefficient(order: number): T {
    if (order > this.order) {
      throw new KantorError(
        `the series ends at order ${this.order}, but order ${order} was asked for; raise its order`,
      );
    }
    checkInteger("the size of the order", Math.abs(order), 0);
    return this.coefficients[order - this.lowest] ?? this.arithmetic.integer(0);
  }

  /** The sum, to the orders that both determine. */
  add(other: Series<T> | RationalFunctionLike): Series<T> {
    const term = this.lifted(other, this.order);
    const { sum, neg, isZero } = this.arithmetic;
    if (!isZero(sum([this.radicand, neg(term.radicand)]))) {
      throw new KantorError("series with different square roots cannot be added; substitute numbers first");
    }
    const lowest = Math.min(this.lowest, term.lowest);
    const length = Math.min(this.order, term.order) - lowest + 1;
    const sums = Array.from({ length }, (_, k) =>
      sum([this, term].map((part) => part.coefficient(lowest + k))),
    );
    return this.with(sums, lowest);
  }

  /** The difference, to the orders that both determine. */
  sub(other: Series<T> | RationalFunctionLike): Series<T> {
    return this.add(this.lifted(other, this.order).neg());
  }

  /** The series with every sign reversed. */
  neg(): Series<T> {
    return this.with(this.coefficients.map(this.arithmetic.neg));
  }

  /** The product, to the orders that the factors determine. */
  mul(other: Series<T> | RationalFunctionLike): Series<T> {
    const { sum, mul, neg, isZero } = this.arithmetic;
    const left = this.trimmed();
    const right = this.factor(other).trimmed();
    const length = Math.min(left.coefficients.length, right.coefficients.length);
    const products = Array.from({ length }, (_, k) =>
      sum(
        left.coefficients
          .slice(0, k + 1)
          .flatMap((c, j) => (isZero(c) ? [] : [mul(c, right.coefficients[k - j])])),
      ),
    );
    const lowest = left.lowest + right.lowest;
    if (!isZero(sum([left.radicand, neg(right.radicand)]))) {
      return new Series(
        this.arithmetic,
        this.parameter,
        products,
        lowest,
        mul(left.radicand, right.radicand),
      );
    }
    return new Series(
      this.arithmetic,
      this.parameter,
      products.map((c) => mul(c, left.radicand)),
      lowest,
    );
  }

  /** The quotient, to the orders that both determine. */
  div(other: Series<T> | RationalFunctionLike): Series<T> {
    return this.mul(this.factor(other).pow(-1));
  }

  /** A rational power, such as -1 or "1/2". The leading term must have that power exactly, or at worst as a root. */
  pow(exponent: RationalLike): Series<T> {
    const { integer, mul, div, sum, isZero } = this.arithmetic;
    const power = Rational.from(exponent);
    const { coefficients, lowest, radicand } = this.trimmed();
    if (coefficients.length === 0) {
      if (power.isInteger() && power.sign() > 0) return this.with([], lowest * power.toNumber());
      throw new KantorError(`the series vanishes through order ${this.order}, so it has no power ${power}`);
    }
    const raised = (base: T, count: number): T => {
      let result = integer(1);
      for (let k = 0; k < Math.abs(count); k++) result = count < 0 ? div(result, base) : mul(result, base);
      return result;
    };
    const isOne = (value: T): boolean => isZero(sum([value, integer(-1)]));
    const [leading] = coefficients;
    const isRoot = isOne(radicand) && (power.denominator === 2n || isOne(leading));
    if (!power.mul(lowest).isInteger() || !(power.isInteger() || isRoot)) {
      throw new KantorError(`the leading term of the series has no exact power ${power}; divide by it first`);
    }
    const whole = checkInteger("exponent", Math.floor(power.toNumber()), -HIGHEST_ORDER, HIGHEST_ORDER);
    const scale = mul(raised(leading, whole), raised(radicand, whole >> 1));
    const root = power.isInteger() ? raised(radicand, whole & 1) : leading;
    const powers = relativePower(this.arithmetic, coefficients, power).map((c) => mul(scale, c));
    return new Series(this.arithmetic, this.parameter, powers, power.mul(lowest).toNumber(), root);
  }

  /** The square root of a series that starts at an even order. A factor that has no root goes into `radicand`. */
  sqrt(): Series<T> {
    return this.pow("1/2");
  }

  /** The series times t^orders. */
  shift(orders: number): Series<T> {
    return this.with(this.coefficients, this.lowest + checkInteger("orders", orders, -HIGHEST_ORDER));
  }

  /** The terms through an order. */
  truncate(order: number): Series<T> {
    checkInteger("order", order, -HIGHEST_ORDER, this.order);
    return this.with(
      this.coefficients.slice(0, Math.max(0, order - this.lowest + 1)),
      Math.min(this.lowest, order + 1),
    );
  }

  /** The derivative by a symbol, by default by the variable of the series: r for one in 1/r. */
  derivative(name = this.parameter.name): Series<T> {
    const { integer, mul, from, toFormula } = this.arithmetic;
    const { power } = this.parameter;
    if (name === this.parameter.name) {
      const slopes = this.coefficients.map((c, k) => mul(integer(power * (this.lowest + k)), c));
      return this.with(slopes, this.lowest - power).trimmed();
    }
    const radicand = toFormula(this.radicand);
    const rate = radicand.derivative(name).div(radicand).div(2n);
    return this.with(this.coefficients.map(toFormula).map((c) => from(c.derivative(name).add(c.mul(rate)))));
  }

  /** Replaces symbols in the coefficients by formulas or constants. */
  substitute(values: Readonly<Record<string, RationalFunctionLike>>): Series<T> {
    const { from, toFormula } = this.arithmetic;
    const { name } = this.parameter;
    const isInvolved = Object.values(values).some((value) =>
      RationalFunction.from(value).variables.includes(name),
    );
    if (isInvolved || Object.hasOwn(values, name)) {
      throw new KantorError(
        `${name} is the variable of the series; use evaluate, or substitute in toFormula()`,
      );
    }
    const replaced = (c: T): T => from(toFormula(c).substitute(values));
    const coefficients = this.coefficients.map(replaced);
    return new Series(this.arithmetic, this.parameter, coefficients, this.lowest, replaced(this.radicand));
  }

  /** The term of one order as a number, with the factor √radicand. */
  term(order: number, values: SymbolValues = {}): number {
    const { toNumber } = this.arithmetic;
    const { name, power, value } = this.parameter;
    const variable = checkFinite(`the value of ${name}, as in { ${name}: 0.1 },`, values?.[name] ?? value);
    const coefficient = toNumber(this.coefficient(order), values);
    if (coefficient === 0) return 0;
    return Math.sqrt(toNumber(this.radicand, values)) * coefficient * variable ** (power * order);
  }

  /** The terms of the orders `lowest` to `order` as numbers. */
  terms(values: SymbolValues = {}): number[] {
    return this.coefficients.map((_, k) => this.term(this.lowest + k, values));
  }

  /** The sum of all the terms. For a series that may diverge, use `sum`. */
  evaluate(values: SymbolValues = {}): number {
    return this.terms(values).reduceRight((sum, term) => sum + term, 0);
  }

  /** The sum up to the smallest term, with that term as its error. */
  sum(values: SymbolValues = {}): SeriesSum {
    const sum = sumToSmallestTerm(this.coefficients.length === 0 ? [0] : this.terms(values));
    return { ...sum, order: sum.order + this.lowest };
  }

  /** The same series with formulas for coefficients. */
  toSymbolic(): Series {
    const { toFormula } = this.arithmetic;
    return new Series(
      SYMBOLIC,
      this.parameter,
      this.coefficients.map(toFormula),
      this.lowest,
      toFormula(this.radicand),
    );
  }

  /** The known terms as one formula, without the factor √radicand. */
  toFormula(): RationalFunction {
    const parameter = Polynomial.variable(this.parameter.name).pow(this.parameter.power);
    const terms = this.coefficients.map((c, k) =>
      this.arithmetic.toFormula(c).mul(parameter.pow(this.lowest + k)),
    );
    return RationalFunction.sum(terms);
  }

  toString(): string {
    const { toText } = this.arithmetic;
    return formatSeries(
      this.parameter,
      this.lowest,
      this.coefficients.map(toText),
      toText(this.radicand),
      false,
    );
  }

  toLatex(): string {
    const { toLatex } = this.arithmetic;
    return formatSeries(
      this.parameter,
      this.lowest,
      this.coefficients.map(toLatex),
      toLatex(this.radicand),
      true,
    );
  }

  private with(coefficients: readonly T[], lowest = this.lowest): Series<T> {
    return new Series(this.arithmetic, this.parameter, coefficients, lowest, this.radicand);
  }

  /** The same series, starting at its first term that does not vanish. */
  private trimmed(): Series<T> {
    const first = this.coefficients.findIndex((c) => !this.arithmetic.isZero(c));
    const dropped = first < 0 ? this.coefficients.length : first;
    return dropped === 0 ? this : this.with(this.coefficients.slice(dropped), this.lowest + dropped);
  }

  /** A factor or divisor. A formula is exact, and is expanded so far that it costs no order. */
  private factor(other: Series<T> | RationalFunctionLike): Series<T> {
    if (other instanceof Series) return this.lifted(other, this.order);
    const { numerator, denominator } = RationalFunction.from(other);
    const { name } = this.parameter;
    const reach = numerator.isZero() ? 0 : Math.max(numerator.degree(name), -numerator.lowestPower(name));
    return this.lifted(other, this.coefficients.length + reach + denominator.degree(name));
  }

  private lifted(other: Series<T> | RationalFunctionLike, order: number): Series<T> {
    if (!(other instanceof Series)) {
      const { coefficients, lowest } = Series.of(other, this.parameter, order);
      return new Series(
        this.arithmetic,
        this.parameter,
        coefficients.map((c) => this.arithmetic.from(c)),
        lowest,
      );
    }
    const [mine, theirs] = [this, other].map(({ parameter }) => parameterPower(parameter, 1, false));
    if (mine === theirs && this.arithmetic === other.arithmetic) return other;
    throw new KantorError(
      `series combine only in one parameter and one arithmetic, but got ${quote(String(this))} and ${quote(String(other))}`,
    );
  }
}

import { KantorError, quote } from "../core/errors.js";
import { checkFinite, checkInteger } from "../core/options.js";
import { parse } from "./parse.js";
import { termsToLatex, termsToText, type Term } from "./polynomial-format.js";
import { Printable } from "./printable.js";
import { Rational, roundedQuotient, type RationalLike } from "./rational.js";
import { IMAGINARY_UNIT, isSurd, radicandOf, reduceSurds, splitRoot } from "./surds.js";
import {
  addSums,
  degreeOf,
  groupTerms,
  multiplySums,
  normalise,
  type IntegerTerm,
  type TermSum,
} from "./terms.js";
import { checkName, checkTruncation, countedAmong, HIGHEST_POWER, type Truncation } from "./variables.js";

export type { Term, Truncation };

/** A polynomial, a constant, or text such as "(p^2 + q^2)/2". */
export type PolynomialLike = Polynomial | RationalLike;

/**
 * An immutable polynomial in named variables, with exact coefficients: rationals and their square roots.
 * Powers may be negative, as in Z/gamma^2.
 *
 * @example
 * const x = Polynomial.variable("x");
 * x.add("1/2").pow(2).toString(); // "1/4 + x + x^2"
 */
export class Polynomial extends Printable {
  static readonly ZERO = Polynomial.constant(0n);
  static readonly ONE = Polynomial.constant(1n);

  private readonly form: TermSum;
  #rounded: number[] | undefined;

  private constructor(sum: TermSum) {
    super();
    this.form = normalise(reduceSurds(sum));
  }

  /** The polynomial that is this number. */
  static constant(value: RationalLike): Polynomial {
    const { numerator, denominator } = Rational.from(value);
    return new Polynomial({ variables: [], terms: [{ powers: [], numerator }], denominator });
  }

  /** The polynomial that is this one variable. */
  static variable(name: string): Polynomial {
    return Polynomial.fromTerms([{ coefficient: 1n, powers: { [checkName(name)]: 1 } }]);
  }

  /** The value as a `Polynomial`. */
  static from(value: PolynomialLike): Polynomial {
    if (typeof value === "string") return parse<Polynomial>(value, Polynomial);
    return value instanceof Polynomial ? value : Polynomial.constant(value);
  }

  /** The sum of terms such as `{ coefficient: "1/2", powers: { p: 2 } }`; the inverse of `terms()`. */
  static fromTerms(terms: readonly { coefficient: RationalLike; powers: Term["powers"] }[]): Polynomial {
    const sums = terms.map((term) => {
      const { numerator, denominator } = Rational.from(term.coefficient);
      const variables = Object.keys(term.powers).map(checkName).sort();
      const powers = variables.map((name) =>
        checkInteger(`the power of ${name}`, term.powers[name], -HIGHEST_POWER, HIGHEST_POWER),
      );
      return { variables, terms: [{ powers, numerator }], denominator };
    });
    return new Polynomial(addSums(sums));
  }

  /** Σ coefficients[k] name^k; the inverse of `coefficients(name)`. */
  static fromCoefficients(name: string, coefficients: readonly PolynomialLike[]): Polynomial {
    const variable = Polynomial.variable(name);
    return Polynomial.sum(coefficients.map((coefficient, power) => variable.pow(power).mul(coefficient)));
  }

  /** The sum of many polynomials, faster than adding them one by one. */
  static sum(parts: readonly PolynomialLike[]): Polynomial {
    return new Polynomial(addSums(parts.map((part) => Polynomial.from(part).form)));
  }

  /** The names of the variables that occur, sorted. */
  get variables(): string[] {
    return this.form.variables.filter((name) => !isSurd(name));
  }

  /** The number of terms. */
  get size(): number {
    return this.form.terms.length;
  }

  /** The exact sum. */
  add(other: PolynomialLike): Polynomial {
    return Polynomial.sum([this, other]);
  }

  /** The exact difference. */
  sub(other: PolynomialLike): Polynomial {
    return this.add(Polynomial.from(other).neg());
  }

  /** The polynomial with every sign reversed. */
  neg(): Polynomial {
    return this.withTerms(
      this.form.terms.map(({ powers, numerator }) => ({ powers, numerator: -numerator })),
    );
  }

  /** The product. With a truncation, the terms beyond it are never computed. */
  mul(other: PolynomialLike, truncation?: Truncation): Polynomial {
    const { maxDegree, variables } = checkTruncation(truncation);
    return new Polynomial(
      multiplySums(this.form, Polynomial.from(other).form, maxDegree, countedAmong(variables)),
    );
  }

  /** The quotient by a constant or by a single term. */
  div(divisor: PolynomialLike): Polynomial {
    return this.mul(Polynomial.from(divisor).reciprocal());
  }

  /** A whole power. A negative one needs a single term. */
  pow(exponent: number, truncation?: Truncation): Polynomial {
    if (exponent < 0) return this.reciprocal().pow(-exponent, truncation);
    if (checkInteger("exponent", exponent, 0) === 0) return Polynomial.ONE;
    const square = (half: Polynomial): Polynomial => half.mul(half, truncation);
    const even = square(this.pow(Math.floor(exponent / 2), truncation));
    return exponent % 2 === 0 ? even : even.mul(this, truncation);
  }

  /** The square root of a rational times even powers of variables, which are taken to be positive. */
  sqrt(): Polynomial {
    if (this.isZero()) return this;
    const [{ coefficient, powers }] = this.terms();
    if (this.size > 1 || Object.values(powers).some((power) => power % 2 !== 0)) {
      throw new KantorError(
        `${quote(String(this))} has no exact square root; write it as a square, such as w^2`,
      );
    }
    const root = splitRoot(coefficient);
    const halves = Object.entries(powers).map(([name, power]) => [name, power / 2]);
    const factors = Object.fromEntries([...halves, ...root.surds.map((name) => [name, 1])]);
    return Polynomial.fromTerms([{ coefficient: root.coefficient, powers: factors }]);
  }

  /** The terms up to a degree. */
  truncate(truncation: Truncation): Polynomial {
    return this.mul(Polynomial.ONE, truncation);
  }

  /** The terms of exactly this total degree in the given variables, by default in all. */
  homogeneousPart(degree: number, variables?: readonly string[]): Polynomial {
    const weights = this.weightsOf(variables);
    return this.withTerms(this.form.terms.filter(({ powers }) => degreeOf(powers, weights) === degree));
  }

  /** The total degree in the given variables, by default in all. That of zero is -Infinity. */
  degree(...variables: string[]): number {
    const weights = this.weightsOf(variables.length > 0 ? variables : undefined);
    return this.form.terms.reduce((most, { powers }) => Math.max(most, degreeOf(powers, weights)), -Infinity);
  }

  /** The partial derivative of the given order. */
  derivative(name: string, order = 1): Polynomial {
    const index = this.form.variables.indexOf(checkName(name));
    if (checkInteger("order", order, 0) === 0) return this;
    const surviving = index < 0 ? [] : this.form.terms;
    return this.withTerms(
      surviving.map(({ powers, numerator }) => {
        for (let k = 0; k < order; k++) numerator *= BigInt(powers[index] - k);
        return { powers: powers.with(index, powers[index] - order), numerator };
      }),
    );
  }

  /** The antiderivative that vanishes at name = 0, or the definite integral between two limits. */
  integral(name: string, limits?: readonly [PolynomialLike, PolynomialLike]): Polynomial {
    const divided = this.coefficients(name).map((coefficient, power) => coefficient.div(power + 1));
    const primitive = Polynomial.fromCoefficients(name, [0n, ...divided]);
    if (limits === undefined) return primitive;
    return primitive.substitute({ [name]: limits[1] }).sub(primitive.substitute({ [name]: limits[0] }));
  }

  /** Replaces variables by polynomials or constants, all at once, so that `{ x: y, y: x }` swaps them. */
  substitute(values: Readonly<Record<string, PolynomialLike>>, truncation?: Truncation): Polynomial {
    const name = this.form.variables.find((variable) => Object.hasOwn(values, variable));
    if (name === undefined) return truncation ? this.truncate(truncation) : this;
    const value = Polynomial.from(values[name]);
    const lowest = Math.min(0, this.lowestPower(name));
    if (lowest < 0) {
      const raised = this.mul(Polynomial.variable(name).pow(-lowest));
      return raised.substitute(values).mul(value.pow(lowest), truncation);
    }
    return this.coefficients(name).reduceRight(
      (sum, coefficient) => sum.mul(value, truncation).add(coefficient.substitute(values, truncation)),
      Polynomial.ZERO,
    );
  }

  /** The exact value. */
  evaluateExactly(values: Readonly<Record<string, RationalLike>>): Rational {
    this.requireValues(values);
    return this.substitute(values).toRational();
  }

  /** The value in floating point. Where large terms cancel, `evaluateExactly(values).toNumber()` keeps every digit. */
  evaluate(values: Readonly<Record<string, number>> = {}): number {
    this.requireValues(values);
    const { variables, terms, denominator } = this.form;
    if (variables.includes(IMAGINARY_UNIT)) throw new KantorError(`${quote(String(this))} is not real`);
    const point = variables.map((name) =>
      isSurd(name) ? Math.sqrt(Number(radicandOf(name))) : checkFinite(name, values[name]),
    );
    this.#rounded ??= terms.map(({ numerator }) => roundedQuotient(numerator, denominator));
    return this.#rounded.reduce(
      (sum, coefficient, i) =>
        sum + point.reduce((term, x, k) => term * x ** terms[i].powers[k], coefficient),
      0,
    );
  }

  /** The coefficient of one monomial, such as `{ x: 2, y: 1 }`. `{}` gives the constant term. */
  coefficient(powers: Term["powers"]): Rational {
    const { variables, terms, denominator } = this.form;
    const given = new Map(Object.entries(powers));
    if ([...given].some(([name, power]) => power !== 0 && !variables.includes(name))) return Rational.ZERO;
    const wanted = variables.map((name) => given.get(name) ?? 0);
    const term = terms.find((candidate) => candidate.powers.every((power, i) => power === wanted[i]));
    return Rational.of(term?.numerator ?? 0n, denominator);
  }

  /** The coefficients of name^0, name^1, … up to the degree, as polynomials in the other variables. */
  coefficients(name: string): Polynomial[] {
    const index = this.form.variables.indexOf(checkName(name));
    if (index < 0) return this.isZero() ? [] : [this];
    if (this.lowestPower(name) < 0) {
      throw new KantorError(
        `${quote(String(this))} has negative powers of ${name}; use collect(["${name}"])`,
      );
    }
    const groups = Array.from({ length: this.degree(name) + 1 }, (): IntegerTerm[] => []);
    for (const { powers, numerator } of this.form.terms) {
      groups[powers[index]].push({ powers: powers.with(index, 0), numerator });
    }
    return groups.map((terms) => this.withTerms(terms));
  }

  /** Each monomial in the given variables that occurs, with its coefficient in the others. */
  collect(variables: readonly string[]): { powers: number[]; coefficient: Polynomial }[] {
    const groups = groupTerms(this.form, variables.map(checkName));
    return groups.map(({ powers, terms }) => ({ powers, coefficient: this.withTerms(terms) }));
  }

  /** The least power of a variable in any term. That of zero is Infinity. */
  lowestPower(name: string): number {
    const index = this.form.variables.indexOf(checkName(name));
    return this.form.terms.reduce((least, { powers }) => Math.min(least, powers[index] ?? 0), Infinity);
  }

  /** Whether this is a constant other than zero times powers of variables, and so has a reciprocal. */
  isMonomial(): boolean {
    return this.size === 1 || groupTerms(this.form, this.variables).length === 1;
  }

  /** The terms, by ascending total degree as in a series. */
  terms(): Term[] {
    const { variables, terms, denominator } = this.form;
    return terms
      .toSorted((a, b) => degreeOf(a.powers) - degreeOf(b.powers))
      .map(({ powers, numerator }) => ({
        coefficient: Rational.of(numerator, denominator),
        powers: Object.fromEntries(
          variables.flatMap((name, i) => (powers[i] !== 0 ? [[name, powers[i]]] : [])),
        ),
      }));
  }

  /** Whether it has no terms. */
  isZero(): boolean {
    return this.size === 0;
  }

  /** Whether the two have the same terms. */
  equals(other: PolynomialLike): boolean {
    return this.sub(other).isZero();
  }

  /** The value of a constant polynomial. */
  toRational(): Rational {
    if (this.form.variables.length === 0) return this.coefficient({});
    const names = this.form.variables.join(", ");
    throw new KantorError(`a rational constant is needed, but ${quote(String(this))} depends on ${names}`);
  }

  toString(): string {
    return termsToText(this.terms());
  }

  toLatex(): string {
    return termsToLatex(this.terms());
  }

  private reciprocal(): Polynomial {
    if (this.isZero()) throw new KantorError("cannot divide by zero");
    if (!this.isMonomial()) {
      throw new KantorError(
        `a polynomial can be divided only by a constant or a single term, not by ${quote(String(this))}; use rationalFunction or series`,
      );
    }
    const surd = this.form.variables.find(isSurd);
    if (surd !== undefined) {
      const conjugate = this.substitute({ [surd]: Polynomial.variable(surd).neg() });
      return conjugate.div(this.mul(conjugate));
    }
    const [{ coefficient, powers }] = this.terms();
    const negated = Object.fromEntries(Object.entries(powers).map(([name, power]) => [name, -power]));
    return Polynomial.fromTerms([{ coefficient: coefficient.pow(-1), powers: negated }]);
  }

  private withTerms(terms: readonly IntegerTerm[]): Polynomial {
    return new Polynomial({ ...this.form, terms });
  }

  private weightsOf(counted: readonly string[] | undefined): number[] {
    return this.form.variables.map(countedAmong(counted)).map(Number);
  }

  private requireValues(values: object): void {
    const missing = this.variables.find((name) => !Object.hasOwn(values ?? {}, name));
    if (missing === undefined) return;
    throw new KantorError(`the polynomial needs a value as in { ${missing}: 1 }, but got ${quote(values)}`);
  }
}

/**
 * The polynomial written in `text`, with + - * / ^, brackets, names, exact decimals and `sqrt` of a rational.
 * It may be divided by single terms. Text whose expansion could pass degree 1000 or 20,000 terms is refused.
 *
 * @example
 * polynomial("(p^2 + q^2)/2 + a*q^4").derivative("q").toString(); // "q + 4*a*q^3"
 */
export function polynomial(text: PolynomialLike): Polynomial {
  return Polynomial.from(text);
}

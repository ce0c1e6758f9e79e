/** The kinds of number that series and perturbation theory run on. */
import {
  decimal,
  RationalFunction,
  type RationalFunctionLike,
  type SymbolValues,
} from "./rational-function.js";
import { Rational } from "./rational.js";

/** The operations that a recursion needs. */
export interface Field<T> {
  integer(value: number): T;
  sum(parts: readonly T[]): T;
  /** The sum of two, where adding terms one by one is as cheap as adding them all at once. */
  add?(a: T, b: T): T;
  mul(a: T, b: T): T;
  div(a: T, b: T): T;
  neg(a: T): T;
  isZero(a: T): boolean;
}

/** A field whose members can also be read from formulas, evaluated and printed. */
export interface Arithmetic<T> extends Field<T> {
  /** A formula, with numbers for some of its variables. Only symbols can do without all of them. */
  from(formula: RationalFunctionLike, values?: SymbolValues): T;
  /** The square root, if it is a member. */
  sqrt(a: T): T | undefined;
  toFormula(a: T): RationalFunction;
  toNumber(a: T, values: SymbolValues): number;
  toText(a: T): string;
  toLatex(a: T): string;
}

function withValues(formula: RationalFunctionLike, values: SymbolValues = {}): RationalFunction {
  const exact = Object.entries(values).map(([name, value]) => [name, decimal(name, value)]);
  return RationalFunction.from(formula).substitute(Object.fromEntries(exact));
}

/** Exact formulas in any symbols. */
export const SYMBOLIC: Arithmetic<RationalFunction> = {
  integer: RationalFunction.from,
  sum: RationalFunction.sum,
  mul: (a, b) => a.mul(b),
  div: (a, b) => a.div(b),
  neg: (a) => a.neg(),
  isZero: (a) => a.isZero(),
  from: withValues,
  sqrt(a) {
    const terms = a.numerator.terms();
    const isSquare = terms.every(({ powers }) => Object.values(powers).every((power) => power % 2 === 0));
    return a.isPolynomial() && terms.length <= 1 && isSquare ? a.sqrt() : undefined;
  },
  toFormula: (a) => a,
  toNumber: (a, values) => a.evaluate(values),
  toText: String,
  toLatex: (a) => a.toLatex(),
};

/** Exact fractions. */
export const RATIONAL: Arithmetic<Rational> = {
  integer: Rational.from,
  sum: (parts) => (parts.length === 0 ? Rational.ZERO : parts.reduce((a, b) => a.add(b))),
  mul: (a, b) => a.mul(b),
  div: (a, b) => a.div(b),
  neg: (a) => a.neg(),
  isZero: (a) => a.isZero(),
  from: (formula, values) => withValues(formula, values).toRational(),
  sqrt(a) {
    const root = RationalFunction.from(a).sqrt().numerator.coefficient({});
    return root.mul(root).equals(a) ? root : undefined;
  },
  toFormula: RationalFunction.from,
  toNumber: (a) => a.toNumber(),
  toText: String,
  toLatex: (a) => a.toLatex(),
};

/** Digits of a floating-point coefficient that are printed. */
const PRINTED_DIGITS = 12;

/** Floating-point numbers. */
export const FLOATING: Arithmetic<number> = {
  integer: (value) => value,
  sum: (parts) => parts.reduce((a, b) => a + b, 0),
  add: (a, b) => a + b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  neg: (a) => -a,
  isZero: (a) => a === 0,
  from(formula, values = {}) {
    if (typeof formula === "number") return formula;
    const exact = RationalFunction.from(formula);
    const above = exact.numerator.evaluate(values);
    return exact.isPolynomial() ? above : above / exact.denominator.evaluate(values);
  },
  sqrt: (a) => (a < 0 ? undefined : Math.sqrt(a)),
  toFormula: (a) => RationalFunction.from(decimal("a coefficient", a)),
  toNumber: (a) => a,
  toText: (a) => String(Number(a.toPrecision(PRINTED_DIGITS))),
  toLatex: (a) => FLOATING.toText(a).replace(/e\+?(.*)/, " \\cdot 10^{$1}"),
};

/** A quantity and its derivative. */
export interface Dual<T> {
  readonly value: T;
  readonly slope: T;
}

/** Dual numbers, by which a recursion yields the derivatives of its results too. */
export function duals<T>(field: Field<T>): Field<Dual<T>> {
  const { sum, mul, div, neg } = field;
  const add = field.add ?? ((a, b) => sum([a, b]));
  return {
    integer: (value) => ({ value: field.integer(value), slope: field.integer(0) }),
    sum: (parts) => ({ value: sum(parts.map((a) => a.value)), slope: sum(parts.map((a) => a.slope)) }),
    add: field.add && ((a, b) => ({ value: add(a.value, b.value), slope: add(a.slope, b.slope) })),
    mul: (a, b) => ({
      value: mul(a.value, b.value),
      slope: add(mul(a.slope, b.value), mul(a.value, b.slope)),
    }),
    div(a, b) {
      const value = div(a.value, b.value);
      return { value, slope: div(sum([a.slope, neg(mul(value, b.slope))]), b.value) };
    },
    neg: (a) => ({ value: neg(a.value), slope: neg(a.slope) }),
    isZero: (a) => field.isZero(a.value) && field.isZero(a.slope),
  };
}

/** The coefficients of (Σ a_k t^k)^exponent over a_0^exponent, by J. C. P. Miller's recurrence. */
export function relativePower<T>(field: Field<T>, a: readonly T[], exponent: Rational): T[] {
  const { integer, sum, mul, div } = field;
  const above = Number(exponent.numerator);
  const below = Number(exponent.denominator);
  const b = [integer(1)];
  for (let k = 1; k < a.length; k++) {
    const terms: T[] = [];
    for (let j = 1; j <= k; j++) {
      if (field.isZero(a[j]) || field.isZero(b[k - j])) continue;
      terms.push(mul(mul(integer((above + below) * j - below * k), a[j]), b[k - j]));
    }
    b.push(div(sum(terms), mul(integer(below * k), a[0])));
  }
  return b;
}

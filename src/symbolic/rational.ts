import { KantorError, quote } from "../core/errors.js";
import { checkInteger } from "../core/options.js";
import { Printable } from "./printable.js";

/** A rational, a whole number, a double (taken exactly), or text such as "-3/4", "0.1" and "2.5e-3". */
export type RationalLike = Rational | bigint | number | string;

/** Far beyond any physical number, and still converted at once. */
const LARGEST_DECIMAL_EXPONENT = 100_000;

/** A double has 53 bits, and its last one is worth at least 2^-1074. */
const PRECISION = 53;
const LEAST_EXPONENT = -1074;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** The greatest common divisor, which is never negative. */
export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) {
    const remainder = a % b;
    a = b;
    b = remainder;
  }
  return a < 0n ? -a : a;
}

/** An immutable exact fraction, in lowest terms and with a positive denominator. */
export class Rational extends Printable {
  static readonly ZERO = new Rational(0n, 1n);
  static readonly ONE = new Rational(1n, 1n);

  private constructor(
    /** In lowest terms. It carries the sign. */
    readonly numerator: bigint,
    /** In lowest terms, and positive. */
    readonly denominator: bigint,
  ) {
    super();
  }

  /** numerator/denominator, reduced. */
  static of(numerator: bigint, denominator = 1n): Rational {
    if (denominator === 0n) throw new KantorError(`cannot divide ${numerator} by zero`);
    const common = gcd(numerator, denominator) * (denominator < 0n ? -1n : 1n);
    return new Rational(numerator / common, denominator / common);
  }

  /** The value, exactly. The double 0.1 is 3602879701896397/2^55; one tenth is the text "0.1". */
  static from(value: RationalLike): Rational {
    if (value instanceof Rational) return value;
    if (typeof value === "bigint") return new Rational(value, 1n);
    if (typeof value === "string") return parse(value);
    if (!Number.isFinite(value)) {
      throw new KantorError(
        `a rational needs a finite number or text such as "3/4", but got ${quote(value)}`,
      );
    }
    let doublings = 0n;
    for (; !Number.isInteger(value); value *= 2) doublings++;
    return new Rational(BigInt(value), 1n << doublings);
  }

  /** The exact sum. */
  add(other: RationalLike): Rational {
    // Only a factor that the denominators share can cancel, which keeps both gcds small (Knuth, 4.5.1).
    const { numerator, denominator } = Rational.from(other);
    const shared = gcd(this.denominator, denominator);
    const cofactor = this.denominator / shared;
    const sum = this.numerator * (denominator / shared) + numerator * cofactor;
    const common = gcd(sum, shared);
    return new Rational(sum / common, cofactor * (denominator / common));
  }

  /** The exact difference. */
  sub(other: RationalLike): Rational {
    return this.add(Rational.from(other).neg());
  }

  /** The exact product. */
  mul(other: RationalLike): Rational {
    const { numerator, denominator } = Rational.from(other);
    const first = gcd(this.numerator, denominator);
    const second = gcd(numerator, this.denominator);
    return new Rational(
      (this.numerator / first) * (numerator / second),
      (this.denominator / second) * (denominator / first),
    );
  }

  /** The exact quotient. */
  div(other: RationalLike): Rational {
    const { numerator, denominator } = Rational.from(other);
    if (numerator === 0n) throw new KantorError(`cannot divide ${this} by zero`);
    const sign = numerator < 0n ? -1n : 1n;
    return this.mul(new Rational(sign * denominator, sign * numerator));
  }

  /** The number with the opposite sign. */
  neg(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  /** The number without its sign. */
  abs(): Rational {
    return this.numerator < 0n ? this.neg() : this;
  }

  /** A whole power, of either sign. */
  pow(exponent: number): Rational {
    const power = BigInt(checkInteger("the size of the exponent", Math.abs(exponent), 0));
    const result = new Rational(this.numerator ** power, this.denominator ** power);
    return exponent < 0 ? Rational.ONE.div(result) : result;
  }

  /** -1, 0 or 1. */
  sign(): number {
    return Math.sign(Number(this.numerator));
  }

  /** -1, 0 or 1 as this is less than, equal to or greater than the other. */
  compare(other: RationalLike): number {
    const { numerator, denominator } = Rational.from(other);
    return Math.sign(Number(this.numerator * denominator - numerator * this.denominator));
  }

  /** Whether the two are exactly equal. */
  equals(other: RationalLike): boolean {
    const { numerator, denominator } = Rational.from(other);
    return this.numerator === numerator && this.denominator === denominator;
  }

  isZero(): boolean {
    return this.numerator === 0n;
  }

  /** Whether the denominator is 1. */
  isInteger(): boolean {
    return this.denominator === 1n;
  }

  /** The nearest double, however large the two parts are. */
  toNumber(): number {
    return roundedQuotient(this.numerator, this.denominator);
  }

  toString(): string {
    return this.isInteger() ? String(this.numerator) : `${this.numerator}/${this.denominator}`;
  }

  toLatex(): string {
    if (this.isInteger()) return String(this.numerator);
    return `${this.numerator < 0n ? "-" : ""}\\frac{${this.abs().numerator}}{${this.denominator}}`;
  }
}

/**
 * The exact fraction numerator/denominator. A double is taken exactly as it is stored, so write decimals as text.
 *
 * @example
 * rational(1, 3).add("0.5").toString(); // "5/6"
 */
export function rational(numerator: RationalLike, denominator: RationalLike = 1n): Rational {
  return Rational.from(numerator).div(denominator);
}

/** The double nearest to numerator/denominator, ties going to even. The denominator must be positive. */
export function roundedQuotient(numerator: bigint, denominator: bigint): number {
  if (numerator === 0n) return 0;
  if (numerator < 0n) return -roundedQuotient(-numerator, denominator);

  // The quotient is counted in units of its last place, 2^exponent, so that it is rounded only once.
  const inUnits = (power: number): [bigint, bigint] =>
    power < 0 ? [numerator << BigInt(-power), denominator] : [numerator, denominator << BigInt(power)];
  const bits = numerator.toString(2).length - denominator.toString(2).length;
  const [leading, unit] = inUnits(bits);
  const exponent = Math.max(bits - PRECISION + (leading >= unit ? 1 : 0), LEAST_EXPONENT);
  const [top, bottom] = inUnits(exponent);
  const units = top / bottom;
  const excess = 2n * (top - units * bottom) - bottom;
  const isRoundedUp = excess > 0n || (excess === 0n && units % 2n === 1n);
  // Two factors, since the power operator is not exact among the subnormal numbers.
  const half = Math.trunc(exponent / 2);
  return Number(isRoundedUp ? units + 1n : units) * 2 ** half * 2 ** (exponent - half);
}

function parse(text: string): Rational {
  const parts = text.split("/");
  const [top, bottom = Rational.ONE] = parts.map((part) => {
    const match = DECIMAL.exec(part.trim().replaceAll("−", "-"));
    if (!match || parts.length > 2) {
      throw new KantorError(
        `${quote(text)} is not a rational number; write it like "-3/4", "0.125" or "1e-9"`,
      );
    }
    const [, sign, whole, fraction = "", exponent = "0"] = match;
    const limit = LARGEST_DECIMAL_EXPONENT;
    const power = checkInteger(`the exponent of ${quote(text)}`, Number(exponent), -limit, limit);
    const digits = Rational.of(BigInt(sign + whole + fraction));
    return digits.mul(Rational.of(10n).pow(power - fraction.length));
  });
  return top.div(bottom);
}

/** k!, exactly. */
export function exactFactorial(k: number): Rational {
  return k === 0 ? Rational.from(1) : exactFactorial(k - 1).mul(k);
}

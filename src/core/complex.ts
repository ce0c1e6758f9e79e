import { KantorError, quote } from "./errors.js";

/** A real number, or anything with `re` and `im`. */
export type ComplexLike = number | { readonly re: number; readonly im: number };

/** An immutable complex number. Arithmetic accepts plain numbers and `{ re, im }` too. */
export class Complex {
  constructor(
    /** The real part. */
    readonly re: number,
    /** The imaginary part. */
    readonly im: number = 0,
  ) {}

  /** The value as a `Complex`. */
  static from(value: ComplexLike): Complex {
    if (value instanceof Complex) return value;
    return typeof value === "number" ? new Complex(value) : new Complex(value.re, value.im);
  }

  /** modulus · exp(i · phase). */
  static polar(modulus: number, phase: number): Complex {
    return new Complex(modulus * Math.cos(phase), modulus * Math.sin(phase));
  }

  /** The sum with a real or complex number. */
  add(other: ComplexLike): Complex {
    const { re, im } = Complex.from(other);
    return new Complex(this.re + re, this.im + im);
  }

  /** This number less another. */
  sub(other: ComplexLike): Complex {
    const { re, im } = Complex.from(other);
    return new Complex(this.re - re, this.im - im);
  }

  /** The product with a real or complex number. */
  mul(other: ComplexLike): Complex {
    if (typeof other === "number") return new Complex(this.re * other, this.im * other);
    return new Complex(this.re * other.re - this.im * other.im, this.re * other.im + this.im * other.re);
  }

  /** This number divided by another. */
  div(other: ComplexLike): Complex {
    if (typeof other === "number") return new Complex(this.re / other, this.im / other);
    // Scaling first keeps |other|² from overflowing or underflowing.
    const scale = Math.max(Math.abs(other.re), Math.abs(other.im));
    const re = other.re / scale;
    const im = other.im / scale;
    const denominator = other.re * re + other.im * im;
    return new Complex(
      (this.re * re + this.im * im) / denominator,
      (this.im * re - this.re * im) / denominator,
    );
  }

  /** -z. */
  neg(): Complex {
    return new Complex(-this.re, -this.im);
  }

  /** The complex conjugate. */
  conj(): Complex {
    return new Complex(this.re, -this.im);
  }

  /** The modulus. */
  abs(): number {
    return Math.hypot(this.re, this.im);
  }

  /** The phase, from -π to π. */
  arg(): number {
    return Math.atan2(this.im, this.re);
  }

  /** e to the power of this number. */
  exp(): Complex {
    return Complex.polar(Math.exp(this.re), this.im);
  }

  /** The principal logarithm. */
  log(): Complex {
    return new Complex(Math.log(this.abs()), this.arg());
  }

  /** The principal root: Re ≥ 0, and +i√|x| on the negative real axis. */
  sqrt(): Complex {
    // The smaller part comes from a quotient, so that it keeps its digits however small it is.
    const larger = Math.sqrt((this.abs() + Math.abs(this.re)) / 2);
    if (larger === 0) return new Complex(0);
    const smaller = Math.abs(this.im) / (2 * larger);
    const sign = this.im < 0 ? -1 : 1;
    return this.re >= 0 ? new Complex(larger, sign * smaller) : new Complex(smaller, sign * larger);
  }

  /** The principal power. */
  pow(exponent: ComplexLike): Complex {
    if (this.re === 0 && this.im === 0) return new Complex(0 ** Complex.from(exponent).re);
    return this.log().mul(exponent).exp();
  }

  toString(): string {
    return `${this.re} ${this.im < 0 ? "-" : "+"} ${Math.abs(this.im)}i`;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

/**
 * The complex number re + i·im.
 *
 * @example
 * complex(0, Math.PI).exp().re; // -1
 */
export function complex(re: number, im = 0): Complex {
  return new Complex(re, im);
}

/** Whether a value is a number or has numeric `re` and `im`. */
export function isComplexLike(value: unknown): value is ComplexLike {
  if (typeof value === "number") return true;
  if (typeof value !== "object" || value === null) return false;
  const { re, im } = value as { re?: unknown; im?: unknown };
  return typeof re === "number" && typeof im === "number";
}

/** Requires a finite real or complex number. */
export function checkComplex(name: string, value: unknown): Complex {
  if (isComplexLike(value)) {
    const number = Complex.from(value);
    if (Number.isFinite(number.re) && Number.isFinite(number.im)) return number;
  }
  throw new KantorError(`${name} must be a finite number or { re, im }, but is ${quote(value)}`);
}

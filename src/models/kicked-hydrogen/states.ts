/** The states of free hydrogen, in atomic units, with R_nl > 0 near the nucleus. */
import { legendreStep } from "../../numerics/legendre.js";
import { exactFactorial, Rational } from "../../symbolic/rational.js";

/** R_nl(r), with ∫ R² r² dr = 1. The Laguerre recurrence runs on normalised functions, which do not overflow. */
export function radialFunction(n: number, l: number, r: number): number {
  const x = (2 * r) / n;
  const alpha = 2 * l + 1;
  let logarithm = -x / 2;
  for (let k = 2; k <= alpha; k++) logarithm -= Math.log(k) / 2;
  let value = (2 / n ** 2) * Math.exp(logarithm + (l === 0 ? 0 : l * Math.log(x)));
  let previous = 0;
  for (let k = 0; k < n - l - 1; k++) {
    const next = (2 * k + 1 + alpha - x) * value - Math.sqrt(k * (k + alpha)) * previous;
    [previous, value] = [value, next / Math.sqrt((k + 1) * (k + 1 + alpha))];
  }
  return value;
}

/** ⟨l|cos θ|l'⟩ between spherical harmonics of the same m. */
export function cosine(l: number, other: number, m: number): number {
  return Math.abs(l - other) === 1 ? legendreStep(Math.max(l, other), m) : 0;
}

/** ⟨l|cos²θ|l'⟩. The sum runs over every l between, also one that the channels leave out. */
export function squaredCosine(l: number, other: number, m: number): number {
  const via = (middle: number): number =>
    middle < Math.abs(m) ? 0 : cosine(l, middle, m) * cosine(middle, other, m);
  return via(l - 1) + via(l + 1);
}

/**
 * The amplitude of |n l m⟩ in the parabolic state (n₁, n₂, m), for m ≥ 0: the Clebsch-Gordan coefficient
 *
 *     (-1)^(l + n₂) ⟨j, (m + n₁ - n₂)/2; j, (m - n₁ + n₂)/2 | l, m⟩,    j = (n - 1)/2.
 *
 * Racah's sum alternates, so it is taken in exact arithmetic.
 */
export function parabolicAmplitude(n1: number, n2: number, m: number, l: number): number {
  const twiceJ = n1 + n2 + m;
  if (l > twiceJ) return 0;
  const product = (numbers: number[]): Rational =>
    numbers.map(exactFactorial).reduce((all, each) => all.mul(each));
  let sum = Rational.from(0);
  for (let k = 0; k <= twiceJ - l; k++) {
    const numbers = [k, twiceJ - l - k, n2 - k, n2 + m - k, l - n2 + k, l - n2 - m + k];
    if (numbers.every((number) => number >= 0)) {
      sum = sum.add(
        product(numbers)
          .pow(-1)
          .mul((-1) ** k),
      );
    }
  }
  const square = product([l, l, twiceJ - l, l + m, l - m, n1, n2, n1 + m, n2 + m])
    .mul(2 * l + 1)
    .div(exactFactorial(twiceJ + l + 1));
  return (-1) ** (l + n2) * sum.sign() * Math.sqrt(square.mul(sum.pow(2)).toNumber());
}

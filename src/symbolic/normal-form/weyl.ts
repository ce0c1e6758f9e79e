/** Weyl's quantisation of a polynomial on phase space, as an action on oscillator states |k_1, …, k_n⟩. */
import { product } from "../factors.js";
import { Polynomial } from "../polynomial.js";
import type { RationalFunction } from "../rational-function.js";
import { Rational } from "../rational.js";
import type { PhaseSpace } from "./phase-space.js";

/** One term of an operator: it takes |k⟩ to coefficient · √radicand |k + shift⟩. Both are formulas in k. */
export interface LadderTerm {
  readonly shift: readonly number[];
  readonly coefficient: RationalFunction;
  readonly radicand: Polynomial;
}

/** k (k - 1) … (k - count + 1). */
function falling(k: Polynomial, count: number): Polynomial {
  return product(Array.from({ length: count }, (_, i) => k.sub(i)));
}

/** The larger of k! and (k + shift)! over the smaller. */
export function factorialRatio(k: Polynomial, shift: number): Polynomial {
  return falling(k.add(Math.max(shift, 0)), Math.abs(shift));
}

/**
 * Weyl's a^m b^n is Σ_j j! C(m, j) C(n, j) 2^-j (a⁺)^(n-j) a^(m-j) in normal order. This is its matrix element from
 * |k⟩, without the root of the ratio of factorials.
 */
function weylFactor(k: Polynomial, m: number, n: number): Polynomial {
  const fewer = Math.min(m, n);
  const terms: Polynomial[] = [];
  let weight = Rational.ONE;
  for (let j = 0; j <= fewer; j++) {
    terms.push(falling(k.sub(m - fewer), fewer - j).mul(weight));
    weight = weight.mul((m - j) * (n - j)).div(2 * j + 2);
  }
  return Polynomial.sum(terms);
}

/** The terms of the operator of a polynomial in the real variables, with ħ = 1 and q = (a + a⁺)/√(2s). */
export function weylTerms(space: PhaseSpace, symbol: Polynomial): LadderTerm[] {
  const numbers = space.numbered("k").map(Polynomial.variable);
  const byShift = new Map<string, Polynomial[]>();
  for (const { m, n, coefficient } of space.complexTerms(symbol)) {
    const key = n.map((power, i) => power - m[i]).join();
    const term = coefficient.mul(product(numbers.map((k, i) => weylFactor(k, m[i], n[i]))));
    byShift.set(key, [...(byShift.get(key) ?? []), term]);
  }
  const terms = Array.from(byShift, ([key, parts]) => {
    const shift = key.split(",").map(Number);
    // The variables a and b are √(2s) times the lowering operator and the raising one over √(2s).
    const scales = space.oscillators.map(({ scale }) => scale.mul(2n));
    const outside = product(scales.map((scale, i) => scale.pow(-shift[i] >> 1)));
    const inside = product(
      scales.map((scale, i) => scale.pow(shift[i] & 1).mul(factorialRatio(numbers[i], shift[i]))),
    );
    return { shift, coefficient: space.resolved(Polynomial.sum(parts).mul(outside)), radicand: inside };
  });
  const length = ({ shift }: LadderTerm): number => Math.hypot(...shift);
  return terms.filter(({ coefficient }) => !coefficient.isZero()).sort((a, b) => length(a) - length(b));
}

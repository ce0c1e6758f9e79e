/**
 * The exponent Ω = -iτA of one step, in exact arithmetic (Chuluunbaatar et al., "Explicit Magnus expansions for solving
 * the time-dependent Schrödinger equation").
 *
 * Letter k of a word stands for X_k = -i τ^(k+1) H_k, with H_k the k-th time derivative of H at the middle of the step.
 * In these letters every coefficient is rational, and a word's weight Σ(k + 1) is its power of τ.
 */
import { expandBrackets, toBrackets } from "../symbolic/commutators.js";
import { exactFactorial, Rational, rational } from "../symbolic/rational.js";
import { WordSum } from "../symbolic/words.js";

const RADIX = 36;

/** The derivative that a letter stands for. */
export function derivativeOf(letter: string): number {
  return parseInt(letter, RADIX);
}

/** The power of τ that a word of Ω carries. */
export function weightOf(word: string): number {
  let weight = word.length;
  for (const letter of word) weight += derivativeOf(letter);
  return weight;
}

/** The term of X_k in the Taylor series of -iτH, at `offset` steps from the middle. */
function taylorTerm(k: number, offset: Rational): WordSum {
  return WordSum.of(k.toString(RADIX), offset.pow(k).div(exactFactorial(k)));
}

/**
 * Ω below τ^order by the explicit recurrence (13), which comes from differentiating exp Ω with respect to τ. With Ω_j
 * of weight j + 1, and X(±½) the series at the two ends of the step,
 *
 *     (j + 1) Ω_j = (X(½) + X(-½))_j / 2 + Σ_q (ad Ω)^q/q! Σ_n [X(-½)_n / 2 - (n + 1)/(q + 1) Ω_n]
 */
export function exponentByRecurrence(order: number): WordSum {
  const half = rational(1, 2);
  const parts: WordSum[] = [];
  for (let j = 0; j < order - 1; j++) {
    const known = WordSum.sum(parts);
    const terms = j % 2 === 0 ? [taylorTerm(j, half)] : [];
    for (let q = 1; q <= j; q++) {
      let nested = WordSum.sum(
        parts.map((part, n) =>
          taylorTerm(n, half.neg())
            .scale(half)
            .sub(part.scale(rational(n + 1, q + 1))),
        ),
      );
      for (let left = q - 1; left >= 0; left--) nested = known.commutator(nested, weightOf, j + 1 - left);
      terms.push(nested.filter((word) => weightOf(word) === j + 1).scale(exactFactorial(q).pow(-1)));
    }
    parts.push(WordSum.sum(terms).scale(rational(1, j + 1)));
  }
  return WordSum.sum(parts);
}

/** A polynomial in the time s from the middle of the step, by ascending power. */
type TimePolynomial = readonly WordSum[];

function sumOf(polynomials: readonly TimePolynomial[]): TimePolynomial {
  const length = Math.max(0, ...polynomials.map((polynomial) => polynomial.length));
  return Array.from({ length }, (_, power) =>
    WordSum.sum(polynomials.flatMap((polynomial) => polynomial[power] ?? [])),
  );
}

function valueAt(polynomial: TimePolynomial, time: Rational): WordSum {
  return WordSum.sum(polynomial.map((part, power) => part.scale(time.pow(power))));
}

/** The integral from the start of the step. */
function integralOf(polynomial: TimePolynomial): TimePolynomial {
  const primitive = [WordSum.ZERO, ...polynomial.map((part, power) => part.scale(rational(1, power + 1)))];
  return primitive.with(0, valueAt(primitive, rational(-1, 2)).scale(-1));
}

/**
 * Ω below τ^order by iterated integrals, Eqs. (5) to (10). With Ω_n of degree n in H, each is one more integral:
 *
 *     Ω₁' = X(s),    Ω_n' = -Σ_q [(ad Ω)^q Ω']_n / (q + 1)!
 */
export function exponentByIntegrals(order: number): WordSum {
  const commutator = (left: TimePolynomial, right: TimePolynomial): TimePolynomial =>
    sumOf(
      left.map((part, power) => [
        ...new Array<WordSum>(power).fill(WordSum.ZERO),
        ...right.slice(0, order - power).map((other) => part.commutator(other, weightOf, order - 1)),
      ]),
    );
  const first = Array.from({ length: order - 1 }, (_, k) => taylorTerm(k, Rational.from(1)));
  // nested[n][q] is the part of (ad Ω)^q Ω' of degree n + 1.
  const nested: TimePolynomial[][] = [[first]];
  const exponents = [integralOf(first)];
  for (let n = 1; n < order - 1; n++) {
    const row = Array.from({ length: n }, (_, q) =>
      sumOf(exponents.map((exponent, l) => commutator(exponent, nested[n - 1 - l][q] ?? []))),
    );
    const slope = sumOf(
      row.map((polynomial, q) => polynomial.map((part) => part.scale(rational(-1, exactFactorial(q + 2))))),
    );
    nested.push([slope, ...row]);
    exponents.push(integralOf(slope));
  }
  return valueAt(sumOf(exponents), rational(1, 2));
}

/**
 * σ = -iS and exp(-σ) Ω exp(σ) = -iτÃ, Eqs. (18) to (23). For real H the words of even length make A complex. Adding w
 * to σ adds [X₀, w] to the exponent, so every such bracket that begins with X₀ is removed, weight by weight.
 */
export function gaugeTransform(exponent: WordSum, order: number): { gauge: WordSum; exponent: WordSum } {
  let gauge = WordSum.ZERO;
  let transformed = exponent;
  for (let weight = 3; weight < order; weight += 2) {
    const imaginary = transformed.filter((word) => weightOf(word) === weight && word.length % 2 === 0);
    for (const [bracket, coefficient] of toBrackets(imaginary).terms) {
      if (bracket[0] === "0") gauge = gauge.sub(expandBrackets(WordSum.of(bracket.slice(1), coefficient)));
    }
    transformed = exponent;
    for (let q = 1, term = exponent; !term.isZero(); q++) {
      term = term.commutator(gauge, weightOf, order).scale(rational(1, q));
      transformed = transformed.add(term);
    }
  }
  return { gauge, exponent: transformed };
}

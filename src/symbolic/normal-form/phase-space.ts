/** The canonical variables of a Hamiltonian, and the complex variables of its oscillators. */
import { KantorError, quote } from "../../core/errors.js";
import { remembered } from "../../core/lazy.js";
import { CollectedPolynomial } from "../collected.js";
import { divideExactly } from "../factors.js";
import { Polynomial } from "../polynomial.js";
import { RationalFunction } from "../rational-function.js";
import { IMAGINARY_UNIT } from "../surds.js";
import { degreeOf } from "../terms.js";

/** A coordinate and its momentum. */
export type CanonicalPair = readonly [coordinate: string, momentum: string];

/** One degree of freedom, with the quadratic Hamiltonian ω I, where I = (s q² + p²/s)/2. */
export interface Oscillator {
  readonly q: string;
  readonly p: string;
  readonly frequency: Polynomial;
  readonly scale: Polynomial;
}

/** The imaginary unit. */
export const I = Polynomial.variable(IMAGINARY_UNIT);

/** The pairs that are given, or else those among some names: q and p, q1 and p1, x and p, x and px, x and p_x. */
export function canonicalPairs(names: readonly string[], given: unknown): CanonicalPair[] {
  const example = 'as in variables: [["q1", "p1"], ["q2", "p2"]]';
  if (given !== undefined) {
    const isPair = (pair: unknown): boolean => Array.isArray(pair) && pair.length === 2;
    if (
      !Array.isArray(given) ||
      given.length === 0 ||
      !given.every(isPair) ||
      new Set(given.flat()).size < 2 * given.length
    ) {
      throw new KantorError(
        `variables must list pairs of distinct names, ${example}, but is ${quote(given)}`,
      );
    }
    given.flat().forEach(Polynomial.variable);
    return given.map(([q, p]) => [q, p]);
  }
  const pairs = names.flatMap((name): CanonicalPair[] => {
    const [, letter, index] = /^([qp])(_?\d*)$/.exec(name) ?? [];
    if (letter === "q") return [[name, `p${index}`]];
    if (letter === "p" && names.includes(`q${index}`)) return [];
    if (letter === "p") return [[names.includes(`x${index}`) ? `x${index}` : `q${index}`, name]];
    const coordinate = /^p_?(.+)$/.exec(name)?.[1];
    return coordinate !== undefined && names.includes(coordinate) ? [[coordinate, name]] : [];
  });
  if (pairs.length > 0) return pairs.sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
  throw new KantorError(
    `no coordinate or momentum is among ${quote(names)}; call them q and p, or name them ${example}`,
  );
}

/** The oscillators of a Hamiltonian whose quadratic part is Σ α p² + β q². */
export function oscillatorsOf(hamiltonian: Polynomial, pairs: readonly CanonicalPair[]): Oscillator[] {
  const variables = pairs.flat();
  const linear = hamiltonian.homogeneousPart(1, variables);
  if (!linear.isZero()) {
    throw new KantorError(
      `the Hamiltonian has the linear terms ${linear}; shift the origin to an equilibrium with substitute`,
    );
  }
  const squares = variables.map(() => Polynomial.ZERO);
  for (const { powers, coefficient } of hamiltonian.homogeneousPart(2, variables).collect(variables)) {
    if (!powers.includes(2)) {
      const coupled = variables.filter((_, i) => powers[i] > 0).join("*");
      throw new KantorError(
        `the quadratic part of the Hamiltonian has a term in ${coupled}; go to normal modes with substitute`,
      );
    }
    squares[powers.indexOf(2)] = coefficient;
  }
  return pairs.map(([q, p], i) => {
    const [beta, alpha] = squares.slice(2 * i);
    const ratio = alpha.isZero() ? undefined : divideExactly(beta, alpha);
    if (ratio?.size !== 1 || ratio.terms()[0].coefficient.sign() < 0) {
      throw new KantorError(
        `the Hamiltonian must be an oscillator in ${q} and ${p}, such as (${p}^2 + w^2*${q}^2)/2, but their squares have the factors ${beta} and ${alpha}`,
      );
    }
    const scale = ratio.sqrt();
    return { q, p, scale, frequency: alpha.mul(scale).mul(2n) };
  });
}

/**
 * Phase space, with the complex variables a = s q + i p and b = (s q - i p)/2s, for which a b = I and {a, b} = -i.
 * A polynomial in them keeps the names of q and p.
 */
export class PhaseSpace {
  /** All the coordinates, then all the momenta. */
  readonly variables: readonly string[];
  /** The vectors k for which k·ω has been divided by, each under its own text. */
  readonly divided = new Map<string, readonly number[]>();
  /** The sums of symbolic frequencies that have been divided by, each under the name that stands for it. */
  readonly #divisors = new Map<string, Polynomial>();

  constructor(readonly oscillators: readonly Oscillator[]) {
    this.variables = [...oscillators.map(({ q }) => q), ...oscillators.map(({ p }) => p)];
  }

  /** One name for each degree of freedom: I alone, or I1, I2, … */
  numbered(letter: string): string[] {
    return this.oscillators.map((_, i) => (this.oscillators.length === 1 ? letter : `${letter}${i + 1}`));
  }

  /** The actions in the real variables. */
  actions(): Polynomial[] {
    return this.oscillators.map(({ q, p, scale }) =>
      Polynomial.variable(q).pow(2).mul(scale).add(Polynomial.variable(p).pow(2).div(scale)).div(2n),
    );
  }

  /** The terms a^m b^n of a polynomial in the real variables. */
  complexTerms(real: Polynomial): { m: number[]; n: number[]; coefficient: Polynomial }[] {
    const count = this.oscillators.length;
    const complex = this.transformed(real, (a, b, s) => [
      a.div(s).div(2n).add(b),
      I.mul(b.mul(s).sub(a.div(2n))),
    ]);
    return complex
      .collect(this.variables)
      .map(({ powers, coefficient }) => ({ m: powers.slice(0, count), n: powers.slice(count), coefficient }));
  }

  /** A polynomial in a and b, in the real variables. */
  toReal(complex: Polynomial): Polynomial {
    return this.transformed(complex, (q, p, s) => [q.mul(s).add(I.mul(p)), q.sub(I.mul(p).div(s)).div(2n)]);
  }

  /** The parts of a polynomial by their degree in the phase variables, from 0 to `degree`. */
  graded(value: Polynomial, degree: number): Polynomial[] {
    return Array.from({ length: degree + 1 }, (_, s) => value.homogeneousPart(s, this.variables));
  }

  /** A name for a sum of symbols, by which a polynomial can then be divided. */
  divisor(sum: Polynomial): Polynomial {
    const known = [...this.#divisors].find(([, value]) => value.equals(sum))?.[0];
    const name = known ?? `small_divisor_${this.#divisors.size}`;
    this.#divisors.set(name, sum);
    return Polynomial.variable(name);
  }

  /** A coefficient, with its divisors written out. */
  resolved(value: Polynomial): RationalFunction {
    return RationalFunction.from(value).substitute(Object.fromEntries(this.#divisors));
  }

  /** A result as it is handed out. */
  collected(value: Polynomial, variables = this.variables): CollectedPolynomial {
    const terms = value
      .collect(variables)
      .map(({ powers, coefficient }) => ({ powers, coefficient: this.resolved(coefficient) }));
    return new CollectedPolynomial(variables, terms);
  }

  /** The degrees of the terms of a polynomial in the phase variables. */
  degrees(value: Polynomial): number[] {
    return value.collect(this.variables).map(({ powers }) => degreeOf(powers));
  }

  // One pair at a time, so that like terms are joined before the next pair multiplies them.
  private transformed(
    value: Polynomial,
    change: (first: Polynomial, second: Polynomial, scale: Polynomial) => Polynomial[],
  ): Polynomial {
    return this.oscillators.reduce((result, { q, p, scale }) => {
      const [first, second] = change(Polynomial.variable(q), Polynomial.variable(p), scale);
      const [ofFirst, ofSecond] = [first, second].map((base) =>
        remembered((power: number) => base.pow(power)),
      );
      const groups = result.collect([q, p]);
      return Polynomial.sum(
        groups.map(({ powers, coefficient }) => coefficient.mul(ofFirst(powers[0]).mul(ofSecond(powers[1])))),
      );
    }, value);
  }
}

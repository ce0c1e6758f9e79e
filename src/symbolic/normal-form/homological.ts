/** The equation that both methods of normalisation solve at each degree. */
import { monomial, splitContent } from "../factors.js";
import { Polynomial } from "../polynomial.js";
import { I, type PhaseSpace } from "./phase-space.js";

/** A normal form and its generator, each listed by degree from 0. */
export interface Normalisation {
  readonly normal: readonly Polynomial[];
  /** The last part of W is the largest and does not enter Γ, so it is completed only when it is asked for. */
  generator(): readonly Polynomial[];
}

/** Σ counts[i] ω_i. */
export function combinedFrequency(space: PhaseSpace, counts: readonly number[]): Polynomial {
  return Polynomial.sum(space.oscillators.map(({ frequency }, i) => frequency.mul(counts[i])));
}

/**
 * Solves Γ = rest + {H_2, W} with {H_2, Γ} = 0. Since {H_2, a^m b^n} = i ω·(m - n) a^m b^n, the terms for which that
 * vanishes go to Γ, and the others to W.
 */
export function solveHomological(
  space: PhaseSpace,
  rest: Polynomial,
): { normal: Polynomial; generator: () => Polynomial } {
  const normal: Polynomial[] = [];
  const generator: Polynomial[] = [];
  for (const { m, n, coefficient } of space.complexTerms(rest)) {
    const term = coefficient.mul(monomial(space.variables, [...m, ...n]));
    const counts = m.map((power, i) => power - n[i]);
    const divisor = combinedFrequency(space, counts);
    if (divisor.isZero()) {
      normal.push(term);
      continue;
    }
    space.divided.set(counts.join(), counts);
    if (divisor.isMonomial()) generator.push(term.div(divisor));
    else {
      const { content, primitive } = splitContent(divisor);
      generator.push(term.div(content.mul(space.divisor(primitive))));
    }
  }
  return {
    normal: space.toReal(Polynomial.sum(normal)),
    generator: () => space.toReal(Polynomial.sum(generator).mul(I)),
  };
}

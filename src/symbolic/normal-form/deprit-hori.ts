/** Normalisation by one Lie generator W: Γ = exp(L) H, with L f = {f, W}. */
import { remembered } from "../../core/lazy.js";
import { Polynomial } from "../polynomial.js";
import { Rational } from "../rational.js";
import { type Normalisation, solveHomological } from "./homological.js";
import type { PhaseSpace } from "./phase-space.js";

/** A bracket of two functions on phase space. */
export type Bracket = (f: Polynomial, g: Polynomial) => Polynomial;

/** {f, g} = Σ f_q g_p - f_p g_q. */
export function poisson(space: PhaseSpace): Bracket {
  return (f, g) =>
    Polynomial.sum(
      space.oscillators.flatMap(({ q, p }) => [
        f.derivative(q).mul(g.derivative(p)),
        f.derivative(p).mul(g.derivative(q).neg()),
      ]),
    );
}

/**
 * Moyal's bracket 2 sin(Λ/2), where Λ is Poisson's as an operator on two factors and ħ = 1. It is the Weyl symbol of
 * the commutator over i. Expanded, it is a sum over how often each variable differentiates f and its partner g.
 */
export function moyal(space: PhaseSpace): Bracket {
  const steps = space.oscillators.flatMap(({ q, p }) => [
    { ofF: q, ofG: p, sign: 1n },
    { ofF: p, ofG: q, sign: -1n },
  ]);
  const terms = (
    f: Polynomial,
    g: Polynomial,
    step: number,
    total: number,
    factor: Rational,
  ): Polynomial[] => {
    if (step === steps.length) {
      return total % 2 === 0 ? [] : [f.mul(g.mul(factor.mul(total % 4 === 1 ? 2n : -2n)))];
    }
    const { ofF, ofG, sign } = steps[step];
    const found: Polynomial[] = [];
    for (let count = 0; !f.isZero() && !g.isZero(); count++) {
      found.push(...terms(f, g, step + 1, total + count, factor));
      f = f.derivative(ofF);
      g = g.derivative(ofG);
      factor = factor.mul(Rational.of(sign, BigInt(2 * count + 2)));
    }
    return found;
  };
  return (f, g) => Polynomial.sum(terms(f, g, 0, 0, Rational.ONE));
}

/** The part of degree s of {f, W}, from the parts of f and W that are there. */
function bracketPart(
  bracket: Bracket,
  f: readonly Polynomial[],
  generator: readonly Polynomial[],
  s: number,
): Polynomial {
  const parts = generator.flatMap((part, j) => {
    const other = f[s + 2 - j];
    return other === undefined || other.isZero() || part.isZero() ? [] : [bracket(other, part)];
  });
  return Polynomial.sum(parts);
}

/** The normal form of a Hamiltonian that is listed by degree. Row k of the triangle holds L^k H/k!. */
export function depritHori(
  space: PhaseSpace,
  hamiltonian: readonly Polynomial[],
  bracket: Bracket,
  afterDegree: () => void,
): Normalisation {
  const normal = hamiltonian.slice(0, 3);
  const generator = normal.map(() => Polynomial.ZERO);
  const row = remembered((k: number): Polynomial[] => (k === 0 ? [...hamiltonian] : []));
  let last = (): Polynomial => Polynomial.ZERO;
  for (let s = 3; s < hamiltonian.length; s++) {
    const column = [hamiltonian[s]];
    for (let k = 1; k <= s - 2; k++) {
      row(k)[s] = bracketPart(bracket, row(k - 1), generator, s).div(k);
      column.push(row(k)[s]);
    }
    const rest = Polynomial.sum(column);
    const solved = solveHomological(space, rest);
    // The one term that needed the new part of W is {H_2, W_s} = Γ_s - rest.
    row(1)[s] = row(1)[s].add(solved.normal.sub(rest));
    normal.push(solved.normal);
    if (s < hamiltonian.length - 1) generator.push(solved.generator());
    else last = solved.generator;
    afterDegree();
  }
  return { normal, generator: () => [...generator, last()] };
}

/** exp(L) f through a degree, for f and W listed by degree. */
export function lieSeries(
  bracket: Bracket,
  f: readonly Polynomial[],
  generator: readonly Polynomial[],
): Polynomial {
  const rows = [f];
  for (let k = 1; k < f.length; k++) {
    rows.push(f.map((_, s) => bracketPart(bracket, rows[k - 1], generator, s).div(k)));
  }
  return Polynomial.sum(rows.flat());
}

/** Normalisation by one generating function q·η + W(q, η): H(q, η + ∂W/∂q) = Γ(q + ∂W/∂η, η). */
import { remembered } from "../../core/lazy.js";
import { Polynomial } from "../polynomial.js";
import { type Normalisation, solveHomological } from "./homological.js";
import type { PhaseSpace } from "./phase-space.js";

/** The part of one degree of a polynomial that is worked out degree by degree. */
type Parts = (degree: number) => Polynomial;

/** A term δ^μ/μ! · ∂^μ F of Taylor's series, and the terms that follow from it by one more derivative. */
interface TaylorTerm {
  readonly power: Parts;
  readonly derivative: Parts;
  next(variable: number): TaylorTerm;
}

/**
 * The parts of F(x + δ) - F(x), where each δ starts at degree 2. The part of degree s takes F below degree s and δ
 * below degree s - 1, and so leaves out the one term with the part of W that is still unknown.
 */
function taylorRest(names: readonly string[], f: readonly Polynomial[], shifts: readonly Parts[]): Parts {
  const termOf = (counts: readonly number[], total: number, power: Parts, derivative: Parts): TaylorTerm => ({
    power,
    derivative,
    next: remembered((i: number) => {
      const raised = remembered((degree: number) => {
        const products: Polynomial[] = [];
        for (let low = 2 * total; low <= degree - 2; low++) {
          if (!power(low).isZero()) products.push(power(low).mul(shifts[i](degree - low)));
        }
        return Polynomial.sum(products).div(counts[i] + 1);
      });
      const lowered = remembered((degree: number) => derivative(degree + 1).derivative(names[i]));
      return termOf(counts.with(i, counts[i] + 1), total + 1, raised, lowered);
    }),
  });
  const one: Parts = (degree) => (degree === 0 ? Polynomial.ONE : Polynomial.ZERO);
  const root = termOf(
    names.map(() => 0),
    0,
    one,
    (degree) => f[degree],
  );

  return (s) => {
    const products: Polynomial[] = [];
    const visit = (parent: TaylorTerm, first: number, total: number): void => {
      for (let i = first; i < names.length && 2 * total <= s; i++) {
        const term = parent.next(i);
        for (let degree = total === 1 ? 2 : 0; degree <= s - 2 * total; degree++) {
          if (!term.derivative(degree).isZero()) {
            products.push(term.derivative(degree).mul(term.power(s - degree)));
          }
        }
        visit(term, i, total + 1);
      }
    };
    visit(root, 0, 1);
    return Polynomial.sum(products);
  };
}

/** The normal form of a Hamiltonian that is listed by degree. */
export function birkhoffGustavson(
  space: PhaseSpace,
  hamiltonian: readonly Polynomial[],
  afterDegree: () => void,
): Normalisation {
  const normal = hamiltonian.slice(0, 3);
  const generator = normal.map(() => Polynomial.ZERO);
  const coordinates = space.oscillators.map(({ q }) => q);
  const momenta = space.oscillators.map(({ p }) => p);
  const gradient = (name: string): Parts => remembered((degree) => generator[degree + 1].derivative(name));
  const ofOld = taylorRest(momenta, hamiltonian, coordinates.map(gradient));
  const ofNew = taylorRest(coordinates, normal, momenta.map(gradient));
  let last = (): Polynomial => Polynomial.ZERO;
  for (let s = 3; s < hamiltonian.length; s++) {
    // Here Γ_s = rest - {H_2, W_s}.
    const solved = solveHomological(space, hamiltonian[s].add(ofOld(s)).sub(ofNew(s)));
    normal.push(solved.normal);
    if (s < hamiltonian.length - 1) generator.push(solved.generator().neg());
    else last = solved.generator;
    afterDegree();
  }
  return { normal, generator: () => [...generator, last().neg()] };
}

/**
 * The old variables in terms of the new, or the reverse, through a degree. They follow from ξ = q + ∂W/∂η and
 * p = η + ∂W/∂q by iteration, each step of which makes one more degree right.
 */
export function explicitTransformation(
  space: PhaseSpace,
  generator: Polynomial,
  degree: number,
  wanted: "old" | "new",
): Record<string, Polynomial> {
  const sign = wanted === "old" ? 1n : -1n;
  const shifts = space.oscillators.flatMap(({ q, p }) => [
    { name: q, isImplicit: wanted === "old", shift: generator.derivative(p).mul(-sign) },
    { name: p, isImplicit: wanted === "new", shift: generator.derivative(q).mul(sign) },
  ]);
  const step = (
    chosen: typeof shifts,
    known: Record<string, Polynomial>,
    maxDegree: number,
  ): Record<string, Polynomial> => {
    const truncation = { maxDegree, variables: space.variables };
    const moved = chosen.map(({ name, shift }) => [
      name,
      shift.truncate(truncation).substitute(known, truncation).add(Polynomial.variable(name)),
    ]);
    return Object.fromEntries(moved);
  };
  const implicit = shifts.filter(({ isImplicit }) => isImplicit);
  let known: Record<string, Polynomial> = {};
  for (let reached = 2; reached < degree; reached++) known = step(implicit, known, reached);
  return step(shifts, known, degree);
}

/** Bases of perturbation theory, given by formulas in the number n = 0, 1, … of a state. */
import { Polynomial, type PolynomialLike } from "./polynomial.js";
import { RationalFunction, type RationalFunctionLike } from "./rational-function.js";

/** O|n⟩ = up √link(n) |n+1⟩ + diagonal |n⟩ + down √link(n-1) |n-1⟩. Each is a formula in n, by default 0. */
export interface BasisOperator {
  /** The factor of √link(n) |n+1⟩. */
  readonly up?: RationalFunctionLike;
  /** The factor of |n⟩. */
  readonly diagonal?: RationalFunctionLike;
  /** The factor of √link(n-1) |n-1⟩. */
  readonly down?: RationalFunctionLike;
}

/** Orthonormal eigenstates |n⟩ of an unperturbed Hamiltonian, and how operators act on them. */
export interface LadderBasis {
  /** The unperturbed energy of |n⟩. */
  readonly energy: RationalFunctionLike;
  /** The square of the coupling between |n⟩ and |n+1⟩. */
  readonly link: RationalFunctionLike;
  /** The operators that a perturbation may name. */
  readonly operators: Readonly<Record<string, BasisOperator>>;
}

/**
 * The eigenstates of (p² + ω²x²)/2, with energies ω(n + 1/2). The operators are `x`, and `d` for d/dx.
 *
 * @example
 * perturbation({ basis: oscillatorBasis("omega"), potential: "g*x^4", parameter: "g" });
 */
export function oscillatorBasis(frequency: RationalFunctionLike = 1): LadderBasis {
  const omega = RationalFunction.from(frequency);
  return {
    energy: omega.mul("n + 1/2"),
    link: RationalFunction.from("(n + 1)/2").div(omega),
    operators: { x: { up: 1, down: 1 }, d: { up: omega.neg(), down: omega } },
  };
}

/**
 * The Laguerre polynomials L_n^α(x), normalised with the weight x^α exp(-x) and positive at x = 0. They are the
 * eigenfunctions of -x d²/dx² - (α + 1 - x) d/dx, with energies n. The operators are `x`, and `xd` for x d/dx.
 */
export function laguerreBasis(alpha: PolynomialLike = 0): LadderBasis {
  const raised = Polynomial.from("n + 1").add(alpha);
  return {
    energy: "n",
    link: raised.mul("n + 1"),
    operators: { x: { up: -1, diagonal: raised.add("n"), down: -1 }, xd: { diagonal: "n", down: -1 } },
  };
}

/**
 * The normalised associated Legendre functions of order m ≥ 0 and degree l = m + n, positive next to x = 1, with
 * energies l(l + 1). The operator is `x`, the cosine of the polar angle.
 */
export function legendreBasis(m: PolynomialLike = 0): LadderBasis {
  const values = { l: Polynomial.from(m).add("n"), m };
  return {
    energy: Polynomial.from("l*(l + 1)").substitute(values),
    link: RationalFunction.from("((l + 1)^2 - m^2)/((2*l + 1)*(2*l + 3))").substitute(values),
    operators: { x: { up: 1, down: 1 } },
  };
}

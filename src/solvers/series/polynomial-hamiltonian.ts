import { KantorError } from "../../core/errors.js";
import { checkChoice, checkInteger, checkOptions } from "../../core/options.js";
import { type Equation, Problem } from "../../display/problem.js";
import type { CollectedPolynomial } from "../../symbolic/collected.js";
import { checkFormula } from "../../symbolic/ladder-problem.js";
import {
  type CanonicalPair,
  canonicalPairs,
  type Oscillator,
  oscillatorsOf,
  PhaseSpace,
} from "../../symbolic/normal-form/phase-space.js";
import { weylTerms } from "../../symbolic/normal-form/weyl.js";
import { Polynomial, type PolynomialLike } from "../../symbolic/polynomial.js";
import { HIGHEST_ORDER } from "../../symbolic/series.js";
import { NormalForm, type NormalFormOptions } from "./normal-form.js";
import { WeylOperator } from "./weyl-operator.js";

/** The options of `polynomialHamiltonian`. */
export interface PolynomialHamiltonianOptions {
  /** H, whose quadratic part is a sum of oscillators α p² + β q². Names other than the `variables` are symbols. */
  readonly hamiltonian: PolynomialLike;
  /** Each coordinate with its momentum. By default they are found by name: q and p, q1 and p1, or x and px. */
  readonly variables?: readonly CanonicalPair[];
}

/** A polynomial on phase space and its canonical pairs. */
function checkSymbol(
  name: string,
  formula: unknown,
  variables: unknown,
): { symbol: Polynomial; pairs: CanonicalPair[] } {
  const symbol = checkFormula(name, formula).toPolynomial();
  const pairs = canonicalPairs(symbol.variables, variables);
  const inverted = pairs.flat().find((variable) => symbol.lowestPower(variable) < 0);
  if (inverted !== undefined) {
    throw new KantorError(`${name} must be a polynomial, but has a negative power of ${inverted}`);
  }
  return { symbol, pairs };
}

/** A Hamiltonian near an equilibrium. Make one with `polynomialHamiltonian`. */
export class PolynomialHamiltonian extends Problem {
  /** H, by monomials in the phase variables. */
  readonly hamiltonian: CollectedPolynomial;
  /** The frequency of each degree of freedom. */
  readonly frequencies: readonly Polynomial[];
  readonly #symbol: Polynomial;
  readonly #oscillators: readonly Oscillator[];

  constructor(options: PolynomialHamiltonianOptions) {
    super();
    checkOptions("polynomialHamiltonian", options, ["hamiltonian", "variables"]);
    const { symbol, pairs } = checkSymbol("hamiltonian", options.hamiltonian, options.variables);
    this.#symbol = symbol;
    this.#oscillators = oscillatorsOf(symbol, pairs);
    this.frequencies = Object.freeze(this.#oscillators.map(({ frequency }) => frequency));
    this.hamiltonian = new PhaseSpace(this.#oscillators).collected(symbol);
  }

  /** The normal form through a degree in the phase variables. */
  normalForm(options: NormalFormOptions): NormalForm {
    checkOptions("normalForm", options, ["degree", "method", "quantum"]);
    const degree = checkInteger("degree", options.degree, 2, HIGHEST_ORDER);
    const method = checkChoice("method", options.method ?? "deprit-hori", [
      "deprit-hori",
      "birkhoff-gustavson",
    ] as const);
    const { quantum = false } = options;
    if (typeof quantum !== "boolean") {
      throw new KantorError(`quantum must be true or false, but is ${quantum}`);
    }
    if (quantum && method !== "deprit-hori") {
      throw new KantorError('a quantum normal form needs method: "deprit-hori"; leave out method or quantum');
    }
    return new NormalForm(new PhaseSpace(this.#oscillators), this.#symbol, { degree, method, quantum });
  }

  equation(): Equation {
    return { latex: `H = ${this.hamiltonian.toLatex()}`, text: `H = ${this.hamiltonian}` };
  }

  description(): string[] {
    return this.#oscillators.map(
      ({ q, p, frequency }) => `Oscillator (${q}, ${p}) of frequency ${frequency}`,
    );
  }
}

/**
 * A polynomial Hamiltonian in any number of degrees of freedom, with {f, g} = Σ f_q g_p - f_p g_q. Frequencies may be
 * rationals, square roots or symbols; a resonance is a relation between them that holds exactly.
 *
 * @example
 * const quartic = polynomialHamiltonian({ hamiltonian: "(p^2 + q^2)/2 + a*q^4" });
 * quartic.normalForm({ degree: 6 }).inActions; // I + 3/2*a*I^2 - 17/4*a^2*I^3
 */
export function polynomialHamiltonian(options: PolynomialHamiltonianOptions): PolynomialHamiltonian {
  return new PolynomialHamiltonian(options);
}

/**
 * The operator that Weyl's rule gives to a polynomial in q and p, acting on the eigenstates |k⟩ of (p² + q²)/2,
 * with ħ = 1 and q = (a + a⁺)/√2.
 *
 * @example
 * weylQuantise("((p^2 + q^2)/2)^2").diagonal; // 1/2*(1 + 2*k + 2*k^2)
 */
export function weylQuantise(
  formula: PolynomialLike,
  options: Pick<PolynomialHamiltonianOptions, "variables"> = {},
): WeylOperator {
  checkOptions("weylQuantise", options, ["variables"]);
  const { symbol, pairs } = checkSymbol("the formula", formula, options.variables);
  const space = new PhaseSpace(
    pairs.map(([q, p]) => ({ q, p, frequency: Polynomial.ONE, scale: Polynomial.ONE })),
  );
  return new WeylOperator(space, weylTerms(space, symbol));
}

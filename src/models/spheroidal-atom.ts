/**
 * S states of two electrons in the coordinates of Gusev et al., "Parametric bases for elliptic boundary value problem":
 * R² = r₁² + r₂², ξ = (r₁ + r₂)/r₁₂ and η = (r₁ - r₂)/r₁₂. With ξ = (1 + λ)/(1 - λ) the angles fill the unit square (λ, η).
 */
import { checkFinite, checkOptions } from "../core/options.js";
import { type Equation, Problem } from "../display/problem.js";
import { lagrange } from "../fem/line/element.js";
import { rectangles } from "../fem/plane/mesh/triangles.js";
import { parametric, type ParametricBasis } from "../solvers/adiabatic/parametric.js";
import type { ReducedProblem } from "../solvers/adiabatic/reduction/reduced-problem.js";
import { elliptic, type EllipticProblem } from "../solvers/plane/elliptic.js";
import type { EllipticOptions } from "../solvers/plane/options.js";
import type { PlaneFunction } from "../solvers/plane/plane-function.js";
import {
  ATOM_EQUATION,
  type AtomOptions,
  type HyperradialOptions,
  radialEquations,
  readAtom,
} from "./hyperradial.js";

/** An atom or ion with two electrons. `mesh` covers the unit square; by default it is four rectangles of degree 16. */
export type SpheroidalAtomOptions = AtomOptions & Pick<EllipticOptions, "mesh" | "element">;

const DEFAULT_DEGREE = 16;

/** At large R the states gather at (0, 1) like exp(-Z R (λ + (1 - η)/2)). The cell there spans this much of the exponent. */
const CORNER_CELL = 18;

/** (ξ² - η²)/(ξ² + η²)², with the Jacobian and the factor 1/(ξ + 1)² of the functions. */
function weight(lambda: number, eta: number): number {
  const [sum, difference] = [1 + lambda, (1 - lambda) * eta];
  return ((1 - lambda) ** 2 * (sum ** 2 - difference ** 2)) / (sum ** 2 + difference ** 2) ** 2;
}

function stiffness(lambda: number, eta: number): number[][] {
  return [
    [lambda * (1 - lambda) ** 2, 0],
    [0, 1 - eta * eta],
  ];
}

/** Two electrons and a nucleus. Make one with `spheroidalAtom`. */
export class SpheroidalAtom extends Problem {
  /** Z, that of the nucleus. */
  readonly charge: number;
  /** The total spin, which sets the symmetry under exchange. */
  readonly spin: "singlet" | "triplet";
  /** Where the atom is cut off, in bohr. */
  readonly radius: number;
  /** The surface problem as a function of R. Its functions take (λ, η). */
  readonly basis: ParametricBasis<PlaneFunction>;
  readonly #discretisation: Pick<EllipticOptions, "domain" | "mesh" | "element">;

  constructor(options: SpheroidalAtomOptions) {
    super();
    checkOptions("spheroidalAtom", options, ["charge", "spin", "radius", "mesh", "element"]);
    ({ charge: this.charge, spin: this.spin, radius: this.radius } = readAtom(options));
    const corner = Math.min(CORNER_CELL / (this.charge * this.radius), 0.3);
    this.#discretisation = {
      domain: rectangles([0, 1], [0, 1]),
      mesh: options.mesh ?? rectangles([0, corner, 1], [0, 1 - 1.5 * corner, 1]),
      element: options.element ?? lagrange(options.mesh ? 5 : DEFAULT_DEGREE),
    };
    // Making one problem checks the mesh now.
    this.surface(1);
    const derivatives = { potential: this.#coulomb, stiffness: 0 };
    this.basis = parametric((R) => this.surface(R), { derivatives: () => derivatives });
  }

  /** The potential curve of a surface energy ε, in hartree: (ε - 3)/2R². Far out it tends to a level -Z²/2n² of the ion. */
  readonly curve = (energy: number, R: number): number => (energy - 3) / (2 * R * R);

  /** ∂U/∂R: 2R times the Coulomb energy of the three particles. */
  readonly #coulomb = (lambda: number, eta: number): number => {
    const [sum, difference] = [1 + lambda, (1 - lambda) * eta];
    const attraction = (4 * this.charge * sum) / (sum ** 2 - difference ** 2);
    return Math.sqrt(2 * (sum ** 2 + difference ** 2)) * (1 / (1 - lambda) - attraction);
  };

  /** The problem in (λ, η) at one hyperradius. Exchange takes η to -η, so η ≥ 0 serves. All other sides are natural. */
  surface(R: number): EllipticProblem {
    checkFinite("R", R);
    return elliptic({
      ...this.#discretisation,
      weight,
      stiffness,
      potential: (lambda, eta) => (1 - lambda) / weight(lambda, eta) + R * this.#coulomb(lambda, eta),
      boundary: (_lambda, eta) => (eta === 0 && this.spin === "triplet" ? "dirichlet" : "neumann"),
    });
  }

  /**
   * The coupled equations in R, whose energies are in hartree and whose states have 2 ∫ R⁵ χᵀχ dR = 1. The tolerance is
   * by default 1e-8.
   *
   * @example
   * spheroidalAtom().radial({ channels: 3 }).boundStates().energies; // -2.903612
   */
  radial(options: HyperradialOptions): ReducedProblem<number[], PlaneFunction> {
    return radialEquations(this.basis, this.curve, this.radius, options);
  }

  equation(): Equation {
    return ATOM_EQUATION;
  }

  description(): string[] {
    return [
      `Z = ${this.charge}, ${this.spin} S states, for R ≤ ${this.radius}`,
      `λ and η: ${this.surface(1).description().at(-1)}`,
    ];
  }
}

/**
 * Helium and its relatives with zero angular momentum, with a surface problem in two spheroidal coordinates. The
 * electrons meet along a side of its domain, so its states are analytic and converge faster than any power of the degree.
 *
 * @example
 * const helium = spheroidalAtom({ charge: 2 });
 * helium.basis.at(7.65, { count: 5 }).H.get(4, 4); // 0.0833527844
 */
export function spheroidalAtom(options: SpheroidalAtomOptions = {}): SpheroidalAtom {
  return new SpheroidalAtom(options);
}

/** S states of two electrons around a fixed nucleus, in hyperspherical coordinates and atomic units. */
import type { Matrix } from "ml-matrix";
import { KantorError } from "../core/errors.js";
import { checkMemory } from "../core/memory.js";
import { checkFinite, checkInteger, checkOptions } from "../core/options.js";
import { type Equation, Problem } from "../display/problem.js";
import { lagrange, type LineElement } from "../fem/line/element.js";
import { RealMatrix } from "../linalg/dense/real-matrix.js";
import { rowProducts } from "../linalg/dense/rows.js";
import { legendreStep } from "../numerics/legendre.js";
import { gaussLegendre } from "../numerics/quadrature.js";
import { parametric, type ParametricBasis } from "../solvers/adiabatic/parametric.js";
import type { ReducedProblem } from "../solvers/adiabatic/reduction/reduced-problem.js";
import { schrodinger, type SchrodingerProblem } from "../solvers/line/schrodinger.js";
import type { WaveFunction } from "../solvers/line/wave-function.js";
import {
  ATOM_EQUATION,
  type AtomOptions,
  type HyperradialOptions,
  radialEquations,
  readAtom,
} from "./hyperradial.js";

/** An atom or ion with two electrons, and the discretisation of its angles. */
export interface TwoElectronOptions extends AtomOptions {
  /** How many Legendre polynomials in cos θ; by default 12. The error of a singlet falls like the cube of this. */
  readonly polynomials?: number;
  /** A mesh in α from 0 to π/2. By default one that is graded for the radius, with elements of degree 8. */
  readonly mesh?: readonly number[];
  /** The element of a given mesh; by default `lagrange(4)`. */
  readonly element?: LineElement;
}

type AngularWave = WaveFunction<number[]>;

const DEFAULT_POLYNOMIALS = 12;
const DEFAULT_DEGREE = 8;

/** The lowest channel falls like exp(-Z R α/2). The first element spans this much of Z R α, and the next ones triple. */
const FIRST_ELEMENT = 7;
const LONGEST_ELEMENT = 0.45;

/** Matrices of the repulsion are kept for the Gauss points of a mesh, up to this many numbers. */
const MOST_KEPT = 8e6;

function gradedMesh(reach: number): number[] {
  const mesh = [0];
  for (let alpha = FIRST_ELEMENT / reach; alpha < LONGEST_ELEMENT; alpha *= 3) mesh.push(alpha);
  const start = mesh[mesh.length - 1];
  const count = Math.ceil((Math.PI / 2 - start) / LONGEST_ELEMENT);
  for (let k = count - 1; k >= 0; k--) mesh.push(Math.PI / 2 - (k * (Math.PI / 2 - start)) / count);
  return mesh;
}

/**
 * ⟨P_i| (1 - sin α cos θ)^(-1/2) |P_j⟩ for normalised Legendre polynomials. The substitution
 *
 *     cos θ = ζ + tan(α/2) (1 - ζ²)/2
 *
 * turns it into ∫ P_i P_j dζ / cos(α/2), a polynomial that 2 · count - 1 Gauss points integrate exactly.
 */
function repulsionMatrix(count: number, alpha: number): RealMatrix {
  const { points, weights } = gaussLegendre(2 * count - 1);
  const weighted = new RealMatrix(count, points.length);
  const { data, columns } = weighted;
  const cosines = points.map((point) => 2 * point - 1 + 2 * Math.tan(alpha / 2) * point * (1 - point));
  for (let k = 0; k < columns; k++) data[k] = Math.sqrt(weights[k] / Math.cos(alpha / 2));
  // The recurrence of √(2l + 1) P_l, for all points at once.
  for (let l = 1; l < count; l++) {
    const [rise, fall] = [1 / legendreStep(l), legendreStep(l - 1) / legendreStep(l)];
    const [last, beforeLast] = [(l - 1) * columns, Math.max(0, l - 2) * columns];
    for (let k = 0; k < columns; k++) {
      data[l * columns + k] = rise * cosines[k] * data[last + k] - fall * data[beforeLast + k];
    }
  }
  return rowProducts(weighted, weighted);
}

/** Two electrons and a nucleus. Make one with `twoElectronAtom`. */
export class TwoElectronAtom extends Problem {
  /** Z, that of the nucleus. */
  readonly charge: number;
  /** The total spin, which sets the symmetry under exchange. */
  readonly spin: "singlet" | "triplet";
  /** The number of Legendre polynomials in cos θ. */
  readonly polynomials: number;
  /** Where the atom is cut off, in bohr. */
  readonly radius: number;
  /** The angular problem as a function of R. Its functions of α have a component for each Legendre polynomial. */
  readonly basis: ParametricBasis<AngularWave>;
  readonly #discretisation: Pick<TwoElectronOptions, "mesh" | "element">;
  readonly #slopes = new Map<number, RealMatrix>();

  constructor(options: TwoElectronOptions) {
    super();
    checkOptions("twoElectronAtom", options, ["charge", "spin", "polynomials", "radius", "mesh", "element"]);
    ({ charge: this.charge, spin: this.spin, radius: this.radius } = readAtom(options));
    this.polynomials = checkInteger("polynomials", options.polynomials ?? DEFAULT_POLYNOMIALS);
    checkMemory(
      `${this.polynomials} Legendre polynomials`,
      200 * this.polynomials ** 2,
      "use fewer polynomials",
    );
    this.#discretisation = {
      mesh: options.mesh ?? gradedMesh(this.charge * this.radius),
      element: options.element ?? (options.mesh ? undefined : lagrange(DEFAULT_DEGREE)),
    };
    // Making one problem checks the mesh now.
    this.#discretisation = { ...this.#discretisation, mesh: this.angular(1).options.mesh as number[] };
    const potential = (alpha: number): RealMatrix => this.#slopeAt(alpha);
    this.basis = parametric((R) => this.angular(R), { derivatives: () => ({ potential }) });
  }

  /** The potential curve of an angular energy ε, in hartree: 2(ε + 1)/R². Far out it tends to a level -Z²/2n² of the ion. */
  readonly curve = (energy: number, R: number): number => (2 * (energy + 1)) / R ** 2;

  /** The matrix of the repulsion (1 - sin α cos θ)^(-1/2) between normalised Legendre polynomials, for 0 ≤ α ≤ π/2. */
  repulsion(alpha: number): Matrix {
    if (checkFinite("alpha", alpha) < 0 || alpha > Math.PI / 2) {
      throw new KantorError(
        `alpha must lie from 0 to π/2, but is ${alpha}; the matrix is the same at π - alpha`,
      );
    }
    return repulsionMatrix(this.polynomials, alpha).toMatrix();
  }

  /** The coupled equations in α at one hyperradius. Exchange takes α to π - α, so half the range serves. */
  angular(R: number): SchrodingerProblem<number[]> {
    checkFinite("R", R);
    const measure = (alpha: number): number => Math.sin(alpha) ** 2;
    const potential = (alpha: number): RealMatrix => {
      const matrix = this.#slopeAt(alpha).scale(R);
      const barrier = 1 / measure(alpha);
      for (let l = 1; l < this.polynomials; l++) matrix.set(l, l, matrix.get(l, l) + l * (l + 1) * barrier);
      return matrix;
    };
    return schrodinger({
      potential,
      stiffness: measure,
      weight: measure,
      domain: [0, Math.PI / 2],
      left: "neumann",
      right: this.spin === "singlet" ? "neumann" : "dirichlet",
      ...this.#discretisation,
    });
  }

  /**
   * The coupled equations in R, whose energies are in hartree. The tolerance is by default 1e-8.
   *
   * @example
   * twoElectronAtom().radial({ channels: 6 }).boundStates({ count: 2 }).energies; // -2.903644, -2.145699
   */
  radial(options: HyperradialOptions): ReducedProblem<number[], AngularWave> {
    return radialEquations(this.basis, (energy, R) => (2 * energy) / R ** 2, this.radius, options);
  }

  equation(): Equation {
    return ATOM_EQUATION;
  }

  description(): string[] {
    return [
      `Z = ${this.charge}, ${this.spin} S states, for R ≤ ${this.radius}`,
      `θ: ${this.polynomials} Legendre polynomials`,
      `α: ${this.angular(1).description().at(-1)}`,
    ];
  }

  /** ∂W/∂R = W_rep/2 - (Z/2) (1/sin(α/2) + 1/cos(α/2)). */
  #slopeAt(alpha: number): RealMatrix {
    const known = this.#slopes.get(alpha);
    if (known) return known;
    const attraction = (this.charge / 2) * (1 / Math.sin(alpha / 2) + 1 / Math.cos(alpha / 2));
    const slope = repulsionMatrix(this.polynomials, alpha).scale(0.5);
    for (let l = 0; l < this.polynomials; l++) slope.set(l, l, slope.get(l, l) - attraction);
    if (this.#slopes.size * slope.data.length < MOST_KEPT) this.#slopes.set(alpha, slope);
    return slope;
  }
}

/**
 * Helium and its relatives with zero angular momentum, in the coordinates r₁ = R sin(α/2), r₂ = R cos(α/2) and the angle
 * θ between the electrons. The angles are the fast problem, whose energies are ε(R), and R is the slow coordinate.
 *
 * @example
 * const lithiumIon = twoElectronAtom({ charge: 3 });
 * lithiumIon.radial({ channels: 6 }).boundStates().energies; // -7.2797
 */
export function twoElectronAtom(options: TwoElectronOptions = {}): TwoElectronAtom {
  return new TwoElectronAtom(options);
}

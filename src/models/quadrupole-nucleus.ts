/** Quadrupole vibrations of a nucleus: a particle in the plane of the shapes x = a₂₂ and y = a₂₀, with the symmetry C3v. */
import { KantorError, quote } from "../core/errors.js";
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkNumbers,
  checkOptions,
  checkPositive,
} from "../core/options.js";
import { type Equation, Problem } from "../display/problem.js";
import { lagrange } from "../fem/line/element.js";
import { RealMatrix } from "../linalg/dense/real-matrix.js";
import { linspace } from "../numerics/range.js";
import { kantorovich } from "../solvers/adiabatic/kantorovich.js";
import { parametric } from "../solvers/adiabatic/parametric.js";
import type { ReducedProblem } from "../solvers/adiabatic/reduction/reduced-problem.js";
import type { SchrodingerOptions } from "../solvers/line/options.js";
import { schrodinger, type SchrodingerProblem } from "../solvers/line/schrodinger.js";
import { elliptic, type EllipticProblem } from "../solvers/plane/elliptic.js";
import type { EllipticOptions } from "../solvers/plane/options.js";

/** The defaults are those of Chuluunbaatar et al., "Solution of Quantum Mechanical Problems Using Finite Element Method and Parametric Basis Functions". */
export interface QuadrupoleOptions {
  /** m, in ħ²/MeV; by default 124. */
  readonly mass?: number;
  /** [c₀, c₁, c₂, c₃] of V = c₀ + c₁ r² + c₂ (x²y - y³/3) + c₃ r⁴, in MeV; by default [65/16, -120, 240, 1200]. */
  readonly coefficients?: readonly number[];
}

/** An irreducible representation of C3v. A1 is even in x and A2 odd; each level of E is double. */
export type QuadrupoleSymmetry = "A1" | "A2" | "E";

/** How many coupled equations, and their range and discretisation as for `schrodinger`. */
export type QuadrupoleChannels = Pick<
  SchrodingerOptions,
  "domain" | "tolerance" | "mesh" | "element" | "quadrature"
> & {
  readonly channels: number;
};

const CHANNEL_OPTIONS = ["channels", "domain", "tolerance", "mesh", "element", "quadrature"];
const SYMMETRIES = ["A1", "A2", "E"] as const;
const MOST_CHANNELS = 200;

/** A Robin coefficient this large holds one component at zero to rounding, and leaves the other free. */
const PINNED = 1e18;

/** The angular mesh has an element of this degree for so many channels, and a few more for the wells. */
const ANGULAR_DEGREE = 12;
const CHANNELS_PER_ELEMENT = 6;
const SPARE_ELEMENTS = 2;

/** A nucleus with quadrupole vibrations. Make one with `quadrupoleNucleus`. All its energies are in MeV. */
export class QuadrupoleNucleus extends Problem {
  /** The m of the kinetic energy -Δ/2m. */
  readonly mass: number;
  /** c₀ to c₃ of the potential. */
  readonly coefficients: readonly number[];

  constructor(options: QuadrupoleOptions) {
    super();
    checkOptions("quadrupoleNucleus", options, ["mass", "coefficients"]);
    this.mass = checkPositive("mass", options.mass ?? 124);
    this.coefficients = checkNumbers("coefficients", options.coefficients ?? [65 / 16, -120, 240, 1200]);
    if (this.coefficients.length !== 4) {
      throw new KantorError(
        `coefficients must be four numbers [c0, c1, c2, c3], but is ${quote(options.coefficients)}`,
      );
    }
  }

  /** V(x, y). */
  readonly potential = (x: number, y: number): number =>
    this.#isotropic(x * x + y * y) + this.coefficients[2] * (x * x * y - y ** 3 / 3);

  /** The problem in the plane, on a `domain` or a `mesh`. */
  plane(options: Omit<EllipticOptions, "potential" | "stiffness" | "weight">): EllipticProblem {
    checkOptions("plane", options, ["domain", "boundary", "tolerance", "mesh", "element", "quadrature"]);
    return elliptic({ ...options, potential: this.potential, stiffness: 1 / (2 * this.mass) });
  }

  /**
   * The Kantorovich equations in r for one symmetry, with the angle ψ from the y axis as the fast coordinate. The range
   * starts at r = 0. The symmetries must be solved apart, since their angular levels merge when the three wells are deep.
   *
   * @example
   * quadrupoleNucleus().polar({ symmetry: "A1", channels: 6, domain: [0, 0.6] }).boundStates().energies; // 1.5393
   */
  polar(options: QuadrupoleChannels & { readonly symmetry: QuadrupoleSymmetry }): ReducedProblem {
    checkOptions("polar", options, [...CHANNEL_OPTIONS, "symmetry"]);
    const { symmetry, ...radial } = options;
    checkChoice("symmetry", symmetry, SYMMETRIES);
    const channels = checkInteger("channels", options.channels, 1, MOST_CHANNELS);
    const mesh = linspace(0, Math.PI / 3, Math.ceil(channels / CHANNELS_PER_ELEMENT) + SPARE_ELEMENTS + 1);
    const inertia = 2 * this.mass;
    return kantorovich({
      basis: parametric((r) => this.#angular(r, symmetry, mesh)),
      curve: (energy, r) => energy / (inertia * r * r) + this.#isotropic(r * r),
      stiffness: (r) => r / inertia,
      weight: (r) => r,
      ...(options.mesh && { left: "neumann" }),
      ...radial,
    });
  }

  /**
   * The coupled equations in y for one parity in x, in a basis known in closed form: the oscillator functions of x/`length`.
   *
   * @example
   * quadrupoleNucleus().oscillator({ parity: "even", channels: 20, length: 0.06, domain: [-0.6, 0.6] }).boundStates();
   */
  oscillator(
    options: QuadrupoleChannels & { readonly parity: "even" | "odd"; readonly length: number },
  ): SchrodingerProblem<number[]> {
    checkOptions("oscillator", options, [...CHANNEL_OPTIONS, "parity", "length"]);
    const { parity, length, channels, ...rest } = options;
    const first = checkChoice("parity", parity, ["even", "odd"]) === "even" ? 0 : 1;
    checkPositive("length", length);
    checkInteger("channels", channels, 1, MOST_CHANNELS);
    // ⟨n|x²|n⟩ = b² (n + 1/2) and ⟨n|x²|n + 2⟩ = b² √((n + 1)(n + 2))/2. One more function makes the square exact.
    const wider = RealMatrix.fromFunction(channels + 1, channels + 1, (i, j) => {
      const n = first + 2 * Math.min(i, j);
      return length ** 2 * ([n + 0.5, Math.sqrt((n + 1) * (n + 2)) / 2][Math.abs(i - j)] ?? 0);
    });
    const [square, fourth] = [wider, wider.mul(wider)].map((matrix) =>
      matrix.block(0, 0, channels, channels),
    );
    const [, quadratic, cubic, quartic] = this.coefficients;
    const potential = (y: number): RealMatrix =>
      RealMatrix.fromFunction(channels, channels, (i, j) => {
        // -∂x² has the entries of x²/b⁴, with the other sign off the diagonal.
        const kinetic = (i === j ? 1 : -1) / (2 * this.mass * length ** 4);
        const factor = kinetic + quadratic + cubic * y + 2 * quartic * y * y;
        return factor * square.get(i, j) + quartic * fourth.get(i, j) + (i === j ? this.potential(0, y) : 0);
      });
    return schrodinger({ ...rest, potential, stiffness: 1 / (2 * this.mass) });
  }

  equation(): Equation {
    return {
      latex: String.raw`\Big(-\frac{\Delta}{2m} + c_0 + c_1 r^2 + c_2\big(x^2 y - \tfrac13 y^3\big) + c_3 r^4\Big)\Phi = E\,\Phi`,
      text: "(-Δ/2m + c₀ + c₁ r² + c₂ (x²y - y³/3) + c₃ r⁴) Φ = E Φ",
    };
  }

  description(): string[] {
    return [`m = ${this.mass}`, `c = ${this.coefficients.join(", ")}`];
  }

  #isotropic(square: number): number {
    const [constant, quadratic, , quartic] = this.coefficients;
    return constant + quadratic * square + quartic * square * square;
  }

  /**
   * -∂ψ² - (2m c₂/3) r⁵ cos 3ψ between two mirror lines. A state of E is Re exp(iψ)(a + ib), where a is even about both
   * lines and b is odd. The factor exp(iψ) becomes a constant coupling, and adds 1 to the potential.
   */
  #angular(r: number, symmetry: QuadrupoleSymmetry, mesh: number[]): SchrodingerProblem {
    const depth = (2 * this.mass * this.coefficients[2] * checkFinite("r", r) ** 5) / 3;
    const well = (psi: number): number => -depth * Math.cos(3 * psi);
    const discretisation = { mesh, element: lagrange(ANGULAR_DEGREE), quadrature: ANGULAR_DEGREE + 4 };
    if (symmetry !== "E") {
      const end = symmetry === "A1" ? "neumann" : "dirichlet";
      return schrodinger({ ...discretisation, potential: well, left: end, right: end });
    }
    const diagonal = (first: number, second: number): number[][] => [
      [first, 0],
      [0, second],
    ];
    return schrodinger({
      ...discretisation,
      potential: (psi) => diagonal(1 + well(psi), 1 + well(psi)),
      coupling: [
        [0, 1],
        [-1, 0],
      ],
      left: { robin: diagonal(0, PINNED) },
      right: { robin: diagonal(0, -PINNED) },
    });
  }
}

/**
 * The collective model (-Δ/2m + V) Φ = E Φ with V = c₀ + c₁ r² + c₂ (x²y - y³/3) + c₃ r⁴. By default V has three wells,
 * one for each axis along which the nucleus can stretch.
 *
 * @example
 * const domain = rectangle([-0.6, 0.6], [-0.6, 0.6]);
 * quadrupoleNucleus().plane({ domain }).boundStates({ count: 3, symmetry: "C3v" }).labels; // A1, E, E
 */
export function quadrupoleNucleus(options: QuadrupoleOptions = {}): QuadrupoleNucleus {
  return new QuadrupoleNucleus(options);
}

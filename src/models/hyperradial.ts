/** What the models of two-electron atoms share: the atom, and the coupled equations in its hyperradius R. */
import { checkChoice, checkInteger, checkOptions, checkPositive } from "../core/options.js";
import type { Equation } from "../display/problem.js";
import { kantorovich } from "../solvers/adiabatic/kantorovich.js";
import type { ParametricBasis } from "../solvers/adiabatic/parametric.js";
import type { ReducedProblem, ReductionOptions } from "../solvers/adiabatic/reduction/reduced-problem.js";

/** An atom or ion with two electrons. */
export interface AtomOptions {
  /** The charge Z of the nucleus; by default 2, helium. */
  readonly charge?: number;
  /** By default `"singlet"`. */
  readonly spin?: "singlet" | "triplet";
  /** The hyperradius at which the atom is cut off; by default 60/Z. */
  readonly radius?: number;
}

/** The radial equations: how many, and their ends and discretisation as for `schrodinger`. */
export type HyperradialOptions = Omit<
  ReductionOptions,
  "basis" | "curve" | "stiffness" | "weight" | "domain"
>;

/** The equation of a two-electron atom, in any coordinates. */
export const ATOM_EQUATION: Equation = {
  latex: String.raw`\Big(-\frac{\nabla_1^2}{2} - \frac{\nabla_2^2}{2} - \frac{Z}{r_1} - \frac{Z}{r_2} + \frac{1}{r_{12}}\Big)\Psi = E\,\Psi`,
  text: "(-∇₁²/2 - ∇₂²/2 - Z/r₁ - Z/r₂ + 1/r₁₂) Ψ = E Ψ",
};

const OPTION_NAMES = ["channels", "tolerance", "mesh", "element", "quadrature", "breakpoints", "right"];

/** Z times the default radius. It holds the two lowest states of helium to 1e-9. */
const DEFAULT_REACH = 60;

/** The default angular meshes are good to about the first. The reduced basis behind the equations has the second. */
const DEFAULT_TOLERANCE = 1e-8;
const BASIS_TOLERANCE = 1e-10;

/** The checked options, with their defaults. */
export function readAtom(options: AtomOptions): Required<AtomOptions> {
  const charge = checkPositive("charge", options.charge ?? 2);
  return {
    charge,
    spin: checkChoice("spin", options.spin ?? "singlet", ["singlet", "triplet"]),
    radius: checkPositive("radius", options.radius ?? DEFAULT_REACH / charge),
  };
}

/** The Kantorovich equations up to a radius, in hartree: -(R⁵ χ')'/(2 R⁵) + curve χ + … = E χ. */
export function radialEquations<Wave>(
  basis: ParametricBasis<Wave>,
  curve: (energy: number, R: number) => number,
  radius: number,
  options: HyperradialOptions,
): ReducedProblem<number[], Wave> {
  checkOptions("radial", options, OPTION_NAMES);
  const count = checkInteger("channels", options.channels);
  return kantorovich({
    basis: basis.reduced({ from: 0, to: radius, count, tolerance: BASIS_TOLERANCE }),
    curve,
    stiffness: (R) => R ** 5,
    weight: (R) => 2 * R ** 5,
    domain: [0, radius],
    ...(options.mesh ? { left: "neumann" } : { tolerance: DEFAULT_TOLERANCE }),
    ...options,
  });
}

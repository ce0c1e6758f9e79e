import { KantorError, quote } from "../../core/errors.js";
import { checkFinite, checkFunction, checkInteger, checkNumbers, checkOptions } from "../../core/options.js";
import { type Equation, Problem } from "../../display/problem.js";
import type { RealValue } from "../line/options.js";
import { SchrodingerProblem } from "../line/schrodinger.js";
import type { WaveFunction } from "../line/wave-function.js";
import type { PlaneDerivatives } from "../plane/fast/plane-slope.js";
import { type CurveOptions, Curves } from "./curves.js";
import type { Family } from "./family.js";
import { FAST_PROBLEM, type FastCapable, type FastProblem } from "./fast-problem.js";
import { fastLine } from "./line/fast-line.js";
import type { LineDerivatives } from "./line/line-slope.js";
import { type ReducedBasisOptions, reducedFamily } from "./reduced-basis.js";
import { ParametricStates } from "./states.js";

/** Which states are wanted at one value of the parameter. */
export interface ParametricStateOptions {
  /** The lowest so many; by default 1. */
  readonly count?: number;
  /** In place of `count`, only the states with these ascending numbers. That is cheaper for a few high ones. */
  readonly states?: readonly number[];
}

/** Options of `parametric`. */
export interface ParametricOptions<Derivatives = LineDerivatives> {
  /** The derivatives in r of some of the fast problem's options. Those left out are found numerically. */
  readonly derivatives?: (r: number) => Derivatives;
}

/** The fast form of a user's problem. `name` says where it came from. */
export function fastProblemOf<Wave>(problem: unknown, name: string): FastProblem<Wave> {
  if (problem instanceof SchrodingerProblem) {
    return fastLine(SchrodingerProblem.modelOf(problem)) as FastProblem<Wave>;
  }
  if (typeof problem === "object" && problem !== null && FAST_PROBLEM in problem) {
    return (problem as FastCapable<Wave>)[FAST_PROBLEM]();
  }
  const hint = problem === undefined ? "; a function with braces needs `return`" : "";
  throw new KantorError(
    `${name} must be a problem made by schrodinger or elliptic, but is ${quote(problem, 0)}${hint}`,
  );
}

/** A fast problem as a function of a parameter r. Make one with `parametric`. */
export class ParametricBasis<Wave = unknown> extends Problem {
  readonly #family: Family<Wave>;
  readonly #notes: readonly string[];

  constructor(family: Family<Wave>, notes: readonly string[]) {
    super();
    this.#family = family;
    this.#notes = notes;
    Object.freeze(this);
  }

  /** The family of a user's basis, for the solvers that are built on this one. @internal */
  static familyOf<Wave>(basis: ParametricBasis<Wave>): Family<Wave> {
    if (basis instanceof ParametricBasis) return basis.#family;
    throw new KantorError(
      `basis must be made by parametric((r) => schrodinger({ … })), but is ${quote(basis, 0)}`,
    );
  }

  /**
   * The states at one value of the parameter: energies, their derivatives, Q and H.
   *
   * @example
   * basis.at(1.3, { count: 4 }).Q.get(0, 2);
   */
  at(r: number, options: ParametricStateOptions = {}): ParametricStates<Wave> {
    checkOptions("at", options, ["count", "states"]);
    return new ParametricStates(this.#family, checkFinite("the parameter r", r), readStates(options));
  }

  /**
   * A sweep with continuous signs, refined at avoided crossings. The first point has the signs of `at`.
   *
   * @example
   * basis.curves({ from: 0.5, to: 5, count: 4 });
   */
  curves(options: CurveOptions): Curves {
    return new Curves(this.#family, options);
  }

  /**
   * For a family that is linear in r: the same basis on a range, projected on its states at a few values. Each further r
   * then costs one small dense eigenproblem.
   *
   * @example
   * const quick = basis.reduced({ from: 0, to: 30, count: 10 });
   */
  reduced(options: ReducedBasisOptions): ParametricBasis<Wave> {
    const { family, note } = reducedFamily(this.#family, options);
    return new ParametricBasis(family, [note]);
  }

  equation(): Equation {
    return {
      latex: String.raw`h(r)\,\psi_j = \varepsilon_j(r)\,\psi_j, \qquad Q_{ij} = -\langle\psi_i|\partial_r\psi_j\rangle, \qquad H_{ij} = \langle\partial_r\psi_i|\partial_r\psi_j\rangle`,
      text: "h(r) ψ_j = ε_j(r) ψ_j,  Q_ij = -<ψ_i|∂ψ_j>,  H_ij = <∂ψ_i|∂ψ_j>",
    };
  }

  description(): readonly string[] {
    return this.#notes;
  }
}

function readStates({ count, states }: ParametricStateOptions): number[] {
  if (states === undefined) {
    return Array.from({ length: checkInteger("count", count ?? 1, 1, 10_000) }, (_, i) => i);
  }
  if (count !== undefined) throw new KantorError("give either count or states");
  const listed = checkNumbers("states", states).map((state, i) => checkInteger(`states[${i}]`, state, 0));
  if (listed.length === 0 || listed.some((state, i) => state <= listed[i - 1])) {
    throw new KantorError(`states must be ascending numbers such as [2, 4], but is ${quote(states)}`);
  }
  return listed;
}

/**
 * A problem on a line as a function of a parameter r: the fast problem of the adiabatic method. It gives the energies
 * ε_j(r), their derivatives, and
 *
 *     Q_ij = -⟨ψ_i|∂ψ_j⟩,    H_ij = ⟨∂ψ_i|∂ψ_j⟩
 *
 * to the problem's tolerance, or on its mesh. The potential, stiffness, coupling, Robin ends and strengths of deltas
 * may depend on r.
 *
 * @example
 * const basis = parametric((r) => schrodinger({ potential: (z) => r * r * z * z, domain: [-8, 8] }));
 * basis.at(1.3, { count: 4 }).derivatives; // 1, 3, 5, 7
 */
export function parametric<Value extends RealValue>(
  family: (r: number) => SchrodingerProblem<Value>,
  options?: ParametricOptions,
): ParametricBasis<WaveFunction<Value>>;
/**
 * A problem in the plane as a function of a parameter r. The potential, the stiffness and Robin coefficients may depend on r.
 *
 * @example
 * const domain = rectangle([0, 1], [0, 1.3]);
 * parametric((r) => elliptic({ domain, potential: (x, y) => r * x * y })).at(2, { count: 3 }).Q;
 */
export function parametric<Wave>(
  family: (r: number) => FastCapable<Wave>,
  options?: ParametricOptions<PlaneDerivatives>,
): ParametricBasis<Wave>;
export function parametric(
  family: (r: number) => unknown,
  options: ParametricOptions<object> = {},
): ParametricBasis {
  checkFunction("the argument of parametric", family, "(r) => schrodinger({ … })");
  checkOptions("parametric", options, ["derivatives"]);
  const { derivatives } = options;
  if (derivatives !== undefined) {
    checkFunction("derivatives", derivatives, "(r) => ({ potential: (z) => 2 * r * z * z })");
  }
  return new ParametricBasis(
    {
      fastAt: (r) => fastProblemOf(family(r), `what the function gives at r = ${r}`),
      around: (parameter) => ({ parameter, problemAt: family, supplied: derivatives?.(parameter) }),
    },
    [`derivatives in r: ${derivatives ? "supplied" : "found numerically"}`],
  );
}

/** The two reductions of a problem in several coordinates to coupled equations in the slow one. */
import { KantorError, quote } from "../../core/errors.js";
import { checkFinite } from "../../core/options.js";
import type { SchrodingerProblem } from "../line/schrodinger.js";
import type { FastCapable, FastProblem } from "./fast-problem.js";
import { fastProblemOf, ParametricBasis } from "./parametric.js";
import { AdiabaticChannels } from "./reduction/adiabatic-channels.js";
import { FixedChannels } from "./reduction/fixed-channels.js";
import {
  checkReduction,
  reduce,
  type ReducedProblem,
  type ReductionOptions,
} from "./reduction/reduced-problem.js";

/** Options of `closeCoupling`. */
export interface CloseCouplingOptions<Wave = unknown> extends ReductionOptions<Wave> {
  /** Whose lowest states are the channels: the value of r at which to take those of the basis, or a problem on the same domain. */
  readonly reference: number | SchrodingerProblem | FastCapable<Wave>;
}

/**
 * Expands Ψ(r, z) = Σ χ_j(r) ψ_j(z; r) in the states of a fast problem h(r). Then
 *
 *     -(1/w) ∂_r p ∂_r Ψ + curve(h(r), r) Ψ = E Ψ
 *
 * becomes a `schrodinger` problem for χ, with V = diag(curve(ε_j, r)) + (p/w) H and the coupling Q. With a tolerance the
 * fast problem is solved once, at points chosen adaptively; with a `mesh`, at its Gauss points.
 *
 * @example
 * const basis = parametric((r) => schrodinger({ potential: (z) => r * r + z * z + r * z, domain: [-12, 12] }));
 * kantorovich({ basis, channels: 8, domain: [-7, 7] }).boundStates({ count: 2 }).energies;
 */
export function kantorovich<Wave>(options: ReductionOptions<Wave>): ReducedProblem<number[], Wave> {
  checkReduction("kantorovich", options);
  const family = ParametricBasis.familyOf(options.basis);
  return reduce(options, {
    isAdiabatic: true,
    description: "adiabatic channels: V = diag(curve) + (p/w) H",
    channels: (count, slow, span) => new AdiabaticChannels(family, count, slow, span),
  });
}

/**
 * The Galerkin reduction: as `kantorovich`, but with the states φ_j of one `reference` problem at every r. Then Q = 0 and
 * V = curve(⟨φ_i|h(r)|φ_j⟩, r). It needs more channels, but has no avoided crossings to resolve.
 *
 * @example
 * closeCoupling({ basis, reference: 0, channels: 12, domain: [-7, 7] }).boundStates({ count: 2 }).energies;
 */
export function closeCoupling<Wave>(options: CloseCouplingOptions<Wave>): ReducedProblem<number[], Wave> {
  checkReduction("closeCoupling", options, ["reference"]);
  const { reference, ...common } = options;
  const family = ParametricBasis.familyOf(options.basis);
  if (reference === undefined || typeof reference === "function") {
    throw new KantorError(
      `reference must be the value of r whose states are the channels, or a problem that has them, but is ${quote(reference)}`,
    );
  }
  const fast = (): FastProblem<Wave> =>
    typeof reference === "number"
      ? family.fastAt(checkFinite("reference", reference))
      : fastProblemOf<Wave>(reference, "reference");
  return reduce(common, {
    isAdiabatic: false,
    description: "fixed channels: V = curve(⟨i|h(r)|j⟩)",
    channels: (count, slow, span) => new FixedChannels(family, fast(), count, slow, span),
  });
}

import { KantorError } from "../../core/errors.js";
import type { PlaneSystem } from "../../fem/plane/assembler.js";
import type { SpectrumHints } from "../../linalg/pencil/spectrum.js";
import { sparseEigenpairs } from "../../linalg/sparse/sparse-eigenpairs.js";
import type { StateRequest } from "../state-request.js";

/** An eigenpair of a system. */
export interface PlaneState {
  /** How many states lie below it. */
  readonly index: number;
  readonly energy: number;
  /** Normalised with the mass matrix. */
  readonly vector: Float64Array;
  /** What arithmetic and the eigensolver leave wrong in the energy. */
  readonly rounding: number;
}

/** The blocks and their sum are each rounded a few times. */
const ROUNDINGS = 12;

/** That of `Spectrum`. */
const DEFAULT_RESIDUAL = 1e-13;

/** The states of a real system, ascending. */
export function discreteStates(
  { matrix, imaginary, mass }: PlaneSystem,
  request: StateRequest,
  hints: SpectrumHints,
): PlaneState[] {
  if (imaginary) {
    throw new KantorError(
      "boundStates needs a real potential and real robin coefficients; complex ones serve only solve",
    );
  }
  const { first, pairs } = sparseEigenpairs(matrix, mass, request, hints);
  const reach = Math.max(hints.spacing, ...pairs.map(({ value }) => Math.abs(value - hints.guess)));
  const residual = (hints.tolerance ?? DEFAULT_RESIDUAL) * reach;
  return pairs.map(({ value, vector, roundoff }, k) => {
    // A residual δ moves a Rayleigh quotient by δ²/gap, or by δ itself inside a cluster (Kato and Temple).
    const below = pairs[k - 1]?.value ?? (first === 0 ? -Infinity : value);
    const gap = Math.min(value - below, (pairs[k + 1]?.value ?? value) - value);
    const arithmetic = ROUNDINGS * (roundoff + Number.EPSILON * Math.abs(value));
    return {
      index: first + k,
      energy: value,
      vector,
      rounding: arithmetic + residual * Math.min(1, residual / gap),
    };
  });
}

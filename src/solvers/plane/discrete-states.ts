import { KantorError } from "../../core/errors.js";
import type { PlaneSystem } from "../../fem/plane/assembler.js";
import { Spectrum, type SpectrumHints } from "../../linalg/pencil/spectrum.js";
import { dot } from "../../linalg/simd/blas.js";
import { sparsePencil } from "../../linalg/sparse/sparse-pencil.js";
import { withWorkspace } from "../../linalg/workspace.js";

/** Which states are wanted: the lowest, or those nearest an energy. */
export interface PlaneStateRequest {
  readonly count: number;
  readonly near?: number;
}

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

/** The states of a real system, ascending. */
export function discreteStates(
  { matrix, imaginary, mass }: PlaneSystem,
  { count, near }: PlaneStateRequest,
  hints: SpectrumHints,
): PlaneState[] {
  if (imaginary) {
    throw new KantorError(
      "boundStates needs a real potential and real robin coefficients; complex ones serve only solve",
    );
  }
  if (matrix.pattern.size === 0) return [];
  return withWorkspace(() => {
    const resident = matrix.inWorkspace();
    const pencil = sparsePencil(resident, mass);
    const spectrum = new Spectrum(pencil, hints);
    const { first, pairs } =
      near === undefined ? { first: 0, pairs: spectrum.pairs(0, count) } : spectrum.nearest(near, count);
    const image = new Float64Array(pencil.size);
    const states = pairs.map(({ vector, uncertainty }) => {
      pencil.multiplyMass(vector, image);
      const norm = Math.sqrt(dot(vector, image));
      const unit = vector.map((entry) => entry / norm);
      // The Rayleigh quotient is free of what the factorisation lost.
      const energy = dot(unit, resident.multiply(unit, image));
      return {
        energy,
        vector: unit,
        rounding: uncertainty + ROUNDINGS * (pencil.roundoff(unit) + Number.EPSILON * Math.abs(energy)),
      };
    });
    return states.sort((a, b) => a.energy - b.energy).map((state, k) => ({ ...state, index: first + k }));
  });
}

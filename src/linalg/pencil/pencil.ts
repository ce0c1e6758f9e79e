/** Beyond this growth L D Lᵀ would lose more than four digits. */
export const ACCEPTABLE_GROWTH = 1e4;

/** A - shift · B, factorised in the workspace. */
export interface ShiftedFactor {
  /** The number of eigenvalues below the shift. */
  readonly negativeCount: number;
  /** The backward error of the factorisation, in roundings. */
  readonly growth: number;
  /** x ← (A - shift · B)⁻¹ x. */
  solve(x: Float64Array): void;
}

/** The eigenproblem A x = λ B x, for real symmetric A and positive semi-definite B, however they are stored. */
export interface SymmetricPencil {
  readonly size: number;
  /** y = B x. */
  multiplyMass(x: Float64Array, y: Float64Array): void;
  factor(shift: number): ShiftedFactor;
  /** How far rounding the entries of A can move the eigenvalue of this B-normalised eigenvector. */
  roundoff(vector: Float64Array): number;
}

/** An eigenvalue and its B-normalised eigenvector. */
export interface Eigenpair {
  readonly value: number;
  readonly vector: Float64Array;
}

import { loadKernels } from "../workspace.js";

/**
 * The kernels of banded.as.ts and banded-general.as.ts. Arrays are given by their workspace addresses, and a complex array is its real plane
 * followed at once by its imaginary plane.
 *
 * A symmetric matrix keeps its lower triangle by rows: entry (i, j), for firsts[i] ≤ j ≤ i, is values[origins[i] + j].
 * A pivoted band keeps entry (i, j), for i - width ≤ j ≤ i + 2 width, at values[3 width i + width + j].
 */
export interface BandedKernels {
  /** A = L D Lᵀ in place. Writes 1/d_i to `inverses` and Σ_j l_ij² |d_j| to `magnitudes`. */
  factorSymmetric: SymmetricFactorKernel;
  factorComplexSymmetric: SymmetricFactorKernel;
  /** x ← A⁻¹ x. */
  solveSymmetric: SymmetricSolveKernel;
  solveComplexSymmetric: SymmetricSolveKernel;
  /** x ← L⁻¹ x for a real factor, and a vector that is zero before `start`. It need not be stored there. */
  solveLower(size: number, firsts: number, origins: number, values: number, start: number, x: number): void;
  /** y = (A ⊗ I) x for real A, where I has size `copies`. */
  multiplySymmetric(
    size: number,
    firsts: number,
    origins: number,
    values: number,
    x: number,
    y: number,
    copies: number,
  ): void;
  /** LU with row exchanges, in place. */
  factorPivoted(size: number, width: number, values: number, pivots: number, isComplex: boolean): void;
  /** x ← A⁻¹ x. */
  solvePivoted(
    size: number,
    width: number,
    values: number,
    pivots: number,
    isComplex: boolean,
    x: number,
  ): void;
}

type SymmetricFactorKernel = (
  size: number,
  firsts: number,
  origins: number,
  values: number,
  inverses: number,
  magnitudes: number,
) => void;
type SymmetricSolveKernel = (
  size: number,
  firsts: number,
  origins: number,
  values: number,
  inverses: number,
  x: number,
) => void;

export const bandedKernels = {
  ...loadKernels<Partial<BandedKernels>>("banded"),
  ...loadKernels<Partial<BandedKernels>>("banded-general"),
} as BandedKernels;

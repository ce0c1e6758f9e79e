import { bandedKernels } from "../simd/banded.js";
import { resident, scratch, withWorkspace, writeBack } from "../workspace.js";
import type { SymmetricBand } from "./symmetric-band.js";

/** A factorised matrix. It lives in the workspace, so it is valid until the enclosing `withWorkspace` returns. */
export interface BandFactor {
  /** x ← A⁻¹ x. The vector is complex if the matrix is. */
  solve(x: Float64Array): void;
}

/** A = L D Lᵀ without pivoting. */
export interface BandLdl extends BandFactor {
  /** The number of negative pivots, which for a real matrix is its number of negative eigenvalues (Sylvester). */
  readonly negativeCount: number;
  /** How far small pivots magnified the entries: the backward error is about this many roundings. */
  readonly growth: number;
}

/**
 * Factorises a matrix in place. The matrix must come from `inWorkspace()`.
 * Growth is measured against `scales`, the size of the terms that make up each diagonal entry.
 */
export function bandLdl(matrix: SymmetricBand, scales: Float64Array = matrix.diagonalSizes()): BandLdl {
  const { size, isComplex } = matrix;
  const firsts = matrix.profile.firsts.byteOffset;
  const origins = matrix.profile.origins.byteOffset;
  const values = matrix.values.byteOffset;
  const inverses = scratch(isComplex ? 2 * size : size);
  const magnitudes = scratch(size);
  const factor = isComplex ? bandedKernels.factorComplexSymmetric : bandedKernels.factorSymmetric;
  const solve = isComplex ? bandedKernels.solveComplexSymmetric : bandedKernels.solveSymmetric;
  factor(size, firsts, origins, values, inverses.byteOffset, magnitudes.byteOffset);

  let negativeCount = 0;
  let growth = 1;
  for (let i = 0; i < size; i++) {
    if (inverses[i] < 0) negativeCount++;
    if (!Number.isFinite(inverses[i])) growth = Infinity;
    else if (magnitudes[i] > growth * scales[i]) growth = magnitudes[i] / scales[i];
  }
  return {
    negativeCount,
    growth,
    solve: (x) =>
      withWorkspace(() => {
        const solution = resident(x);
        solve(size, firsts, origins, values, inverses.byteOffset, solution.byteOffset);
        writeBack(x, solution);
      }),
  };
}

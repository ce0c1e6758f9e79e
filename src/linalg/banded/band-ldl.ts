import { bandedKernels } from "../simd/banded.js";
import { gemm } from "../simd/blas.js";
import { resident, scratch, withWorkspace, writeBack, zeros } from "../workspace.js";
import type { SymmetricBand } from "./symmetric-band.js";

/** A factorised matrix. It lives in the workspace, so it is valid until the enclosing `withWorkspace` returns. */
export interface BandFactor {
  /** x ← A⁻¹ x. The vector is complex if the matrix is. */
  solve(x: Float64Array): void;
  /**
   * The entries of A⁻¹ among some groups of `width` consecutive unknowns, by rows, where that is cheaper than solving
   * for them. `starts` holds the first unknown of each group.
   */
  inverseAmong?(starts: readonly number[], width: number): Float64Array;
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
    inverseAmong: isComplex ? undefined : (starts, width) => inverseAmong(matrix, inverses, starts, width),
    solve: (x) =>
      withWorkspace(() => {
        const solution = resident(x);
        solve(size, firsts, origins, values, inverses.byteOffset, solution.byteOffset);
        writeBack(x, solution);
      }),
  };
}

/** (A⁻¹)_ij = (L⁻¹e_i)ᵀ D⁻¹ (L⁻¹e_j), and L⁻¹e_i is zero before i. The last unknowns thus cost next to nothing. */
function inverseAmong(
  { size, profile, values }: SymmetricBand,
  inverses: Float64Array,
  starts: readonly number[],
  width: number,
): Float64Array {
  const count = starts.length * width;
  const entries = new Float64Array(count * count);
  withWorkspace(() => {
    const groups = starts.map((start) => {
      const length = size - start;
      const columns = zeros(width * length);
      const divided = scratch(columns.length);
      for (let i = 0; i < width; i++) {
        columns[i * length + i] = 1;
        const address = columns.byteOffset + 8 * (i * length - start);
        const { firsts, origins } = profile;
        bandedKernels.solveLower(
          size,
          firsts.byteOffset,
          origins.byteOffset,
          values.byteOffset,
          start,
          address,
        );
        for (let k = 0; k < length; k++) {
          divided[i * length + k] = columns[i * length + k] * inverses[start + k];
        }
      }
      return { length, columns, divided };
    });
    groups.forEach((left, row) =>
      groups.forEach((right, column) => {
        const inner = Math.min(left.length, right.length);
        gemm({
          rows: width,
          columns: width,
          inner,
          a: left.columns.subarray(left.length - inner),
          strideA: left.length,
          b: right.divided.subarray(right.length - inner),
          strideB: right.length,
          transposeB: true,
          c: entries.subarray(width * (row * count + column)),
          strideC: count,
        });
      }),
    );
  });
  return entries;
}

import { ACCEPTABLE_GROWTH } from "../pencil/pencil.js";
import { bandedKernels } from "../simd/banded.js";
import { scratch, withWorkspace, zeros } from "../workspace.js";
import { type BandFactor, type BandLdl, bandLdl } from "./band-ldl.js";
import type { SymmetricBand } from "./symmetric-band.js";

/**
 * LU with row exchanges, stable for any matrix, at about ten times the cost of `bandLdl`.
 * Rows and columns are first scaled by 1/√scales, so that pivots are chosen among comparable entries.
 */
export function bandLu(matrix: SymmetricBand, scales: Float64Array = matrix.diagonalSizes()): BandFactor {
  const { size, firsts, origins, entries } = matrix.profile;
  const planes = matrix.isComplex ? 2 : 1;
  const width = firsts.reduce((widest, first, i) => Math.max(widest, i - first), 0);
  const weights = scales.map((scale) => (scale > 0 ? 1 / Math.sqrt(scale) : 1));
  const planeLength = size * (3 * width + 1);
  const values = zeros(planes * planeLength);
  for (let plane = 0; plane < planes; plane++) {
    const start = plane * planeLength + width;
    for (let i = 0; i < size; i++) {
      for (let j = firsts[i]; j <= i; j++) {
        const entry = weights[i] * matrix.values[plane * entries + origins[i] + j] * weights[j];
        values[start + 3 * width * i + j] = entry;
        values[start + 3 * width * j + i] = entry;
      }
    }
  }
  const pivots = scratch(size);
  bandedKernels.factorPivoted(size, width, values.byteOffset, pivots.byteOffset, matrix.isComplex);
  return {
    solve: (x) =>
      withWorkspace(() => {
        const scaled = scratch(x.length);
        for (let i = 0; i < x.length; i++) scaled[i] = x[i] * weights[i % size];
        bandedKernels.solvePivoted(
          size,
          width,
          values.byteOffset,
          pivots.byteOffset,
          matrix.isComplex,
          scaled.byteOffset,
        );
        for (let i = 0; i < x.length; i++) x[i] = scaled[i] * weights[i % size];
      }),
  };
}

/**
 * Factorises an indefinite matrix by L D Lᵀ, or by pivoted LU if that meets a tiny pivot.
 * `build` makes the matrix in the workspace; it is called again in the second case.
 */
export function stableBandFactor(build: () => SymmetricBand, scales: Float64Array): Omit<BandLdl, "growth"> {
  const factor = bandLdl(build(), scales);
  return factor.growth <= ACCEPTABLE_GROWTH
    ? factor
    : { ...bandLu(build(), scales), negativeCount: factor.negativeCount };
}

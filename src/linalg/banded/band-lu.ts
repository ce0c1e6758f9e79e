import { ACCEPTABLE_GROWTH } from "../pencil/pencil.js";
import { seededRandom } from "../random.js";
import { bandedKernels } from "../simd/banded.js";
import { axpy } from "../simd/blas.js";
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

/** A step of refinement must be seen to win back all the digits that growth has lost, but for this factor. */
const REFINED_GROWTH = 100;

/** Beyond this growth the factor has too few digits to be worth refining. */
const HOPELESS_GROWTH = 1e10;

/** What one step of iterative refinement adds to a solution of A x = b: A⁻¹(b - A x). It lies in the workspace. */
function correctionOf(
  matrix: SymmetricBand,
  factor: BandFactor,
  b: Float64Array,
  x: Float64Array,
): Float64Array {
  const correction = scratch(x.length);
  if (matrix.isComplex) matrix.multiplyComplex(x, correction);
  else matrix.multiply(x, correction);
  for (let i = 0; i < x.length; i++) correction[i] = b[i] - correction[i];
  factor.solve(correction);
  return correction;
}

/** The factor by which a step of refinement reduces the error, from a trial with a random right side. */
function refinementRate(matrix: SymmetricBand, factor: BandFactor, scales: Float64Array): number {
  return withWorkspace(() => {
    const { size } = matrix;
    const random = seededRandom(1);
    const b = zeros(matrix.isComplex ? 2 * size : size);
    for (let i = 0; i < size; i++) b[i] = (random() - 0.5) * Math.sqrt(scales[i]);
    const x = scratch(b.length);
    x.set(b);
    factor.solve(x);
    const [change, whole] = [correctionOf(matrix, factor, b, x), x].map((vector) => {
      let sum = 0;
      for (let i = 0; i < vector.length; i++) sum += scales[i < size ? i : i - size] * vector[i] ** 2;
      return Math.sqrt(sum);
    });
    return change / whole;
  });
}

/**
 * Factorises an indefinite matrix by L D Lᵀ. If that meets a small pivot, as a wave with thousands of nodes will, each
 * solution is refined once; if that does not mend it, pivoted LU takes over.
 * `build` makes the matrix in the workspace; it is called again in those cases.
 */
export function stableBandFactor(build: () => SymmetricBand, scales: Float64Array): Omit<BandLdl, "growth"> {
  const factor = bandLdl(build(), scales);
  const { growth, negativeCount } = factor;
  if (growth <= ACCEPTABLE_GROWTH) return factor;
  const matrix = build();
  const isMended =
    growth < HOPELESS_GROWTH && growth * refinementRate(matrix, factor, scales) <= REFINED_GROWTH;
  if (!isMended) return { ...bandLu(matrix, scales), negativeCount };
  return {
    negativeCount,
    solve: (x) =>
      withWorkspace(() => {
        const b = scratch(x.length);
        b.set(x);
        factor.solve(x);
        axpy(1, correctionOf(matrix, factor, b, x), x);
      }),
  };
}

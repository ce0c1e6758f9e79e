import { realLu } from "../../../linalg/dense/lu.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../../linalg/dense/symmetric-eigen.js";
import { gemm } from "../../../linalg/simd/blas.js";
import { scratch, withWorkspace } from "../../../linalg/workspace.js";

/** A = L D Lᵀ, where D is block diagonal. */
export interface BlockLdl {
  /** The number of positive eigenvalues of D, and so of A (Sylvester). */
  readonly positiveCount: number;
  /** x with A x = b. */
  solve(b: Float64Array): Float64Array;
}

/**
 * Factorises a symmetric matrix from its upper blocks, overwriting it. `starts` holds the first row of each block,
 * and then the size. Pivoting stays within a block.
 */
export function blockLdl({ rows: size, data }: RealMatrix, starts: readonly number[]): BlockLdl {
  const inverses: RealMatrix[] = [];
  let positiveCount = 0;
  withWorkspace(() => {
    // D Lᵀ replaces the upper triangle, and L the lower.
    const a = scratch(data.length);
    a.set(data);
    const strides = { strideA: size, strideB: size, strideC: size };
    for (let k = 0; k < starts.length - 1; k++) {
      const start = starts[k];
      const block = starts[k + 1] - start;
      const corner = start * size + start;
      const rest = size - start - block;
      if (start > 0) {
        const operands = { a: a.subarray(start * size), b: a.subarray(start), c: a.subarray(corner) };
        gemm({
          rows: block,
          columns: size - start,
          inner: start,
          ...operands,
          ...strides,
          alpha: -1,
          beta: 1,
        });
      }
      const pivot = RealMatrix.fromFunction(
        block,
        block,
        (i, j) => a[corner + Math.min(i, j) * size + Math.max(i, j)],
      );
      positiveCount += symmetricEigen(pivot, { vectors: false }).values.filter((value) => value > 0).length;
      const factors = realLu(pivot);
      // Exactly at a root, a pivot of the size of rounding serves inverse iteration as well as zero would.
      const inverse = (
        factors.isSingular ? realLu(pivot.add(RealMatrix.identity(block).scale(Number.EPSILON))) : factors
      ).inverse();
      inverses.push(inverse);
      if (rest === 0) break;
      const operands = {
        a: a.subarray(corner + block),
        b: inverse.data,
        c: a.subarray(corner + block * size),
      };
      gemm({
        rows: rest,
        columns: block,
        inner: block,
        ...operands,
        ...strides,
        strideB: block,
        transposeA: true,
      });
    }
    data.set(a);
  });

  const solve = (b: Float64Array): Float64Array => {
    const x = b.slice();
    for (let k = 1; k < inverses.length; k++) {
      for (let i = starts[k], end = starts[k]; i < starts[k + 1]; i++) {
        let sum = x[i];
        for (let j = 0; j < end; j++) sum -= data[i * size + j] * x[j];
        x[i] = sum;
      }
    }
    inverses.forEach((inverse, k) => x.set(inverse.apply(x.subarray(starts[k], starts[k + 1])), starts[k]));
    for (let k = inverses.length - 1; k > 0; k--) {
      for (let i = starts[k], end = starts[k]; i < starts[k + 1]; i++) {
        const value = x[i];
        for (let j = 0; j < end; j++) x[j] -= data[i * size + j] * value;
      }
    }
    return x;
  };
  return { positiveCount, solve };
}

import type { Matrix } from "ml-matrix";
import { KantorError } from "../../core/errors.js";
import { RealMatrix } from "./real-matrix.js";
import { symmetricEigen } from "./symmetric-eigen.js";

/** A computed matrix is symmetric only to its own accuracy; beyond this share of its size it is a mistake. */
const SYMMETRY_TOLERANCE = 1e-7;

/**
 * The eigenvalues of a real symmetric matrix, ascending, and its orthonormal eigenvectors as columns.
 *
 * @example
 * diagonalise([[2, 1], [1, 2]]).values; // [1, 3]
 */
export function diagonalise(matrix: Matrix | readonly (readonly number[])[]): {
  values: number[];
  vectors: Matrix;
} {
  const given = RealMatrix.from(matrix);
  if (given.rows !== given.columns) {
    throw new KantorError(`diagonalise needs a square matrix, but got ${given.rows} × ${given.columns}`);
  }
  const transpose = given.transpose();
  const asymmetry = given.sub(transpose).maxAbs();
  if (asymmetry > SYMMETRY_TOLERANCE * given.maxAbs()) {
    throw new KantorError(
      `diagonalise needs a symmetric matrix, but this one differs from its transpose by ${asymmetry}; average the two if that is only error`,
    );
  }
  const { values, vectors } = symmetricEigen(given.add(transpose).scale(0.5));
  return { values: Array.from(values), vectors: vectors.toMatrix() };
}

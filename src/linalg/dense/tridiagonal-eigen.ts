import { KantorError } from "../../core/errors.js";
import { kernels } from "../simd/dense-kernels.js";
import { View } from "../simd/view.js";
import { scratch, withWorkspace, zeros } from "../workspace.js";
import { ascendingOrder, divideAndConquer, iterateQl } from "./divide-and-conquer.js";
import { binaryUnit, checkRoom, largestFinite, rescale } from "./entries.js";
import { RealMatrix } from "./real-matrix.js";

const JOB = "the tridiagonal eigenproblem";

/** Ascending eigenvalues, and orthonormal eigenvectors as columns. With `vectors: false` there are no columns. */
export interface SymmetricEigen {
  readonly values: Float64Array;
  readonly vectors: RealMatrix;
}

/** What an eigensolver computes. */
export interface EigenOptions {
  /** Whether to find the eigenvectors too. Default true. */
  vectors?: boolean;
}

/** All eigenpairs of a symmetric tridiagonal matrix. Entries of `offDiagonal` past the first n - 1 are ignored. */
export function tridiagonalEigen(
  diagonal: ArrayLike<number>,
  offDiagonal: ArrayLike<number>,
  { vectors = true }: EigenOptions = {},
): SymmetricEigen {
  const size = diagonal.length;
  if (vectors) checkRoom(JOB, size, 5);
  return withWorkspace(() => {
    const columns = scratch(vectors ? size * size : 0);
    const values = solveTridiagonal(diagonal, offDiagonal, vectors ? columns : undefined);
    return { values, vectors: new RealMatrix(size, vectors ? size : 0, columns.slice()) };
  });
}

/** Ascending eigenvalues, and the last component of each unit eigenvector up to its sign, in O(n²). */
export function tridiagonalEigenLastRow(
  diagonal: ArrayLike<number>,
  offDiagonal: ArrayLike<number>,
): { values: Float64Array; lastRow: Float64Array } {
  const size = diagonal.length;
  return withWorkspace(() => {
    const { values, couplings, unit } = scaledCopy(diagonal, offDiagonal);
    const components = zeros(size).fill(1, -1);
    iterateQl(values, couplings, View.over(size, 1, components));
    const order = ascendingOrder(values);
    return { values: rescale(permuted(values, order), unit), lastRow: permuted(components, order) };
  });
}

/** Returns the ascending eigenvalues, and writes the eigenvectors to `columns`, which lies in the workspace. */
export function solveTridiagonal(
  diagonal: ArrayLike<number>,
  offDiagonal: ArrayLike<number>,
  columns?: Float64Array,
): Float64Array {
  const size = diagonal.length;
  return withWorkspace(() => {
    const { values, couplings, unit } = scaledCopy(diagonal, offDiagonal);
    if (!columns) {
      iterateQl(values, couplings);
      return rescale(values.slice().sort(), unit);
    }
    kernels.scale(columns.length, 0, columns.byteOffset);
    for (let i = 0; i < size; i++) columns[i * size + i] = 1;
    divideAndConquer(values, couplings, columns);
    const order = ascendingOrder(values);
    const rows = View.over(size, size, columns);
    const sorted = View.blank(size, size);
    order.forEach((index, place) => kernels.copy(1, size, rows.at(index, 0), 0, 8, sorted.at(place, 0), 0));
    rows.assign(sorted.transpose());
    return rescale(permuted(values, order), unit);
  });
}

/** The matrix in the workspace, divided by a `unit` near its norm. */
function scaledCopy(
  diagonal: ArrayLike<number>,
  offDiagonal: ArrayLike<number>,
): { values: Float64Array; couplings: Float64Array; unit: number } {
  const size = diagonal.length;
  if (offDiagonal.length < size - 1) {
    throw new KantorError(
      `a diagonal of ${size} entries needs ${size - 1} beside it, but got ${offDiagonal.length}`,
    );
  }
  const values = scratch(size);
  const couplings = scratch(size);
  for (let i = 0; i < size; i++) {
    values[i] = diagonal[i];
    couplings[i] = i < size - 1 ? offDiagonal[i] : 0;
  }
  const unit = binaryUnit(Math.max(largestFinite(JOB, values, 1), largestFinite(JOB, couplings, 1)));
  return { values: rescale(values, 1 / unit), couplings: rescale(couplings, 1 / unit), unit };
}

function permuted(values: Float64Array, order: number[]): Float64Array {
  const result = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) result[i] = values[order[i]];
  return result;
}

import { ComplexMatrix } from "../../src/linalg/dense/complex-matrix.js";
import { RealMatrix } from "../../src/linalg/dense/real-matrix.js";
import { seededRandom } from "../../src/linalg/random.js";

/** Entries uniform on [-1, 1). */
export function randomEntries(length, seed = 1) {
  const random = seededRandom(seed);
  return Float64Array.from({ length }, () => 2 * random() - 1);
}

export function randomReal(rows, columns = rows, seed = 1) {
  return new RealMatrix(rows, columns, randomEntries(rows * columns, seed));
}

export function randomComplex(rows, columns = rows, seed = 1) {
  return new ComplexMatrix(
    rows,
    columns,
    randomEntries(rows * columns, seed),
    randomEntries(rows * columns, -seed),
  );
}

export function randomSymmetric(size, seed = 1) {
  const a = randomReal(size, size, seed);
  return a.add(a.transpose());
}

/** Q A Qᵀ for a product Q of three random reflections: the same spectrum, with no zeros to give it away. */
export function disguised(a, seed = 1) {
  return [1, 2, 3].reduce((matrix, turn) => {
    const v = randomReal(a.rows, 1, seed + turn);
    const reflection = RealMatrix.identity(a.rows).sub(
      v.mul(v.transpose()).scale(2 / v.transpose().mul(v).get(0, 0)),
    );
    return reflection.mul(matrix).mul(reflection);
  }, a);
}

/** The largest entry of A X - X Λ, relative to the largest of A. */
export function eigenResidual(a, { values, vectors }) {
  const x = ComplexMatrix.from(vectors);
  const difference = ComplexMatrix.from(a)
    .mul(x)
    .sub(x.mul(ComplexMatrix.diagonal(values)));
  return difference.maxAbs() / (a.maxAbs() || 1);
}

/** The largest entry of Xᴴ X - 1. */
export function unitarityDefect(vectors) {
  const x = ComplexMatrix.from(vectors);
  return x.adjoint().mul(x).sub(ComplexMatrix.identity(x.columns)).maxAbs();
}

/** The largest distance when each expected value takes the nearest computed one that is still free. */
export function spectrumDistance(values, expected) {
  const free = [...values];
  const distances = expected.map((value) => {
    free.sort((first, second) => second.sub(value).abs() - first.sub(value).abs());
    return free.pop().sub(value).abs();
  });
  return free.length === 0 ? Math.max(0, ...distances) : Infinity;
}

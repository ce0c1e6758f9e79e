import { Complex } from "../../../core/complex.js";
import type { MatrixSamples } from "../../../fem/line/samples.js";
import { ComplexMatrix } from "../../../linalg/dense/complex-matrix.js";
import { generalEigen } from "../../../linalg/dense/general-eigen.js";
import { RealMatrix } from "../../../linalg/dense/real-matrix.js";
import { symmetricEigen } from "../../../linalg/dense/symmetric-eigen.js";

/** The eigenvalues of V at an open end by ascending real part, and its eigenvectors as columns with ΨᵀΨ = 1. */
export interface Channels {
  readonly thresholds: Complex[];
  readonly vectors: ComplexMatrix;
}

/** Couplings below this part of V are rounding. Kept, they would mix channels of equal threshold at random. */
const NEGLIGIBLE_COUPLING = 1e-13;

/** One of the sampled matrices. */
export function matrixAt({ re, im }: MatrixSamples, size: number, point: number): ComplexMatrix {
  const [from, to] = [point * size * size, (point + 1) * size * size];
  return new ComplexMatrix(size, size, re.slice(from, to), im?.slice(from, to));
}

/** The channels of a potential, each with its largest component positive. `scale` is an energy typical of the problem. */
export function channelsOf(potential: ComplexMatrix, scale: number): Channels {
  const size = potential.rows;
  const least = NEGLIGIBLE_COUPLING * Math.max(scale, potential.maxAbs());
  const diagonal = Array.from({ length: size }, (_, i) => potential.get(i, i));
  if (potential.sub(ComplexMatrix.diagonal(diagonal)).maxAbs() <= least) {
    const order = [...diagonal.keys()].sort((i, j) =>
      Math.abs(diagonal[i].re - diagonal[j].re) <= least ? i - j : diagonal[i].re - diagonal[j].re,
    );
    return {
      thresholds: order.map((i) => diagonal[i]),
      vectors: ComplexMatrix.fromFunction(size, size, (i, j) => (i === order[j] ? 1 : 0)),
    };
  }

  const { values, vectors } = potential.im.some((entry) => entry !== 0)
    ? generalEigen(potential)
    : realEigen(potential);
  const columns: Complex[][] = [];
  for (let j = 0; j < size; j++) {
    // A general eigensolver leaves the vectors of a multiple eigenvalue oblique.
    const column = columns.reduce(
      (rest, other) => subtract(rest, other, product(other, rest)),
      vectors.column(j),
    );
    const norm = product(column, column).sqrt();
    const largest = column
      .reduce((best, entry) => (entry.abs() > (1 + 1e-9) * best.abs() ? entry : best))
      .div(norm);
    columns.push(column.map((entry) => entry.div(largest.re < 0 ? norm.neg() : norm)));
  }
  return { thresholds: values, vectors: ComplexMatrix.fromFunction(size, size, (i, j) => columns[j][i]) };
}

function realEigen({ rows, re }: ComplexMatrix): { values: Complex[]; vectors: ComplexMatrix } {
  const { values, vectors } = symmetricEigen(new RealMatrix(rows, rows, re));
  return { values: Array.from(values, (value) => new Complex(value)), vectors: ComplexMatrix.from(vectors) };
}

/** aᵀb, without conjugation. */
export function product(a: readonly Complex[], b: readonly Complex[]): Complex {
  return a.reduce((sum, entry, i) => sum.add(entry.mul(b[i])), new Complex(0));
}

function subtract(a: readonly Complex[], b: readonly Complex[], factor: Complex): Complex[] {
  return a.map((entry, i) => entry.sub(b[i].mul(factor)));
}

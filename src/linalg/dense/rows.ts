/** Real matrices whose rows are vectors, and the products of those. */
import { gemm } from "../simd/blas.js";
import { RealMatrix } from "./real-matrix.js";

/** Row i of a matrix, sharing its storage. */
export function rowOf({ columns, data }: RealMatrix, i: number): Float64Array {
  return data.subarray(i * columns, (i + 1) * columns);
}

/** The matrix with these rows. */
export function fromRows(rows: readonly Float64Array[]): RealMatrix {
  const matrix = new RealMatrix(rows.length, rows[0]?.length ?? 0);
  rows.forEach((row, i) => matrix.data.set(row, i * matrix.columns));
  return matrix;
}

/** A Bᵀ: the scalar product of each row of `a` with each row of `b`. */
export function rowProducts(a: RealMatrix, b: RealMatrix): RealMatrix {
  const products = new RealMatrix(a.rows, b.rows);
  const shape = { rows: a.rows, columns: b.rows, inner: a.columns };
  gemm({ ...shape, a: a.data, b: b.data, c: products.data, transposeB: true });
  return products;
}

/** (M + sign · Mᵀ)/2. */
export function symmetricPart(matrix: RealMatrix, sign = 1): RealMatrix {
  const { rows: size, data } = matrix;
  const part = new Float64Array(data.length);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      part[i * size + j] = 0.5 * (data[i * size + j] + sign * data[j * size + i]);
    }
  }
  return new RealMatrix(size, size, part);
}

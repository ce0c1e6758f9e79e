import { Matrix } from "ml-matrix";
import { brief } from "../../core/errors.js";
import { checkFinite } from "../../core/options.js";
import { gemm, gemv } from "../simd/blas.js";
import {
  blockEntries,
  checkEntries,
  checkProduct,
  checkRows,
  checkSameShape,
  combined,
  entryIndex,
  rescale,
  type Rows,
  transposed,
  zeroEntries,
} from "./entries.js";
import { matrixText } from "./matrix-display.js";

/** A dense real matrix on one row-major array. Only `set` changes it; operations return new matrices. */
export class RealMatrix {
  constructor(
    readonly rows: number,
    readonly columns: number,
    /** The entries, row by row. */
    readonly data: Float64Array = zeroEntries(rows, columns),
  ) {
    checkEntries("data", data, rows, columns);
  }

  /** The unit matrix of a size. */
  static identity(size: number): RealMatrix {
    const matrix = new RealMatrix(size, size);
    for (let i = 0; i < size; i++) matrix.data[i * size + i] = 1;
    return matrix;
  }

  /** The square matrix with these values on its diagonal. */
  static diagonal(values: ArrayLike<number>): RealMatrix {
    const size = values.length;
    const matrix = new RealMatrix(size, size);
    for (let i = 0; i < size; i++) matrix.data[i * size + i] = values[i];
    return matrix;
  }

  /** The matrix with entry(i, j) in row i and column j. */
  static fromFunction(rows: number, columns: number, entry: (i: number, j: number) => number): RealMatrix {
    const matrix = new RealMatrix(rows, columns);
    const { data } = matrix;
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) data[i * columns + j] = entry(i, j);
    }
    return matrix;
  }

  /** A copy of nested arrays or of any real matrix, whose entries must be finite. Errors call it `name`. */
  static from(source: Rows<number>, name = "the matrix"): RealMatrix {
    const rows = checkRows(name, source);
    return RealMatrix.fromFunction(rows.length, rows[0]?.length ?? 0, (i, j) =>
      Number.isFinite(rows[i][j]) ? rows[i][j] : checkFinite(`entry (${i}, ${j}) of ${name}`, rows[i][j]),
    );
  }

  /** The entry in row i and column j, counted from 0. */
  get(i: number, j: number): number {
    return this.data[entryIndex(this, i, j)];
  }

  /** Changes one entry in place. */
  set(i: number, j: number, value: number): void {
    this.data[entryIndex(this, i, j)] = value;
  }

  clone(): RealMatrix {
    return new RealMatrix(this.rows, this.columns, this.data.slice());
  }

  /** The sum, as a new matrix. */
  add(other: RealMatrix): RealMatrix {
    checkSameShape("add", this, other);
    return new RealMatrix(this.rows, this.columns, combined(1, this.data, 1, other.data));
  }

  /** The difference, as a new matrix. */
  sub(other: RealMatrix): RealMatrix {
    checkSameShape("subtract", this, other);
    return new RealMatrix(this.rows, this.columns, combined(1, this.data, -1, other.data));
  }

  /** A multiple, as a new matrix. */
  scale(factor: number): RealMatrix {
    return new RealMatrix(this.rows, this.columns, rescale(this.data.slice(), factor));
  }

  /** The matrix product. */
  mul(other: RealMatrix): RealMatrix {
    checkProduct(this, other.rows, other.columns);
    const product = new RealMatrix(this.rows, other.columns);
    gemm({
      rows: this.rows,
      columns: other.columns,
      inner: this.columns,
      a: this.data,
      b: other.data,
      c: product.data,
    });
    return product;
  }

  /** The product with a vector. */
  apply(vector: ArrayLike<number>): Float64Array {
    checkProduct(this, vector.length, 1);
    const x = vector instanceof Float64Array ? vector : Float64Array.from(vector);
    const y = new Float64Array(this.rows);
    gemv({ rows: this.rows, columns: this.columns, a: this.data, x, y });
    return y;
  }

  transpose(): RealMatrix {
    return new RealMatrix(this.columns, this.rows, transposed(this, this.data));
  }

  /** A copy of the `rows` x `columns` block whose first entry is (row, column). */
  block(row: number, column: number, rows: number, columns: number): RealMatrix {
    return new RealMatrix(rows, columns, blockEntries(this, this.data, row, column, rows, columns));
  }

  /** A copy of column j. */
  column(j: number): Float64Array {
    return blockEntries(this, this.data, 0, j, this.rows, 1);
  }

  /** The largest magnitude of an entry; NaN if any entry is. */
  maxAbs(): number {
    let largest = 0;
    for (let at = 0; at < this.data.length; at++) largest = Math.max(largest, Math.abs(this.data[at]));
    return largest;
  }

  /** A list of rows. */
  to2DArray(): number[][] {
    const { rows, columns, data } = this;
    return Array.from({ length: rows }, (_, i) => Array.from(data.subarray(i * columns, (i + 1) * columns)));
  }

  /** A copy as an ml-matrix `Matrix`, the form in which users get real matrices. */
  toMatrix(): Matrix {
    return Matrix.from1DArray(this.rows, this.columns, this.data);
  }

  toString(): string {
    return matrixText("RealMatrix", this, (i, j) => brief(this.get(i, j)));
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

import type { Matrix } from "ml-matrix";
import { checkComplex, Complex, type ComplexLike, isComplexLike } from "../../core/complex.js";
import { brief, KantorError, quote } from "../../core/errors.js";
import { type MimeBundle, RICH_DISPLAY } from "../../core/host.js";
import type { Table } from "../../display/table.js";
import { ComplexFactors } from "./complex-factors.js";
import { multiplyComplex } from "./complex-product.js";
import {
  blockEntries,
  checkEntries,
  checkProduct,
  checkRows,
  checkSameShape,
  combined,
  entryIndex,
  modulus,
  rescale,
  type Rows,
  transposed,
  zeroEntries,
} from "./entries.js";
import { matrixPreview, matrixTable, matrixText } from "./matrix-display.js";
import { RealMatrix } from "./real-matrix.js";

/** A `ComplexMatrix`, a real matrix, or nested arrays of numbers and `{ re, im }`. */
export type ComplexMatrixLike = ComplexMatrix | Rows<ComplexLike>;

/**
 * A dense complex matrix, held as row-major real and imaginary planes. Indices start at 0. Only `set` changes a
 * matrix; operations return new ones, and accept nested arrays and real matrices too.
 *
 * @example
 * const S = ComplexMatrix.from([[0, { re: 0, im: 1 }], [{ re: 0, im: 1 }, 0]]);
 * S.adjoint().mul(S).sub(ComplexMatrix.identity(2)).maxAbs(); // 0: S is unitary
 * S.get(0, 1).arg(); // π/2
 */
export class ComplexMatrix {
  constructor(
    /** The number of rows. */
    readonly rows: number,
    /** The number of columns. */
    readonly columns: number,
    readonly re: Float64Array = zeroEntries(rows, columns),
    readonly im: Float64Array = zeroEntries(rows, columns),
  ) {
    checkEntries("re", re, rows, columns);
    checkEntries("im", im, rows, columns);
  }

  /** The unit matrix. */
  static identity(size: number): ComplexMatrix {
    return new ComplexMatrix(size, size, RealMatrix.identity(size).data);
  }

  /** The square matrix with these values on its diagonal. */
  static diagonal(values: ArrayLike<ComplexLike>): ComplexMatrix {
    const matrix = new ComplexMatrix(values.length, values.length);
    for (let i = 0; i < values.length; i++) matrix.set(i, i, values[i]);
    return matrix;
  }

  /** The matrix of `entry(i, j)`. */
  static fromFunction(
    rows: number,
    columns: number,
    entry: (i: number, j: number) => ComplexLike,
  ): ComplexMatrix {
    const matrix = new ComplexMatrix(rows, columns);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) matrix.set(i, j, entry(i, j));
    }
    return matrix;
  }

  /** A copy of any matrix, or of nested arrays of finite numbers and `{ re, im }`. Errors call it `name`. */
  static from(source: ComplexMatrixLike, name = "the matrix"): ComplexMatrix {
    if (source instanceof ComplexMatrix) return source.clone();
    if (source instanceof RealMatrix) {
      return new ComplexMatrix(source.rows, source.columns, source.data.slice());
    }
    const rows = checkRows(name, source);
    return ComplexMatrix.fromFunction(rows.length, rows[0]?.length ?? 0, (i, j) => {
      const entry = rows[i][j];
      return isFiniteEntry(entry) ? entry : checkComplex(`entry (${i}, ${j}) of ${name}`, entry);
    });
  }

  /** The entry in row i and column j. */
  get(i: number, j: number): Complex {
    const at = entryIndex(this, i, j);
    return new Complex(this.re[at], this.im[at]);
  }

  /** Changes one entry in place. */
  set(i: number, j: number, value: ComplexLike): void {
    const at = entryIndex(this, i, j);
    if (!isComplexLike(value)) {
      throw new KantorError(`entry (${i}, ${j}) must be a number or { re, im }, but is ${quote(value)}`);
    }
    this.re[at] = typeof value === "number" ? value : value.re;
    this.im[at] = typeof value === "number" ? 0 : value.im;
  }

  /** An independent copy. */
  clone(): ComplexMatrix {
    return new ComplexMatrix(this.rows, this.columns, this.re.slice(), this.im.slice());
  }

  /** The sum. */
  add(other: ComplexMatrixLike): ComplexMatrix {
    return this.combine("add", 1, operand(other));
  }

  /** The difference. */
  sub(other: ComplexMatrixLike): ComplexMatrix {
    return this.combine("subtract", -1, operand(other));
  }

  /** Every entry times a real or complex number. */
  scale(factor: ComplexLike): ComplexMatrix {
    const { re, im } = isComplexLike(factor) ? Complex.from(factor) : checkComplex("the factor", factor);
    return new ComplexMatrix(
      this.rows,
      this.columns,
      combined(re, this.re, -im, this.im),
      combined(re, this.im, im, this.re),
    );
  }

  /** The matrix product. To multiply by a number, use `scale`. */
  mul(other: ComplexMatrixLike): ComplexMatrix {
    const right = operand(other);
    checkProduct(this, right.rows, right.columns);
    const product = new ComplexMatrix(this.rows, right.columns);
    multiplyComplex(this, right, product);
    return product;
  }

  /** The product with a vector. */
  apply(vector: ArrayLike<ComplexLike>): Complex[] {
    return this.mul(columnOf(vector)).column(0);
  }

  /** The transpose, without conjugation. */
  transpose(): ComplexMatrix {
    return new ComplexMatrix(this.columns, this.rows, transposed(this, this.re), transposed(this, this.im));
  }

  /** The complex conjugate of every entry. */
  conj(): ComplexMatrix {
    return new ComplexMatrix(this.rows, this.columns, this.re.slice(), rescale(this.im.slice(), -1));
  }

  /** The conjugate transpose. */
  adjoint(): ComplexMatrix {
    const result = this.transpose();
    rescale(result.im, -1);
    return result;
  }

  /** A copy of the `rows` x `columns` block whose first entry is (row, column). */
  block(row: number, column: number, rows: number, columns: number): ComplexMatrix {
    const re = blockEntries(this, this.re, row, column, rows, columns);
    return new ComplexMatrix(rows, columns, re, blockEntries(this, this.im, row, column, rows, columns));
  }

  /** The entries of column j. */
  column(j: number): Complex[] {
    return Array.from({ length: this.rows }, (_, i) => this.get(i, j));
  }

  /** The largest modulus of an entry; NaN if any entry is. */
  maxAbs(): number {
    let largest = 0;
    for (let at = 0; at < this.re.length; at++) {
      largest = Math.max(largest, modulus(this.re[at], this.im[at]));
    }
    return largest;
  }

  /** The real parts, as an ml-matrix `Matrix`. */
  real(): Matrix {
    return new RealMatrix(this.rows, this.columns, this.re).toMatrix();
  }

  /** The imaginary parts, as an ml-matrix `Matrix`. */
  imaginary(): Matrix {
    return new RealMatrix(this.rows, this.columns, this.im).toMatrix();
  }

  /** X with A X = B, where A is this square matrix. A vector gives a vector. Throws if A is exactly singular. */
  solve(rightSide: ComplexMatrixLike): ComplexMatrix;
  solve(rightSide: ArrayLike<ComplexLike>): Complex[];
  solve(rightSide: ComplexMatrixLike | ArrayLike<ComplexLike>): ComplexMatrix | Complex[] {
    if (isVector(rightSide)) return this.solve(columnOf(rightSide)).column(0);
    const b = operand(rightSide);
    const { re, im } = new ComplexFactors(this, this.re, this.im).solvePlanes(b);
    return new ComplexMatrix(b.rows, b.columns, re, im);
  }

  /** The inverse. Throws if the matrix is exactly singular. */
  inverse(): ComplexMatrix {
    return this.solve(ComplexMatrix.identity(this.rows));
  }

  /** The determinant of a square matrix. */
  determinant(): Complex {
    return new ComplexFactors(this, this.re, this.im).determinant();
  }

  /** The entries, as a list of rows. */
  to2DArray(): Complex[][] {
    return Array.from({ length: this.rows }, (_, i) =>
      Array.from({ length: this.columns }, (_, j) => this.get(i, j)),
    );
  }

  /** The entries as a table, which can be restyled and saved. */
  table(): Table {
    return matrixTable("ComplexMatrix", this, (i, j) => this.get(i, j));
  }

  [RICH_DISPLAY](): MimeBundle {
    return {
      ...matrixPreview("ComplexMatrix", this, (i, j) => this.get(i, j))[RICH_DISPLAY](),
      "text/plain": this.toString(),
    };
  }

  toString(): string {
    return matrixText("ComplexMatrix", this, (i, j) => {
      const { re, im } = this.get(i, j);
      return `${brief(re)} ${im < 0 ? "-" : "+"} ${brief(Math.abs(im))}i`;
    });
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  private combine(verb: string, sign: number, other: ComplexMatrix): ComplexMatrix {
    checkSameShape(verb, this, other);
    return new ComplexMatrix(
      this.rows,
      this.columns,
      combined(1, this.re, sign, other.re),
      combined(1, this.im, sign, other.im),
    );
  }
}

function isFiniteEntry(value: unknown): boolean {
  return (
    Number.isFinite(value) ||
    (isComplexLike(value) && typeof value !== "number" && Number.isFinite(value.re + value.im))
  );
}

function isVector(value: unknown): value is ArrayLike<ComplexLike> {
  return value instanceof Float64Array || (Array.isArray(value) && isComplexLike(value[0]));
}

function operand(value: ComplexMatrixLike): ComplexMatrix {
  if (value instanceof ComplexMatrix) return value;
  if (!isComplexLike(value)) return ComplexMatrix.from(value, "the operand");
  throw new KantorError(
    `the operand must be a matrix, but is ${quote(value)}; to multiply by a number, use scale`,
  );
}

function columnOf(vector: ArrayLike<ComplexLike>): ComplexMatrix {
  return ComplexMatrix.fromFunction(vector.length, 1, (i) => vector[i]);
}

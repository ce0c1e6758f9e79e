/** Products of row-major arrays. Operands that lie in the workspace are used in place; others are copied. */
import { blankFor, reserve, resident, withWorkspace, writeBack } from "../workspace.js";
import {
  type GemmOperands,
  type GemvOperands,
  plainAxpy,
  plainDot,
  plainGemm,
  plainGemv,
} from "./blas-plain.js";
import { gemmKernels, kernels } from "./dense-kernels.js";

export type { GemmOperands, GemvOperands };

// Up to these numbers of multiplications, a plain loop ends before a kernel's operands are in place (measured).
const TINY_PRODUCT = 216;
const TINY_VECTOR = 128;

/** The part of `values` that holds a matrix, in the workspace. Reading past its end would corrupt a neighbour. */
function place(values: Float64Array, rows: number, columns: number, stride: number): Float64Array {
  const extent = (rows - 1) * stride + columns;
  if (values.length < extent || (rows > 1 && stride < columns)) {
    throw new RangeError(
      `${values.length} numbers do not hold ${rows} rows of ${columns} at stride ${stride}`,
    );
  }
  return resident(values.length === extent ? values : values.subarray(0, extent));
}

/** C = alpha op(A) op(B) + beta C. */
export function gemm(operands: GemmOperands): void {
  if (operands.rows * operands.columns * operands.inner <= TINY_PRODUCT) plainGemm(operands);
  else simdGemm(operands);
}

function simdGemm(operands: GemmOperands): void {
  const { rows, columns, inner, a, b, c, transposeA, transposeB, alpha = 1, beta = 0 } = operands;
  const {
    strideA = transposeA ? rows : inner,
    strideB = transposeB ? inner : columns,
    strideC = columns,
  } = operands;
  withWorkspace(() => {
    const left = transposeA ? place(a, inner, rows, strideA) : place(a, rows, inner, strideA);
    const right = transposeB ? place(b, columns, inner, strideB) : place(b, inner, columns, strideB);
    const isOverwritten = beta === 0 && strideC === columns && c.length === rows * columns;
    const product = isOverwritten ? blankFor(c) : place(c, rows, columns, strideC);
    if (beta !== 1) kernels.scaleRows(rows, columns, beta, product.byteOffset, 8 * strideC);
    // prettier-ignore
    gemmKernels.gemm(
      rows, columns, inner, alpha,
      left.byteOffset, transposeA ? 8 : 8 * strideA, transposeA ? 8 * strideA : 8,
      right.byteOffset, transposeB ? 8 : 8 * strideB, transposeB ? 8 * strideB : 8,
      product.byteOffset, 8 * strideC, reserve(gemmKernels.packingBytes(columns, inner)),
    );
    if (product.buffer !== c.buffer) writeBack(c, product);
  });
}

/** y = alpha op(A) x + beta y. `rows` and `columns` are those of A as it is stored. */
export function gemv(operands: GemvOperands): void {
  if (operands.rows * operands.columns <= TINY_PRODUCT) plainGemv(operands);
  else simdGemv(operands);
}

function simdGemv(operands: GemvOperands): void {
  const { rows, columns, a, x, y, transpose, alpha = 1, beta = 0, stride = columns } = operands;
  withWorkspace(() => {
    const matrix = place(a, rows, columns, stride);
    const input = place(x, 1, transpose ? rows : columns, 0);
    const output = place(y, 1, transpose ? columns : rows, 0);
    kernels.scale(output.length, beta, output.byteOffset);
    const kernel = transpose ? kernels.gemvTransposed : kernels.gemv;
    kernel(rows, columns, alpha, matrix.byteOffset, 8 * stride, input.byteOffset, output.byteOffset);
    if (output.buffer !== y.buffer) writeBack(y, output);
  });
}

/** The sum of x_i y_i over the length of x. */
export function dot(x: Float64Array, y: Float64Array): number {
  return x.length <= TINY_VECTOR ? plainDot(x, y) : simdDot(x, y);
}

function simdDot(x: Float64Array, y: Float64Array): number {
  return withWorkspace(() =>
    kernels.dot(x.length, resident(x).byteOffset, place(y, 1, x.length, 0).byteOffset),
  );
}

/** y += alpha x, over the length of x. */
export function axpy(alpha: number, x: Float64Array, y: Float64Array): void {
  if (x.length <= TINY_VECTOR) plainAxpy(alpha, x, y);
  else simdAxpy(alpha, x, y);
}

function simdAxpy(alpha: number, x: Float64Array, y: Float64Array): void {
  withWorkspace(() => {
    const sum = place(y, 1, x.length, 0);
    kernels.axpy(x.length, alpha, resident(x).byteOffset, sum.byteOffset);
    if (sum.buffer !== y.buffer) writeBack(y, sum);
  });
}

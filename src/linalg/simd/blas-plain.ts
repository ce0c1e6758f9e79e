/** Plain twins of the kernels behind blas.ts. They serve tiny operands, and are the oracles of the tests. */

/** C = alpha op(A) op(B) + beta C, row-major. op(A) is `rows` x `inner`, and op(B) is `inner` x `columns`. */
export interface GemmOperands {
  rows: number;
  columns: number;
  inner: number;
  a: Float64Array;
  b: Float64Array;
  /** Must not overlap A or B. */
  c: Float64Array;
  transposeA?: boolean;
  transposeB?: boolean;
  /** Default 1. */
  alpha?: number;
  /** Default 0, for which C is not read. */
  beta?: number;
  /** The distance between rows as they are stored; by default their length. */
  strideA?: number;
  strideB?: number;
  strideC?: number;
}

/** y = alpha op(A) x + beta y. `rows` and `columns` are those of A as it is stored, transposed or not. */
export interface GemvOperands {
  rows: number;
  columns: number;
  a: Float64Array;
  x: Float64Array;
  /** Must not overlap A or x. */
  y: Float64Array;
  transpose?: boolean;
  /** Default 1. */
  alpha?: number;
  /** Default 0, for which y is not read. */
  beta?: number;
  /** The distance between rows; by default `columns`. */
  stride?: number;
}

/** The twin of `gemm`. */
export function plainGemm(operands: GemmOperands): void {
  const { rows, columns, inner, a, b, c, transposeA, transposeB, alpha = 1, beta = 0 } = operands;
  const {
    strideA = transposeA ? rows : inner,
    strideB = transposeB ? inner : columns,
    strideC = columns,
  } = operands;
  const rowStepA = transposeA ? 1 : strideA;
  const innerStepA = transposeA ? strideA : 1;
  const innerStepB = transposeB ? 1 : strideB;
  const columnStepB = transposeB ? strideB : 1;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0; k < inner; k++) {
        sum += a[i * rowStepA + k * innerStepA] * b[k * innerStepB + j * columnStepB];
      }
      const at = i * strideC + j;
      c[at] = beta === 0 ? alpha * sum : alpha * sum + beta * c[at];
    }
  }
}

/** The twin of `gemv`. */
export function plainGemv(operands: GemvOperands): void {
  const { rows, columns, a, x, y, transpose, alpha = 1, beta = 0, stride = columns } = operands;
  const outputs = transpose ? columns : rows;
  const inputs = transpose ? rows : columns;
  const outputStep = transpose ? 1 : stride;
  const inputStep = transpose ? stride : 1;
  for (let i = 0; i < outputs; i++) {
    let sum = 0;
    for (let j = 0; j < inputs; j++) sum += a[i * outputStep + j * inputStep] * x[j];
    y[i] = beta === 0 ? alpha * sum : alpha * sum + beta * y[i];
  }
}

/** The twin of `dot`. */
export function plainDot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** The twin of `axpy`. */
export function plainAxpy(alpha: number, x: Float64Array, y: Float64Array): void {
  for (let i = 0; i < x.length; i++) y[i] += alpha * x[i];
}

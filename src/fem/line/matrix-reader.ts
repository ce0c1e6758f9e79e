import { type ComplexLike, isComplexLike } from "../../core/complex.js";
import { brief, counted, KantorError, quote } from "../../core/errors.js";
import { ComplexMatrix } from "../../linalg/dense/complex-matrix.js";
import { RealMatrix } from "../../linalg/dense/real-matrix.js";
import type { MatrixSamples } from "./samples.js";

/** A square matrix: nested arrays, an ml-matrix `Matrix` or a `ComplexMatrix`. */
export type SquareMatrix =
  | readonly (readonly ComplexLike[] | Float64Array)[]
  | { readonly rows: number; readonly columns: number; get(row: number, column: number): ComplexLike };

/** What is being read, for messages: an option, and where its function was called. */
export interface Source {
  readonly name: string;
  readonly x?: number;
}

/** Entries computed by different routes differ by their own errors, which are averaged away up to this size. */
const SYMMETRY_TOLERANCE = 1e-7;

function called({ name, x }: Source): string {
  return x === undefined ? name : `${name}(${brief(x, 10)})`;
}

function hasGetter(value: unknown): value is Exclude<SquareMatrix, readonly unknown[]> {
  return typeof (value as { get?: unknown } | null | undefined)?.get === "function";
}

/** The number of rows of a square matrix; 1 for a number. */
export function sizeOf(value: unknown, source: Source): number {
  if (isComplexLike(value)) return 1;
  if (hasGetter(value) && value.rows === value.columns && value.rows > 0) return value.rows;
  if (Array.isArray(value) && value.length > 0 && value.every((row) => row?.length === value.length)) {
    return value.length;
  }
  const hint = value === undefined ? "; a function with braces needs `return`" : "";
  throw new KantorError(
    `${called(source)} must be a number, a complex number or a square matrix, but is ${quote(value)}${hint}`,
  );
}

/** Copies a row if it holds only plain numbers. A loop that meets nothing else need not box each of them. */
function copyNumbers(row: ArrayLike<unknown>, target: Float64Array, start: number): boolean {
  for (let j = 0; j < row.length; j++) {
    const entry = row[j];
    if (typeof entry !== "number") return false;
    target[start + j] = entry;
  }
  return true;
}

/** Writes a user's number or matrix to its place in `target`. Entries that are not finite are written as they are. */
export function readMatrix(
  value: unknown,
  size: number,
  target: MatrixSamples,
  start: number,
  source: Source,
): void {
  const actual = sizeOf(value, source);
  if (actual !== size) {
    throw new KantorError(
      `${called(source)} is ${actual} × ${actual}, but the problem has ${counted(size, "channel")}; keep one size for every x and every matrix`,
    );
  }
  if (value instanceof RealMatrix) {
    target.re.set(value.data, start);
    return;
  }
  const { re } = target;
  const rows = Array.isArray(value) ? value : undefined;
  const matrix = hasGetter(value) ? value : undefined;
  for (let i = 0; i < size; i++) {
    const row = rows?.[i];
    if (row && copyNumbers(row, re, start + i * size)) continue;
    for (let j = 0; j < size; j++) {
      const entry: unknown = row ? row[j] : matrix ? matrix.get(i, j) : value;
      const index = start + i * size + j;
      if (typeof entry === "number") {
        re[index] = entry;
      } else if (isComplexLike(entry) && typeof entry !== "number") {
        re[index] = entry.re;
        if (entry.im !== 0) (target.im ??= new Float64Array(re.length))[index] = entry.im;
      } else {
        throw new KantorError(`${called(source)}[${i}][${j}] must be a number, but is ${quote(entry)}`);
      }
    }
  }
}

/** The largest |re| or |im| of one sampled matrix; NaN if it holds one. */
export function largestEntry({ re, im }: MatrixSamples, size: number, start: number): number {
  let largest = 0;
  for (let index = start; index < start + size * size; index++) {
    const entry = im ? Math.max(Math.abs(re[index]), Math.abs(im[index])) : Math.abs(re[index]);
    if (entry <= largest) continue;
    if (Number.isNaN(entry)) return NaN;
    largest = entry;
  }
  return largest;
}

/** Requires M = sign · Mᵀ to within a small part of `scale`, and makes it exactly so. */
export function symmetrise(
  matrix: MatrixSamples,
  size: number,
  start: number,
  sign: 1 | -1,
  scale: number,
  source: Source,
): void {
  for (const plane of matrix.im ? [matrix.re, matrix.im] : [matrix.re]) {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        const lower = plane[start + i * size + j];
        const upper = plane[start + j * size + i];
        if (lower === sign * upper) continue;
        if (Math.abs(lower - sign * upper) > SYMMETRY_TOLERANCE * scale) {
          const kind = sign > 0 ? "symmetric" : "antisymmetric";
          const part = plane === matrix.im ? "the imaginary part of " : "";
          const mirror = i === j ? "" : ` and that of [${j}][${i}] is ${upper}`;
          throw new KantorError(
            `${called(source)} must be ${kind}, but ${part}the value of [${i}][${j}] is ${lower}${mirror}`,
          );
        }
        plane[start + i * size + j] = (lower + sign * upper) / 2;
        plane[start + j * size + i] = (upper + sign * lower) / 2;
      }
    }
  }
}

/** A user's finite symmetric matrix, cut to its leading block. A number stands for that multiple of the identity. */
export function readSymmetric(value: unknown, channels: number, source: Source): ComplexMatrix {
  const size = sizeOf(value, source);
  const entries: MatrixSamples = { re: new Float64Array(size * size) };
  readMatrix(value, size, entries, 0, source);
  const largest = largestEntry(entries, size, 0);
  if (!Number.isFinite(largest)) {
    throw new KantorError(`${called(source)} must be finite, but is ${quote(value)}`);
  }
  symmetrise(entries, size, 0, 1, largest, source);
  const matrix = new ComplexMatrix(size, size, entries.re, entries.im);
  if (isComplexLike(value)) return ComplexMatrix.identity(channels).scale(matrix.get(0, 0));
  if (size < channels) {
    throw new KantorError(`${called(source)} is ${size} × ${size}, but the problem has ${channels} channels`);
  }
  return ComplexMatrix.fromFunction(channels, channels, (i, j) => matrix.get(i, j));
}

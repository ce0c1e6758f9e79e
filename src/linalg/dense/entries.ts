/** Checks and loops on row-major entries, shared by real and complex matrices. */
import { KantorError, quote } from "../../core/errors.js";
import { checkMemory } from "../../core/memory.js";
import { checkInteger } from "../../core/options.js";

/** The size of a matrix. */
export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

/** Rows of entries, or a matrix that can list them, such as ml-matrix's. */
export type Rows<Entry> = readonly ArrayLike<Entry>[] | { to2DArray(): Entry[][] };

/** "3 x 4", for a message. */
export function shapeOf({ rows, columns }: Shape): string {
  return `${rows} x ${columns}`;
}

/** Fewer entries than this always fit, which spares small matrices the check. */
const SURELY_FITS = 2 ** 20;

/** Zeros for one plane of a matrix. */
export function zeroEntries(rows: number, columns: number): Float64Array {
  if (Array.isArray(rows)) {
    throw new KantorError(
      "a new matrix takes its rows and columns as two numbers; to build one from lists, use from([[…], …])",
    );
  }
  const count = checkInteger("rows", rows, 0) * checkInteger("columns", columns, 0);
  if (count > SURELY_FITS) checkMemory(`a ${rows} x ${columns} matrix`, count, "use a smaller one");
  return new Float64Array(count);
}

/** Requires one plane of a matrix. */
export function checkEntries(name: string, entries: Float64Array, rows: number, columns: number): void {
  if (entries instanceof Float64Array && entries.length === rows * columns) return;
  throw new KantorError(
    `${name} of a ${rows} x ${columns} matrix must be a Float64Array of ${rows * columns} numbers, but is ${quote(entries)}; to build a matrix from lists, use from([[…], …])`,
  );
}

/** The place of entry (i, j), which must exist. */
export function entryIndex(shape: Shape, i: number, j: number): number {
  if (i >>> 0 === i && j >>> 0 === j && i < shape.rows && j < shape.columns) return i * shape.columns + j;
  throw new KantorError(
    `a ${shapeOf(shape)} matrix has no entry (${quote(i)}, ${quote(j)}); indices start at 0`,
  );
}

/** Requires rows of equal length. */
export function checkRows<Entry>(name: string, source: Rows<Entry>): readonly ArrayLike<Entry>[] {
  const isList = (value: unknown): boolean => Array.isArray(value) || value instanceof Float64Array;
  const rows: unknown =
    typeof source === "object" && source !== null && "to2DArray" in source ? source.to2DArray() : source;
  if (!Array.isArray(rows) || !Array.from(rows).every(isList)) {
    throw new KantorError(`${name} must be a list of rows such as [[1, 2], [3, 4]], but is ${quote(source)}`);
  }
  const ragged = rows.findIndex((row) => row.length !== rows[0].length);
  if (ragged < 0) return rows;
  throw new KantorError(
    `${name} must have rows of equal length, but row 0 has length ${rows[0].length} and row ${ragged} has length ${rows[ragged].length}`,
  );
}

/** Requires operands that can be added. */
export function checkSameShape(verb: string, left: Shape, right: Shape): void {
  if (left.rows === right.rows && left.columns === right.columns) return;
  throw new KantorError(
    `cannot ${verb} a ${shapeOf(left)} and a ${shapeOf(right)} matrix; their shapes must agree`,
  );
}

/** Requires operands that can be multiplied. */
export function checkProduct(left: Shape, rows: number, columns: number): void {
  if (left.columns === rows) return;
  throw new KantorError(
    `cannot multiply a ${shapeOf(left)} by a ${rows} x ${columns} matrix; the second needs ${left.columns} rows`,
  );
}

/** Requires a square matrix of this layer, which one of ml-matrix's is not, and returns its order. */
export function checkSquare(job: string, shape: Shape): number {
  if (typeof shape?.rows !== "number" || "mmul" in shape) {
    throw new KantorError(
      `${job} needs a RealMatrix or a ComplexMatrix; make one with RealMatrix.from(rows)`,
    );
  }
  if (shape.rows === shape.columns) return shape.rows;
  throw new KantorError(`${job} needs a square matrix, but got a ${shapeOf(shape)} one`);
}

/** Requires room for `copies` arrays of the size of a square matrix. */
export function checkRoom(job: string, size: number, copies: number): void {
  const count = copies * size * size;
  if (count > SURELY_FITS) checkMemory(`${job} of a ${size} x ${size} matrix`, count, "use fewer unknowns");
}

/** The largest magnitude among entries, which must all be finite. */
export function largestFinite(job: string, entries: Float64Array, columns: number): number {
  let largest = 0;
  for (let at = 0; at < entries.length; at++) {
    const magnitude = Math.abs(entries[at]);
    if (magnitude <= largest) continue;
    if (!Number.isFinite(magnitude)) {
      const place = `(${Math.floor(at / columns)}, ${at % columns})`;
      throw new KantorError(`${job} needs finite numbers, but entry ${place} holds ${entries[at]}`);
    }
    largest = magnitude;
  }
  return largest;
}

/** Powers of two up to this one have reciprocals of full precision. */
const LARGEST_EXPONENT = 1022;

/** A power of two near `magnitude`. Dividing by it is exact, and brings squares into range. */
export function binaryUnit(magnitude: number): number {
  if (magnitude === 0) return 1;
  return 2 ** Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, Math.round(Math.log2(magnitude))));
}

/** |re + i im|. `Math.hypot` is slow, so it serves only where the squares leave the range of full precision. */
export function modulus(re: number, im: number): number {
  if (im === 0) return Math.abs(re);
  const square = re * re + im * im;
  return square > 1e-290 && square < Infinity ? Math.sqrt(square) : Math.hypot(re, im);
}

/** alpha x + beta y. */
export function combined(alpha: number, x: Float64Array, beta: number, y: Float64Array): Float64Array {
  const sum = new Float64Array(x.length);
  for (let at = 0; at < x.length; at++) sum[at] = alpha * x[at] + beta * y[at];
  return sum;
}

/** Multiplies in place, and returns the array. */
export function rescale(entries: Float64Array, factor: number): Float64Array {
  for (let at = 0; at < entries.length; at++) entries[at] *= factor;
  return entries;
}

/** The entries of the transpose. */
export function transposed({ rows, columns }: Shape, entries: Float64Array): Float64Array {
  const result = new Float64Array(entries.length);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) result[j * rows + i] = entries[i * columns + j];
  }
  return result;
}

/** The entries of a block, which must lie within the matrix. */
export function blockEntries(
  shape: Shape,
  entries: Float64Array,
  row: number,
  column: number,
  rows: number,
  columns: number,
): Float64Array {
  checkInteger("the first row of the block", row, 0, shape.rows);
  checkInteger("the first column of the block", column, 0, shape.columns);
  checkInteger("the number of rows of the block", rows, 0, shape.rows - row);
  checkInteger("the number of columns of the block", columns, 0, shape.columns - column);
  const result = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      result[i * columns + j] = entries[(row + i) * shape.columns + column + j];
    }
  }
  return result;
}

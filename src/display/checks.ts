/** Checks of input that several kinds of display share. */
import { KantorError, quote } from "../core/errors.js";

/** Anything with the shape of a real or complex matrix. */
export interface MatrixLike<Entry> {
  readonly rows: number;
  readonly columns: number;
  get(i: number, j: number): Entry;
}

/** Whether a value is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

/** Whether a value has the shape of a real or complex matrix. */
export function isMatrix(value: unknown): value is MatrixLike<unknown> {
  const matrix = value as Partial<MatrixLike<unknown>> | null | undefined;
  return typeof matrix?.get === "function" && typeof matrix.rows === "number";
}

/** The rows of a matrix, or the value itself if it is no matrix. */
export function unpackMatrix(value: unknown): unknown {
  if (!isMatrix(value)) return value;
  return Array.from({ length: value.rows }, (_, i) =>
    Array.from({ length: value.columns }, (_, j) => value.get(i, j)),
  );
}

/** Requires a string. */
export function checkText(name: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw new KantorError(`${name} must be text in quotes, but is ${quote(value)}`);
}

/** Requires a string, if anything is given. */
export function checkOptionalText(name: string, value: unknown): string | undefined {
  return value === undefined ? undefined : checkText(name, value);
}

/** Requires true or false, if anything is given. */
export function checkFlag(name: string, value: unknown): boolean | undefined {
  if (value === undefined || typeof value === "boolean") return value;
  throw new KantorError(`${name} must be true or false, but is ${quote(value)}`);
}

/** Requires a list, and returns a copy of it. `length` is the length it must have, and what has set that. */
export function checkList(name: string, value: unknown, length?: { of: string; is: number }): unknown[] {
  if (!isList(value)) throw new KantorError(`${name} must be a list, but is ${quote(value)}`);
  if (length !== undefined && value.length !== length.is) {
    throw new KantorError(
      `${name} has ${value.length} entries, but ${length.of} has ${length.is}; give them the same length`,
    );
  }
  return Array.from(value);
}

/** Requires a real number, finite or not. A missing value, null, becomes NaN. */
export function checkReal(name: string, value: unknown): number {
  if (typeof value === "number") return value;
  if (value === null) return NaN;
  const remedy =
    typeof value === "object" ? "; take one component, or .re, .im or .abs() of a complex number" : "";
  throw new KantorError(`${name} must be a real number, but is ${quote(value)}${remedy}`);
}

/** Requires a list of real numbers, which may have gaps. */
export function checkReals(name: string, value: unknown, length?: { of: string; is: number }): number[] {
  return checkList(name, value, length).map((entry, i) =>
    typeof entry === "number" ? entry : checkReal(`${name}[${i}]`, entry),
  );
}

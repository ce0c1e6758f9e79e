/** Brings lists, nested lists and matrices to one form: a shape, and the entries with the last index running fastest. */
import { type ComplexLike, isComplexLike } from "../../core/complex.js";
import { KantorError, quote } from "../../core/errors.js";
import { isList, unpackMatrix } from "../checks.js";
import { formatNumber } from "../format.js";
import type { Cell } from "../table-data.js";

/** An array of any number of dimensions. Its entries are all numbers, real or complex, all text or all flags. */
export interface ShapedArray {
  readonly shape: readonly number[];
  readonly entries: readonly ComplexLike[] | readonly string[] | readonly boolean[];
}

/** Whether a value is a single entry of an array. Null stands for a missing number. */
export function isEntry(value: unknown): value is Exclude<Cell, undefined> {
  return value === null || typeof value === "string" || typeof value === "boolean" || isComplexLike(value);
}

/** Checks that a value is a rectangular array of one kind of entry. Null becomes NaN. */
export function toArray(name: string, value: unknown): ShapedArray {
  const shape: number[] = [];
  const entries: (ComplexLike | string | boolean)[] = [];
  const index: number[] = [];
  const refuse = (fault: string): never => {
    throw new KantorError(`${name}${index.map((i) => `[${i}]`).join("")} ${fault}`);
  };
  const kindOf = (entry: unknown): string => (typeof entry === "object" ? "number" : typeof entry);
  const visit = (given: unknown): void => {
    const part = unpackMatrix(given);
    const depth = index.length;
    if (isList(part)) {
      if (depth === shape.length && entries.length === 0) shape.push(part.length);
      if (part.length !== shape[depth]) {
        refuse(
          `has ${part.length} entries, but those before it have ${shape[depth] ?? "one"}; save lists of different lengths under names of their own in an .npz file`,
        );
      }
      for (index[depth] = 0; index[depth] < part.length; index[depth]++) visit(part[index[depth]]);
      index.pop();
      return;
    }
    if (!isEntry(part)) {
      return refuse(`must be a number, { re, im }, a list or a matrix, but is ${quote(part)}`);
    }
    if (depth < shape.length) refuse(`must be a list like those before it, but is ${quote(part)}`);
    if (entries.length > 0 && kindOf(part) !== kindOf(entries[0])) {
      refuse(
        `is ${quote(part)}, but the first entry is ${quote(entries[0])}; an array holds one kind of value`,
      );
    }
    entries.push(part ?? NaN);
  };
  visit(value);
  return { shape, entries: entries as ShapedArray["entries"] };
}

/** The cells of a column: as numbers with NaN for a blank, as flags, or else as text. */
export function columnArray(cells: readonly Cell[]): ShapedArray {
  const shape = [cells.length];
  if (cells.every((cell) => cell === null || isComplexLike(cell))) {
    return { shape, entries: cells.map((cell) => cell ?? NaN) };
  }
  if (cells.every((cell) => typeof cell === "boolean")) return { shape, entries: cells };
  const text = (cell: Cell): string =>
    isComplexLike(cell) ? formatNumber(cell, { digits: "all" }) : String(cell ?? "");
  return { shape, entries: cells.map(text) };
}

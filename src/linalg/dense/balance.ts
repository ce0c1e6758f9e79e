/** Balancing: an exact similarity that isolates evident eigenvalues and evens out the norms of rows and columns. */
import { binaryUnit, modulus } from "./entries.js";
import type { SchurForm } from "./schur-form.js";

/** A scaling is worth making if it shrinks a row and its column to this fraction. Parlett and Reinsch's choice. */
const WORTHWHILE = 0.95;
const MOST_PASSES = 100;

/** Keeps the ratio of any two scales, and so every eigenvector, in range. */
const LARGEST_SCALE = 2 ** 500;

/** Component i of an eigenvector of the balanced matrix, times `scales[i]`, is component `origins[i]` of the original's. */
export interface Balance {
  readonly origins: number[];
  readonly scales: number[];
}

/** Balances a form that holds A itself. */
export function balance(form: SchurForm): Balance {
  const origins = Array.from({ length: form.size }, (_, i) => i);
  const [from, to] = isolate(form, origins);
  return { origins, scales: equalise(form, from, to) };
}

/** Moves rows that are zero off the diagonal to the bottom, and such columns to the left. Returns the rest. */
function isolate(form: SchurForm, origins: number[]): [number, number] {
  const { size, stride } = form;
  let from = 0;
  let to = size;
  const isBare = (k: number, isRow: boolean): boolean => {
    for (let other = from; other < to; other++) {
      if (other !== k && (isRow ? form.magnitude(k, other) : form.magnitude(other, k)) !== 0) return false;
    }
    return true;
  };
  const exchange = (i: number, j: number): void => {
    swap(origins, i, j);
    for (const plane of [form.re, form.im]) {
      for (let k = 0; k < size; k++) swap(plane, i * stride + k, j * stride + k);
      for (let k = 0; k < size; k++) swap(plane, k * stride + i, k * stride + j);
    }
  };
  for (let before = Infinity; to - from < before;) {
    before = to - from;
    for (let k = to - 1; k >= from; k--) if (isBare(k, true)) exchange(k, --to);
    for (let k = from; k < to; k++) if (isBare(k, false)) exchange(k, from++);
  }
  return [from, to];
}

function swap(values: number[] | Float64Array, i: number, j: number): void {
  const held = values[i];
  values[i] = values[j];
  values[j] = held;
}

/** The norms include the diagonal, which stops the overscaling that would spoil the vectors of a nearly triangular matrix. */
function equalise(form: SchurForm, from: number, to: number): number[] {
  const { size, stride, re, im, matrix } = form;
  const scales = new Array<number>(size).fill(1);
  for (let pass = 0, isChanged = true; isChanged && pass < MOST_PASSES; pass++) {
    isChanged = false;
    for (let k = from; k < to; k++) {
      let row = 0;
      let column = 0;
      for (let other = 0; other < size; other++) {
        row += modulus(re[k * stride + other], im[k * stride + other]);
        column += modulus(re[other * stride + k], im[other * stride + k]);
      }
      const wanted = scales[k] * binaryUnit(Math.sqrt(row) / Math.sqrt(column));
      const factor = Math.min(LARGEST_SCALE, Math.max(1 / LARGEST_SCALE, wanted)) / scales[k];
      if (!(column * factor + row / factor < WORTHWHILE * (column + row))) continue;
      const diagonal = form.get(k, k);
      matrix.block(k, 0, 1, size).scale(1 / factor);
      matrix.block(0, k, size, 1).scale(factor);
      form.set(k, k, diagonal.re, diagonal.im);
      scales[k] *= factor;
      isChanged = true;
    }
  }
  return scales;
}

import type { Complex } from "../../core/complex.js";
import { View } from "../simd/view.js";
import { scratch, withWorkspace } from "../workspace.js";
import { balance } from "./balance.js";
import { ComplexMatrix } from "./complex-matrix.js";
import { binaryUnit, checkRoom, checkSquare, largestFinite } from "./entries.js";
import type { RealMatrix } from "./real-matrix.js";
import { makeSchur } from "./schur.js";
import { SchurForm } from "./schur-form.js";
import { normaliseColumns, schurVectors } from "./schur-vectors.js";
import type { EigenOptions } from "./tridiagonal-eigen.js";
import { repairVectors } from "./vector-repair.js";

const JOB = "the eigenproblem";

/** Undoing a balancing magnifies rounding by at most the spread of its scales. Up to this, that goes unchecked. */
const HARMLESS_SPREAD = 16;

/** Eigenvalues, and right eigenvectors as columns of length 1 whose largest component is real and positive. */
export interface GeneralEigen {
  readonly values: Complex[];
  /** With `vectors: false` it has no columns. */
  readonly vectors: ComplexMatrix;
}

/** A = Z T Zᴴ. */
export interface ComplexSchur {
  /** T, which is upper triangular, with the eigenvalues on its diagonal. */
  readonly triangular: ComplexMatrix;
  /** Z. */
  readonly unitary: ComplexMatrix;
}

/**
 * All eigenpairs of a square matrix, by ascending real part and then imaginary part. A real matrix, even one held
 * as a `ComplexMatrix`, gives exactly real eigenpairs and exactly conjugate ones.
 */
export function generalEigen(
  a: RealMatrix | ComplexMatrix,
  { vectors = true }: EigenOptions = {},
): GeneralEigen {
  const found = withWorkspace(() => solveBalanced(a, vectors));
  const size = a.rows;
  if (vectors && found.spread > HARMLESS_SPREAD) {
    withWorkspace(() => {
      const form = load(a, true);
      const unit = normalise(form);
      repairVectors(
        form,
        found.values.map((value) => value.div(unit)),
        found.vectors,
      );
    });
  }
  const order = found.values.map((_, k) => k);
  order.sort((k, l) => found.values[k].re - found.values[l].re || found.values[k].im - found.values[l].im);
  const row = new Float64Array(size);
  for (const plane of [found.vectors.re, found.vectors.im]) {
    for (let start = 0; start < plane.length; start += size) {
      for (let j = 0; j < size; j++) row[j] = plane[start + order[j]];
      plane.set(row, start);
    }
  }
  return { values: order.map((k) => found.values[k]), vectors: found.vectors };
}

/** The eigenpairs in the order of the Schur form, and the ratio of the largest scale of balancing to the smallest. */
function solveBalanced(
  a: RealMatrix | ComplexMatrix,
  hasVectors: boolean,
): GeneralEigen & { spread: number } {
  const form = load(a, hasVectors);
  const { size } = form;
  const { origins, scales } = balance(form);
  const unit = normalise(form);
  makeSchur(form);
  const values = form.values().map((value) => value.mul(unit));
  const vectors = new ComplexMatrix(size, hasVectors ? size : 0);
  if (hasVectors) {
    const balanced = schurVectors(form);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        vectors.re[origins[i] * size + j] = scales[i] * balanced.re[i * size + j];
        vectors.im[origins[i] * size + j] = scales[i] * balanced.im[i * size + j];
      }
    }
    normaliseColumns(vectors);
  }
  return { values, vectors, spread: Math.max(...scales) / Math.min(...scales) };
}

/** The complex Schur form of a square matrix. */
export function complexSchur(a: RealMatrix | ComplexMatrix): ComplexSchur {
  return withWorkspace(() => {
    const form = load(a, true);
    const unit = normalise(form);
    makeSchur(form);
    form.makeComplex();
    return { triangular: unload(form.matrix.scale(unit)), unitary: unload(form.basis.adjoint()) };
  });
}

function load(a: RealMatrix | ComplexMatrix, hasBasis: boolean): SchurForm {
  const size = checkSquare(JOB, a);
  checkRoom(JOB, size, hasBasis ? 16 : 6);
  const [re, im] = a instanceof ComplexMatrix ? [a.re, a.im] : [a.data];
  largestFinite(JOB, re, size);
  const isComplex = im !== undefined && largestFinite(JOB, im, size) > 0;
  const form = new SchurForm(size, isComplex, hasBasis);
  withWorkspace(() => form.matrix.assign(View.reading(size, size, re, isComplex ? im : undefined)));
  return form;
}

/** Divides T by a power of two near its norm, and returns that. */
function normalise(form: SchurForm): number {
  const unit = binaryUnit(
    Math.max(largestFinite(JOB, form.re, form.stride), largestFinite(JOB, form.im, form.stride)),
  );
  form.matrix.scale(1 / unit);
  return unit;
}

function unload(view: View): ComplexMatrix {
  const { rows, columns } = view;
  const re = scratch(rows * columns);
  const im = scratch(rows * columns);
  View.over(rows, columns, re, im).assign(view);
  return new ComplexMatrix(rows, columns, re.slice(), im.slice());
}

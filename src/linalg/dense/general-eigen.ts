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

const JOB = "the eigenproblem";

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
  return withWorkspace(() => {
    const form = load(a, vectors);
    const { size } = form;
    const { origins, scales } = balance(form);
    const unit = normalise(form);
    makeSchur(form);
    const found = form.values();
    const order = found
      .map((_, k) => k)
      .sort((k, l) => found[k].re - found[l].re || found[k].im - found[l].im);
    const result = {
      values: order.map((k) => found[k].mul(unit)),
      vectors: new ComplexMatrix(size, vectors ? size : 0),
    };
    if (!vectors) return result;

    const balanced = schurVectors(form);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        result.vectors.re[origins[i] * size + j] = scales[i] * balanced.re[i * size + order[j]];
        result.vectors.im[origins[i] * size + j] = scales[i] * balanced.im[i * size + order[j]];
      }
    }
    normaliseColumns(result.vectors);
    return result;
  });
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
  checkRoom(JOB, size, hasBasis ? 14 : 6);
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

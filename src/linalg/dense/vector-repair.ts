/**
 * Undoing a strong balancing magnifies the rounding in small components, and can spoil an eigenvector whose eigenvalue
 * is good (Watkins, "A case where balancing is harmful"). Inverse iteration on the unbalanced matrix mends it.
 */
import { Complex } from "../../core/complex.js";
import { solveTriangular, View } from "../simd/view.js";
import { withWorkspace } from "../workspace.js";
import type { ComplexMatrix } from "./complex-matrix.js";
import { modulus } from "./entries.js";
import { makeSchur } from "./schur.js";
import type { SchurForm } from "./schur-form.js";
import { normaliseColumns } from "./schur-vectors.js";

/** The residual of a sound unit vector, for each row of a matrix whose largest entry is near 1. */
const SOUND_RESIDUAL = 10 * Number.EPSILON;

/**
 * Replaces the unit columns of `vectors` that have a large residual, where that helps. `form` holds A itself, and
 * `values` are in the order of a Schur form's diagonal.
 */
export function repairVectors(form: SchurForm, values: Complex[], vectors: ComplexMatrix): void {
  const { size, isComplex } = form;
  const a = View.blank(size, size, isComplex).assign(form.matrix);
  const before = residuals(a, values, vectors);
  const isSpoilt = (j: number): boolean => before[j] > SOUND_RESIDUAL * size;
  if (!values.some((_, j) => isSpoilt(j))) return;

  makeSchur(form);
  form.makeComplex();
  const diagonal = form.values();
  const trials = vectors.clone();
  values.forEach((value, j) => {
    if (!isSpoilt(j) || (!isComplex && value.im < 0)) return;
    diagonal.forEach((entry, k) => {
      const gap = entry.sub(value);
      form.matrix.set(k, k, gap.abs() < Number.EPSILON ? new Complex(Number.EPSILON) : gap);
    });
    withWorkspace(() => iterateInverse(form, trials, j));
  });
  normaliseColumns(trials);

  const after = residuals(a, values, trials);
  values.forEach((value, j) => {
    if (!isSpoilt(j) || !(after[j] < before[j]) || (!isComplex && value.im < 0)) return;
    trials.column(j).forEach((entry, i) => {
      vectors.set(i, j, !isComplex && value.im === 0 ? entry.re : entry);
      if (!isComplex && value.im > 0) vectors.set(i, j + 1, entry.conj());
    });
  });
  normaliseColumns(vectors);
}

/** x = Z T⁻¹ T⁻ᴴ Zᴴ x for column j, with T already shifted: a step towards the vector of least residual. */
function iterateInverse(form: SchurForm, vectors: ComplexMatrix, j: number): void {
  const { size } = form;
  const { re, im } = vectors.block(0, j, size, 1);
  const y = View.blank(size, 1, true).setProduct(form.basis, View.reading(size, 1, re, im));
  solveTriangular(form.matrix.adjoint(), "lower", y);
  solveTriangular(form.matrix, "upper", y);
  const x = View.blank(size, 1, true).setProduct(form.basis.adjoint(), y);
  for (let i = 0; i < size; i++) vectors.set(i, j, x.get(i, 0));
}

/** The largest component of A x - λ x, for each pair. */
function residuals(a: View, values: Complex[], vectors: ComplexMatrix): number[] {
  const size = a.rows;
  return withWorkspace(() => {
    const images = View.blank(size, size, true).setProduct(
      a,
      View.reading(size, size, vectors.re, vectors.im),
    );
    return values.map((value, j) =>
      vectors.column(j).reduce((largest, entry, i) => {
        const { re, im } = images.get(i, j).sub(entry.mul(value));
        return Math.max(largest, modulus(re, im));
      }, 0),
    );
  });
}
